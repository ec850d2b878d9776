// Follows the directives that choose a decoder mode, such as `.thumb`, and marks each mode's code for the disassembler.
import { inMode, modeMark } from "../isa/decoding.ts";
import type { Isa } from "../isa/model.ts";
import { inputError } from "../support/diagnostics.ts";
import type { Assembler } from "./core/assembler.ts";
import type { Section } from "./core/section.ts";
import { instructionSetOf } from "./forms/instruction-set.ts";
import type { AsmToken } from "./syntax/lexer.ts";

export class DecoderModes {
  private current = 0;
  /** The mode of each section's last instruction. */
  private readonly marked = new Map<Section, number>();
  private marks = 0;

  constructor(
    private readonly asm: Assembler,
    private readonly isa: Isa,
    isReserved: (key: string) => boolean,
  ) {
    const clash = isa.decoderModes.find(({ name }) => isReserved(`.${name}`));
    if (clash) throw inputError(clash.span, `'.${clash.name}' is a directive already, so this mode needs another name`);
    asm.useSet(instructionSetOf(inMode(isa, 0)));
  }

  /** The mode that a directive chooses, if any. */
  numberOf(directive: string): number | undefined {
    const number = this.isa.decoderModes.findIndex(({ name }) => directive === `.${name}`);
    return number < 0 ? undefined : number;
  }

  /** Runs the statement, if it is the directive of a mode. */
  directive([head, extra]: readonly AsmToken[]): boolean {
    const number = this.numberOf(head.key);
    if (number === undefined) return false;
    if (extra) throw inputError(extra, `'${head.text}' takes no operand`);
    this.current = number;
    this.asm.useSet(instructionSetOf(inMode(this.isa, number)));
    return true;
  }

  /** Refuses an instruction of another mode by name. */
  check(head: AsmToken): void {
    const { asm, isa } = this;
    if (asm.set.has(head.key)) return;
    const other = isa.decoderModes.find((_, number) => instructionSetOf(inMode(isa, number)).has(head.key));
    if (!other) return;
    const { name } = isa.decoderModes[this.current];
    throw inputError(
      head,
      `'${head.text}' is not an instruction of the mode '${name}'; put '.${other.name}' before it`,
    );
  }

  /** Called where an instruction is about to start. */
  mark(head: AsmToken): void {
    const { asm, current } = this;
    if (this.marked.get(asm.section) === current) return;
    this.marked.set(asm.section, current);
    const text = modeMark(this.isa.decoderModes[current], this.marks++);
    asm.place(asm.symbols.define({ ...head, type: "word", text }, asm.site.origin, undefined));
  }
}
