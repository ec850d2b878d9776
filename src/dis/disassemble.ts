// Turns an executable or an object into source that builds to the same units at the same addresses.
//
// Each instruction is put to the assembler's own choice of forms, and becomes data if that gives other units. This is
// proof enough while all operands are numbers. Labels are not known until layout, which might settle on other sizes
// than the file has. So the text with labels is assembled once, and gives way to that with numbers if it differs.

import type { Dialect } from "../asm/input/dialect.ts";
import type { Executable, ObjectFile } from "../elf/model.ts";
import type { Isa } from "../isa/model.ts";
import { hex } from "../support/bytes.ts";
import { printable } from "../support/diagnostics.ts";
import { Binary, type Label, modeAt, type Section, STANDARD_SECTIONS } from "./binary.ts";
import { dataStatements, type Statement } from "./data.ts";
import { Formatter } from "./formatter.ts";
import { addendText, numberText } from "./formulas.ts";
import { joinPrefixes } from "./prefixes.ts";
import { reassembles } from "./reassembly.ts";
import { Style } from "./style.ts";
import { checkLength, type FormattedItem, Sweeper } from "./sweep.ts";

const INDENT = " ".repeat(8);
const COMMENT_COLUMN = 48;
const SECTION_FLAGS = { code: "ax", data: "aw", constant: "a", zeroed: "aw" };

/** What follows the name in `.section`. `mark` starts the type. */
function sectionFlags({ kind, group, isRetained }: Section, mark: string): string {
  const flags = `"${SECTION_FLAGS[kind]}${group ? "G" : ""}${isRetained ? "R" : ""}"`;
  const type = kind === "zeroed" ? "nobits" : "progbits";
  if (group) return `${flags}, ${mark}${type}, ${group}, comdat`;
  return kind === "zeroed" ? `${flags}, ${mark}${type}` : flags;
}

export interface FormattedSection {
  readonly section: Section;
  readonly list: readonly FormattedItem[];
  /** The labels at this offset are printed as equations, for a dialect to which a label means more. */
  readonly equated?: number;
}

/** A dialect that the disassembler may print too. */
export interface OutputDialect extends Dialect {
  /** Puts a whole disassembly into the dialect. Without `usesLabels`, addresses must stay numbers. */
  restyle?(sections: readonly FormattedSection[], binary: Binary, usesLabels: boolean): FormattedSection[];
}

export function disassemble(
  isa: Isa,
  file: Executable | ObjectFile,
  dialect?: () => OutputDialect,
  { showsPseudos = false } = {},
): string {
  const binary = new Binary(isa, file);
  const sweeper = new Sweeper(isa, binary);
  const items = sweeper.sweepAll();
  const formatter = new Formatter(isa, binary, sweeper, showsPseudos);
  const source = (usesLabels: boolean) => {
    // Formatting invents labels, in any section, so all of it comes before printing.
    const formatted = [...items]
      .map(([section, list]) => {
        return {
          section,
          list: list.map((item) => ({ ...item, statements: formatter.statements(section, item, usesLabels) })),
        };
      })
      .map(({ section, list }) => ({ section, list: joinPrefixes(isa, section, list) }));
    const styled = dialect?.().restyle?.(formatted, binary, usesLabels) ?? formatted;
    const printer = new Printer(isa);
    printer.declare(binary.symbols);
    for (const each of styled) printer.print(each);
    return printer.text();
  };
  const labelled = source(true);
  return reassembles(labelled, isa, binary.sections, dialect) ? labelled : source(false);
}

class Printer {
  private readonly lines: string[] = [];
  private mode: number | undefined;

  private readonly style: Style;

  constructor(private readonly isa: Isa) {
    this.style = new Style(isa.options);
    this.lines.push(this.comment(`Source for the target ${printable(isa.name)}`));
  }

  text(): string {
    return `${this.lines.join("\n")}\n`;
  }

  declare(symbols: readonly Label[]): void {
    for (const { name, binding, value } of symbols) {
      const directive = binding === "weak" ? ".weak" : value === undefined ? ".extern" : ".globl";
      if (binding !== "local") this.directive(`${directive} ${name}`);
      if (typeof value === "bigint") this.directive(`.equ ${name}, ${numberText(value)}`);
    }
  }

  print({ section, list: items, equated }: FormattedSection): void {
    this.heading(section);
    const offsets = [...section.labels.keys()].sort((a, b) => a - b);
    let [here, nextLabel] = [0, 0];
    /** A label that no statement starts at is set by its distance. */
    const labelsBefore = (end: number) => {
      for (; nextLabel < offsets.length && offsets[nextLabel] < end; nextLabel++) {
        const distance = BigInt(offsets[nextLabel] - here);
        for (const { name } of section.labels.get(offsets[nextLabel]) ?? []) {
          if (distance === 0n && offsets[nextLabel] !== equated) this.add(this.style.label(name));
          else this.directive(`.equ ${name}, .${addendText(distance)}`);
        }
      }
    };
    const dataBefore = (end: number) => {
      while (here < end) {
        labelsBefore(here + 1);
        const stop = Math.min(end, offsets[nextLabel] ?? end);
        for (const statement of dataStatements(section, here, stop)) this.statement(section, statement);
        here = stop;
      }
    };
    for (const { offset, units, statements, decoded } of items) {
      dataBefore(offset);
      if (decoded) this.enterMode(modeAt(section, offset));
      labelsBefore(offset + units);
      for (const statement of statements) this.statement(section, statement);
      here += units;
    }
    dataBefore(section.size);
    labelsBefore(Number.POSITIVE_INFINITY);
  }

  private enterMode(number: number): void {
    const mode = this.isa.decoderModes.at(number);
    if (mode && number !== this.mode) this.add(`${INDENT}.${mode.name}`);
    this.mode = number;
  }

  private heading(section: Section): void {
    const { name, kind, memory, address, alignment, note, group, isRetained } = section;
    const { comments, separator } = this.isa.options;
    const flags = sectionFlags(section, [...comments, separator].includes("@") ? "%" : "@");
    this.add("");
    if (note) this.add(this.comment(note));
    this.directive(name === STANDARD_SECTIONS[kind] && !group && !isRetained ? name : `.section ${name}, ${flags}`);
    if (kind !== "code" && memory.index !== this.isa.dataMemory.index) this.directive(`.memory ${memory.name}`);
    if (address !== undefined) this.directive(`.org ${hex(address)}`);
    else if (alignment > 1) this.directive(`.balign ${alignment}`);
  }

  private statement({ address = 0n, memory }: Section, { offset, text, remark }: Statement): void {
    const place = hex(address + BigInt(offset), Math.ceil(Math.min(memory.addressBits, 32) / 4)).slice(2);
    const comment = this.comment(remark ? `${place}: ${remark}` : place);
    this.add(`${(INDENT + this.style.line(text)).padEnd(COMMENT_COLUMN - 1)} ${comment}`);
  }

  private directive(text: string): void {
    this.add(INDENT + this.style.line(text));
  }

  private comment(text: string): string {
    const [mark] = this.isa.options.comments;
    return mark === undefined ? `/* ${text.replaceAll("*/", "* /")} */` : `${mark} ${text}`;
  }

  private add(line: string): void {
    checkLength(this.lines.push(line));
  }
}
