// Actions for the `sections` rule of grammars/assembly.ne.
import { inputError } from "../../support/diagnostics.ts";
import type { Assembler } from "../core/assembler.ts";
import type { Section } from "../core/section.ts";
import { LimitError, MAX_DEPTH } from "../errors/limits.ts";
import type { AsmExpression } from "../syntax/expressions.ts";
import type { AsmToken } from "../syntax/lexer.ts";
import { stringOf } from "../syntax/literals.ts";
import type { SectionHeader } from "../values/section-layout.ts";
import { moveSection } from "./memory.ts";

type Contents = SectionHeader["contents"];

/** What the flags of `.section` say. */
interface Attributes {
  readonly contents?: Contents;
  readonly group?: string;
  readonly isRetained?: boolean;
}

interface SectionType {
  readonly type: AsmToken;
  /** What the flags M, o and G ask for, in that order. */
  readonly args: readonly AsmExpression[];
}

function contentsByName(name: string): Contents {
  if (/^\.[st]?bss(\.|$)/.test(name)) return "zeroed";
  if (/^\.s?rodata(\.|$)/.test(name)) return "constant";
  if (/^\.[st]?data(\.|$)/.test(name)) return "data";
  return /^\.(comment$|note\.|debug_)/.test(name) ? "discarded" : "code";
}

function contentsByFlags(letters: string, type: AsmToken | undefined): Contents {
  if (!/[awx]/.test(letters)) return "discarded";
  if (type && !/^(progbits|nobits|note|(pre)?init_array|fini_array)$/.test(type.key)) {
    throw inputError(type, `unknown section type '${type.text}'; the usual ones are progbits and nobits`);
  }
  if (type?.key === "nobits") return "zeroed";
  return letters.includes("x") ? "code" : letters.includes("w") ? "data" : "constant";
}

const wordOf = (written: AsmExpression | undefined): string | undefined =>
  written?.kind === "leaf" && written.leaf.type === "word" ? written.leaf.text : undefined;

/** The name of the section's COMDAT group. A group without `comdat` is linked like any other sections. */
function groupOf(flags: AsmToken, args: readonly AsmExpression[]): string | undefined {
  const skipped = [..."Mo"].filter((letter) => stringOf(flags).includes(letter)).length;
  const [name, linkage] = args.slice(skipped).map(wordOf);
  if (name === undefined) {
    throw inputError(flags, `the flag 'G' needs the name of a group, as in "axG", @progbits, NAME, comdat`);
  }
  return linkage === "comdat" ? name : undefined;
}

/** The section of that name and group, which is started if need be. */
export function sectionFor(asm: Assembler, name: string, attributes: Attributes = {}): Section {
  const { contents: given, group, isRetained } = attributes;
  const byName = contentsByName(name);
  // As in GNU as, a name like .bss needs no type beside its flags.
  const contents = given === "data" && byName === "zeroed" ? byName : (given ?? byName);
  const earlier = asm.sectionNamed(name, group);
  if (earlier && given && earlier.header.contents !== contents) {
    throw inputError(undefined, `'${name}' was started as a ${earlier.header.contents} section, not a ${contents} one`);
  }
  const memory = contents === "code" ? asm.isa.codeMemory : asm.isa.dataMemory;
  const section = earlier ?? asm.startSection({ name, contents, memory, group });
  if (isRetained) section.isRetained = true;
  return section;
}

export function sectionActions(asm: Assembler) {
  let previous: Section | undefined;
  const stack: { readonly current: Section; readonly previous: Section | undefined }[] = [];

  /** An `.org` may have started a later part of the section since it was left. */
  const latestPart = (section: Section) => asm.sectionNamed(section.header.name, section.header.group) ?? section;

  function switchTo(section: Section): void {
    previous = asm.section;
    asm.enter(section);
  }

  return {
    standardSection: (name: AsmToken) => switchTo(sectionFor(asm, name.key)),
    section: (_: unknown, name: string, attributes?: Attributes) => switchTo(sectionFor(asm, name, attributes)),
    pushSection(head: AsmToken, name: string, attributes?: Attributes) {
      if (stack.push({ current: asm.section, previous }) > MAX_DEPTH) {
        throw new LimitError(head, `'.pushsection' is nested more than ${MAX_DEPTH} deep`);
      }
      switchTo(sectionFor(asm, name, attributes));
    },
    popSection(head: AsmToken) {
      const saved = stack.pop();
      if (!saved) throw inputError(head, "'.popsection' has no '.pushsection'");
      asm.enter(latestPart(saved.current));
      previous = saved.previous;
    },
    previousSection(head: AsmToken) {
      if (!previous) throw inputError(head, "'.previous' has no section to go back to");
      switchTo(latestPart(previous));
    },
    memory: (_: unknown, name: AsmToken) => moveSection(asm, name),

    quotedName(token: AsmToken) {
      const name = stringOf(token);
      if (!/^\P{Cc}+$/u.test(name))
        throw inputError(token, "a section's name has characters, and no control characters");
      return name;
    },
    hyphenatedName: (start: string, _: unknown, word: AsmToken) => `${start}-${word.text}`,
    sectionFlags(_: unknown, flags: AsmToken, typed?: SectionType): Attributes {
      const letters = stringOf(flags);
      const unknown = /[^awxeoGMRST?]/.exec(letters);
      if (unknown) {
        const known = "a, w, x, e, o, G, M, R, S, T and ?";
        throw inputError(flags, `the section flag '${unknown[0]}' is not supported; there are ${known}`);
      }
      const inherited = letters.includes("?") ? asm.section.header.group : undefined;
      return {
        contents: contentsByFlags(letters, typed?.type),
        group: letters.includes("G") ? groupOf(flags, typed?.args ?? []) : inherited,
        isRetained: letters.includes("R"),
      };
    },
    sectionType: (_: unknown, _mark: unknown, type: AsmToken, args: AsmExpression[]): SectionType => ({ type, args }),
  };
}
