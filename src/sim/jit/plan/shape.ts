// What can be told of a specialised routine without translating it.
import type { Block, Statement, Value } from "../../../isa/behaviour.ts";
import type { Register } from "../../../isa/model.ts";
import type { ProbedRoutine } from "../../behaviour/probes.ts";
import { fixedIndex, visitAll } from "../../behaviour/trees.ts";

const NONE: readonly never[] = [];

export class Shape {
  /** The number of statements and values. A simple instruction has about six. */
  size = 1;
  jumps = false;
  /** True if it assigns to a register or to memory. */
  writes = false;
  fixedTargets: readonly bigint[] = NONE;
  /** True if every path clearly jumps, and so never reaches the next instruction. */
  readonly alwaysJumps: boolean;
  /** True if it holds a `finish`. */
  finishes = false;
  /** The arrays into which it computes an index. */
  indexed: readonly Register[] = NONE;

  /** How many of the routine's probes had been reached. The parts that had not are left out. */
  readonly reached: number;

  constructor({ body, probes }: ProbedRoutine) {
    this.reached = probes?.reached ?? 0;
    const visit = (part: Statement | Value) => {
      this.size++;
      if (part.op === "register" && fixedIndex(part) === undefined)
        this.indexed = [...new Set(this.indexed).add(part.register)];
      this.writes ||= part.op === "assign" && part.place.op !== "local";
      this.finishes ||= part.op === "finish";
      if (part.op !== "jump") return;
      this.jumps = true;
      if (part.target.op === "const") this.fixedTargets = [...this.fixedTargets, part.target.value];
    };
    visitAll(body, visit, probes && ((statement) => probes.isUnreached(statement)));
    this.alwaysJumps = this.jumps && !this.finishes && alwaysJumps(body);
  }
}

const alwaysJumps = (block: Block): boolean =>
  block.some(
    (statement) =>
      statement.op === "jump" ||
      (statement.op === "if" && alwaysJumps(statement.ifTrue) && alwaysJumps(statement.ifFalse)),
  );
