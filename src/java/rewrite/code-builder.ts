// Assembles the bytecode of generated and rewritten methods.
import type { Bytecode, Code, Handler, LocalVariable } from "../classfile/bytecode.ts";
import { mapTargets } from "../classfile/control-flow.ts";

/** A position in the code being built, which can be used before it is marked. */
export type Label = number;

/** Every target and range given to a builder is a `Label`; `finish` turns them into instruction indices. */
export class CodeBuilder {
  /** The source line of the instructions emitted from now on. */
  line = 0;
  private readonly instructions: Bytecode[] = [];
  private readonly lines: number[] = [];
  private readonly handlers: Handler[] = [];
  private readonly variables: LocalVariable[] = [];
  private readonly positions: (number | undefined)[] = [];

  label(): Label {
    return this.positions.push(undefined) - 1;
  }

  /** A label for each instruction of other code, and one for its end. */
  labelsFor({ instructions }: Code): Label[] {
    const labels: Label[] = [];
    while (labels.length <= instructions.length) labels.push(this.label());
    return labels;
  }

  /** Puts a label, by default a new one, before the next instruction. */
  mark(label: Label = this.label()): Label {
    this.positions[label] = this.instructions.length;
    return label;
  }

  emit(...instructions: readonly Bytecode[]): this {
    for (const instruction of instructions) {
      this.instructions.push(instruction);
      this.lines.push(this.line);
    }
    return this;
  }

  /** Earlier handlers take precedence. One that covers no code is dropped. */
  handler(handler: Handler): void {
    this.handlers.push(handler);
  }

  variable(variable: LocalVariable): void {
    this.variables.push(variable);
  }

  /** Takes over the handlers and variables of code that has been copied with `labelsFor`. */
  copyRanges({ handlers, variables }: Code, labels: readonly Label[]): void {
    const labelOf = (index: number) => labels[index];
    for (const handler of handlers) this.handler(movedHandler(handler, labelOf));
    for (const variable of variables) this.variable(movedVariable(variable, labelOf));
  }

  finish(maxLocals: number, byteLength = 0): Code {
    const resolve = (label: Label): number => {
      const position = this.positions[label];
      if (position === undefined) throw new Error(`label ${label} was never marked`);
      return position;
    };
    return {
      instructions: this.instructions.map((instruction) => mapTargets(instruction, resolve)),
      lines: this.lines,
      handlers: this.handlers
        .filter(({ start, end }) => resolve(start) < resolve(end))
        .map((handler) => movedHandler(handler, resolve)),
      maxLocals,
      variables: this.variables
        .map((variable) => movedVariable(variable, resolve))
        .filter(({ start, end }) => start < end),
      byteLength,
    };
  }
}

function movedHandler({ start, end, target, className }: Handler, move: (place: number) => number): Handler {
  const range = { start: move(start), end: move(end), target: move(target) };
  return className === undefined ? range : { ...range, className };
}

function movedVariable(variable: LocalVariable, move: (place: number) => number): LocalVariable {
  const { start, end, name, descriptor, local } = variable;
  return { start: move(start), end: move(end), name, descriptor, local };
}
