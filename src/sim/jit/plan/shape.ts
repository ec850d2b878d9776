// What can be told of a specialised routine without translating it.
import type { Block, Routine } from "../../../isa/behaviour.ts";
import type { Register } from "../../../isa/model.ts";
import { getOrCreate } from "../../../support/maps.ts";
import { fixedIndex, visitAll } from "../../behaviour/trees.ts";

export class Shape {
  /** The number of statements and values. A simple instruction has about six. */
  size = 1;
  jumps = false;
  readonly fixedTargets: bigint[] = [];
  /** True if every path clearly jumps, and so never reaches the next instruction. */
  readonly alwaysJumps: boolean;
  /** True if it holds a `finish`. */
  finishes = false;
  /** The arrays into which it computes an index. */
  readonly indexed: Register[] = [];

  constructor(body: Block) {
    visitAll(body, (part) => {
      this.size++;
      if (part.op === "register" && fixedIndex(part) === undefined) this.indexed.push(part.register);
      this.finishes ||= part.op === "finish";
      if (part.op !== "jump") return;
      this.jumps = true;
      if (part.target.op === "const") this.fixedTargets.push(part.target.value);
    });
    this.alwaysJumps = this.jumps && !this.finishes && alwaysJumps(body);
  }
}

const shapes = new WeakMap<Routine, Shape>();

export const shapeOf = (routine: Routine): Shape => getOrCreate(shapes, routine, () => new Shape(routine.body));

const alwaysJumps = (block: Block): boolean =>
  block.some(
    (statement) =>
      statement.op === "jump" ||
      (statement.op === "if" && alwaysJumps(statement.ifTrue) && alwaysJumps(statement.ifFalse)),
  );
