// `.memory NAME`, which puts the current section in any memory of the description.
import { inputError } from "../../support/diagnostics.ts";
import type { Assembler } from "../core/assembler.ts";
import type { AsmToken } from "../syntax/lexer.ts";

export function moveSection(asm: Assembler, token: AsmToken): void {
  const { isa, section } = asm;
  const memory = isa.memories.find(({ name }) => name === token.text);
  if (!memory) {
    const known = isa.memories.map(({ name }) => name).join(", ");
    throw inputError(token, `'${isa.name}' has no memory '${token.text}' (known: ${known})`);
  }
  const { header } = section;
  if (memory === header.memory) return;
  const lies = `'${header.name}' lies in '${header.memory.name}'`;
  if (/^\.text(\.|$)/.test(header.name)) throw inputError(token, `${lies}, as all code does; start a '.section' first`);
  if (section.length > 0 || section.gaps.length > 0 || section.isReferenced || header.address !== undefined) {
    throw inputError(token, `${lies} already; '.memory' must come before its labels, its contents and '.org'`);
  }
  // A section without flags counts as code, but no instruction is fetched from another memory.
  const contents = header.contents === "code" ? "data" : header.contents;
  const moved = asm.startSection({ ...header, contents, memory });
  moved.isRetained = section.isRetained;
  moved.requireAlignment(section.alignment);
  asm.enter(moved);
}
