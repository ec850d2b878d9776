// Turns decoder modes and delay slots into plain registers and jumps, so that both engines treat them alike.
//
// Two hidden registers hold the decoder's mode and what is due in the next instructions. Their values are part of the
// key of decoded code, so an instruction is specialised on them: one that is in no delay slot, and changes no mode, has
// no code for either. One that writes them is said to switch. Only after that one must an engine look at them, to
// choose among the instructions at the next address.
import { MAX_DELAY_SLOTS, type Place, type Statement, type Value } from "../../isa/behaviour.ts";
import { binaryValue, constantValue } from "../../isa/check/nodes.ts";
import type { Isa, Register } from "../../isa/model.ts";
import { anyPart, fixedIndex, type Node } from "./trees.ts";

/** Bit n of `due` means a jump after n more instructions, and bit `MAX_DELAY_SLOTS + n` annuls the nth from here. */
const JUMPS = (1 << MAX_DELAY_SLOTS) - 1;
const ANNULLED = 1 << MAX_DELAY_SLOTS;

export const isAnnulled = (due: number): boolean => (due & ANNULLED) !== 0;

export const whole = (register: Register): Node<"register"> => ({ op: "register", register, width: register.width });
const assign = (place: Place, value: Value): Statement => ({ op: "assign", place, value });
const word = (value: number): Value => constantValue(32, BigInt(value));

export class FlowRegisters {
  readonly mode: Register;
  readonly due: Register;
  /** Element n is where control goes after the nth instruction from the current one. */
  readonly targets: Register;
  /** The number of the mode, from the description's registers. */
  readonly modeNumber: Value;

  constructor({ registers, codeMemory, decoderModes }: Isa) {
    const hidden = { width: 32, initial: 0n, shared: false, isHidden: true };
    const index = registers.length;
    this.mode = { ...hidden, name: "mode", index };
    this.due = { ...hidden, name: "due", index: index + 1 };
    const shape = { width: codeMemory.addressBits, count: MAX_DELAY_SLOTS + 1 };
    this.targets = { ...hidden, ...shape, name: "targets", index: index + 2 };
    this.modeNumber = decoderModes.reduceRight(
      (ifFalse, { condition }, number): Value => ({
        op: "select",
        condition,
        ifTrue: word(number),
        ifFalse,
        width: 32,
      }),
      word(decoderModes.length),
    );
  }

  get all(): Register[] {
    return [this.mode, this.due, this.targets];
  }

  target(after: number): Node<"register"> {
    return { ...whole(this.targets), index: word(after) };
  }

  decidesMode(place: Node<"register">): boolean {
    if (this.modeNumber.op === "const") return false;
    const index = fixedIndex(place);
    return anyPart(
      this.modeNumber,
      (read) =>
        read.op === "register" && read.register === place.register && (index ?? fixedIndex(read)) === fixedIndex(read),
    );
  }
}

/** Rewrites the statements of one routine as they are specialised. */
export class Flow {
  switches = false;
  /** What the routine starts with. */
  readonly prologue: Statement[] = [];
  readonly delayed: Value;
  /** Undefined if it is just the next instruction. */
  readonly successor: Value | undefined;
  private mayBeDue: boolean;

  /** An event, unlike an instruction, does not bring what is due any nearer. */
  constructor(
    private readonly registers: FlowRegisters,
    due: number,
    kind: "instruction" | "event",
  ) {
    const advances = kind === "instruction" && due !== 0;
    const left = advances ? (due & ~ANNULLED) >> 1 : due;
    this.mayBeDue = left !== 0;
    this.delayed = constantValue(1, due & JUMPS ? 1n : 0n);
    this.successor = due & 1 ? registers.target(advances ? 0 : 1) : undefined;
    if (!advances) return;
    for (let after = 0; after < MAX_DELAY_SLOTS; after++) {
      if (due & (1 << after)) this.prologue.push(assign(registers.target(after), registers.target(after + 1)));
    }
    this.prologue.push(this.setDue(word(left)));
    if (this.successor) this.prologue.push({ op: "jump", target: this.successor });
  }

  /** Adds what the statement becomes to `into`. */
  lower(statement: Statement, into: Statement[]): void {
    const { registers } = this;
    if (statement.op === "annul") {
      into.push(this.addDue(((1 << statement.count) - 1) * ANNULLED));
    } else if (statement.op === "jump" && statement.after) {
      const { target, after } = statement;
      into.push(assign(registers.target(after), target), this.addDue(1 << (after - 1)));
    } else {
      into.push(statement);
      if (statement.op === "jump" && this.mayBeDue) into.push(this.setDue(word(0)));
      if (statement.op !== "assign" || statement.place.op !== "register" || !registers.decidesMode(statement.place))
        return;
      this.switches = true;
      into.push(assign(whole(registers.mode), registers.modeNumber));
    }
  }

  private addDue(bits: number): Statement {
    this.mayBeDue = true;
    return this.setDue(binaryValue("or", whole(this.registers.due), word(bits)));
  }

  private setDue(value: Value): Statement {
    this.switches = true;
    return assign(whole(this.registers.due), value);
  }
}
