// What `inspect` shows of an archive.
import { isElf } from "../../elf/container.ts";
import { printableParagraphs } from "../../support/diagnostics.ts";
import { exportsOf } from "./exports.ts";
import type { Archive } from "./read-archive.ts";

const SIZE_WIDTH = 10;

export function inspectArchive(archive: Archive) {
  const members = archive.members.map((member) => {
    const { name, bytes } = member;
    return { name, size: bytes.length, symbols: isElf(bytes) ? exportsOf(member) : [] };
  });
  const row = (size: number | "", text: string) => `${String(size).padStart(SIZE_WIDTH)}  ${text}`;
  const rows = members.flatMap(({ name, size, symbols }) => {
    return [row(size, name), ...symbols.map((symbol) => row("", `  ${symbol}`))];
  });
  const heading = `Archive of ${members.length} member${members.length === 1 ? "" : "s"}`;
  const table = rows.length > 0 ? [["Members, with the symbols that they export (bytes, name)", ...rows]] : [];
  return { data: { kind: "archive", members }, text: printableParagraphs([[heading], ...table]) };
}
