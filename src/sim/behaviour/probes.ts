// Finds the large parts of a specialised routine that may never run, such as the slow path of a float operation.
//
// The interpreter makes closures for such a part only when it first comes there, and notes that. The JIT compiles only
// the parts that have run, and bails at the others.
import type { Block, Routine, Statement, Value } from "../../isa/behaviour.ts";
import { anyPart, inputsOf } from "./trees.ts";

/** A part of fewer statements and values is not worth a probe. */
const MIN_SIZE = 40;

/** A part runs from its first statement to the end of that statement's block. */
export class Probes {
  /** Says of each part's first statement whether it has run. */
  private readonly parts = new Map<Statement, boolean>();
  reached = 0;

  constructor(body: Block) {
    this.measure(body, false);
  }

  get isEmpty(): boolean {
    return this.parts.size === 0;
  }

  isUnreached(statement: Statement): boolean {
    return this.parts.get(statement) === false;
  }

  reach(statement: Statement): void {
    if (this.isUnreached(statement)) this.reached++;
    this.parts.set(statement, true);
  }

  /** The size is infinite if the block jumps, finishes or calls the host, which both engines must know beforehand. */
  private measure(block: Block, isNested: boolean): number {
    let size = 0;
    for (let index = block.length - 1; index >= 0; index--) {
      size += this.sizeOf(block[index]);
      const mayBeSkipped = index === 0 ? isNested : block[index - 1].op === "if";
      if (mayBeSkipped && size >= MIN_SIZE && Number.isFinite(size)) this.parts.set(block[index], false);
    }
    return size;
  }

  private sizeOf(statement: Statement): number {
    let size = statement.op === "jump" || statement.op === "finish" ? Number.POSITIVE_INFINITY : 1;
    const count = (part: Value) => {
      size += part.op === "host" ? Number.POSITIVE_INFINITY : 1;
      if (part.op === "call") size += this.measure(part.routine.body, true);
      return false;
    };
    for (const input of inputsOf(statement)) anyPart(input, count);
    if (statement.op === "if") size += this.measure(statement.ifTrue, true) + this.measure(statement.ifFalse, true);
    return statement.op === "while" ? size + this.measure(statement.body, true) : size;
  }
}

export interface ProbedRoutine extends Routine {
  readonly probes?: Probes;
}

/** A routine with fewer locals is too small to have such parts. */
const MIN_LOCALS = 12;

export function probed(routine: Routine): ProbedRoutine {
  const probes = routine.locals.length < MIN_LOCALS ? undefined : new Probes(routine.body);
  return !probes || probes.isEmpty ? routine : { ...routine, probes };
}
