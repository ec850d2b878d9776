// When compiled code must test the conditions of `on interrupt`.
//
// Most conditions read only registers and the lines, which stay as they are while compiled code runs. The host sees
// that none holds before it starts that code, which then tests one only after writing something that it reads.
import type { Routine } from "../../../isa/behaviour.ts";
import type { Register } from "../../../isa/model.ts";
import { specialise } from "../../behaviour/specialise.ts";
import { fixedIndex, mayFault, type Node, visitAll } from "../../behaviour/trees.ts";

export class InterruptCondition {
  readonly routine: Routine;
  readonly reads: Node<"register">[] = [];
  readonly indexed: Register[] = [];
  loads = false;
  /** False if it may have an effect or fault, or changes with time. It is then tested before every instruction. */
  isSteady = true;

  constructor(original: Routine) {
    this.routine = specialise(original);
    visitAll(this.routine.body, (part) => {
      switch (part.op) {
        case "register":
          this.reads.push(part);
          if (fixedIndex(part) === undefined) this.indexed.push(part.register);
          this.isSteady &&= !mayFault(part);
          break;
        case "load": {
          const { address, units, memory } = part;
          this.loads = true;
          this.isSteady &&= address.op === "const" && address.value + BigInt(units) <= memory.size;
          break;
        }
        case "binary":
          this.isSteady &&= !mayFault(part);
          break;
        case "assign":
          this.isSteady &&= part.place.op === "local";
          break;
        case "host":
          this.isSteady &&= part.name === "pending" || part.name === "thread";
          break;
        default:
          this.isSteady &&= !UNSTEADY.includes(part.op);
      }
    });
  }
}

const UNSTEADY = ["pc", "next", "jump", "annul", "while", "finish", "fault", "report"];
