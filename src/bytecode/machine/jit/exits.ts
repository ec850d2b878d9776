// The ways out of a compiled function, other than its return.
//
// Compiled code keeps only the locals of its frames up to date. An exit has a description of the rest, from which the
// host completes them. So its code just stores the operands that were computed, and logs its own number.
import type { FunctionWriter, Label, Local } from "../../../wasm/function.ts";
import { I32, Load, Store } from "../../../wasm/opcodes.ts";
import type { Scope } from "./blocks.ts";
import type { Result } from "./bodies.ts";
import { EXITED, State } from "./conventions.ts";
import { UPPER, type Words } from "./values.ts";

/**
 * - `bail`: the interpreter has to run what comes next.
 * - `cold`: so it has, but only because that had not run when the function was compiled.
 * - `refusal`: the function did not start, for lack of code, fuel or stack.
 * - `call`: the callee has exited too, or it has returned too little fuel.
 */
export type Cause = "bail" | "cold" | "refusal" | "call";

/** A state in which the interpreter can take over. */
export interface Checkpoint {
  readonly scope: Scope;
  readonly address: number;
  readonly words: Words;
  /** The instructions that have run and are not yet subtracted from the fuel. */
  readonly uncharged: number;
}

export interface Exit {
  readonly cause: Cause;
  readonly checkpoint?: Checkpoint;
  /** For a call. The checkpoint is at the call, which has been charged, and its arguments are in memory. */
  readonly call?: { readonly argumentWords: number; readonly result: Result };
}

/** The number of the one exit whose cause is `refusal`. */
export const REFUSAL = 0;

export class ExitWriter {
  private readonly pending: { readonly number: number; readonly label: Label }[] = [];

  constructor(
    private readonly code: FunctionWriter,
    private readonly state: number,
    private readonly exits: Exit[],
  ) {}

  add(exit: Exit): Label {
    const label = this.code.enclose();
    this.pending.push({ number: exit.cause === "refusal" ? REFUSAL : this.exits.push(exit) - 1, label });
    return label;
  }

  /** Ends the function, whose own code must not run on into this. */
  write(): void {
    const { code, state } = this;
    const [number, frame, fuel, offset] = code.parameters;
    const logging = code.enclose();
    for (const exit of this.pending) {
      code.end();
      this.storeOperands(frame, this.exits[exit.number].checkpoint?.words ?? []);
      code.i32(exit.number).set(number).br(logging);
    }
    code.end();
    code.i32(0).access(Load.i32, state + State.logBytes);
    code.tee(offset).get(number);
    code.access(Store.i32, state + State.log);
    code.get(offset).get(fuel);
    code.access(Store.i32, state + State.log + 4);
    code.i32(0).get(offset).i32(8).op(I32.add);
    code.access(Store.i32, state + State.logBytes).i32(EXITED);
  }

  private storeOperands(frame: Local, words: Words): void {
    for (let at = 0; at < words.length; at++) {
      const value = words[at];
      if (value === UPPER || !value?.local || value.slot !== undefined) continue;
      this.code.get(frame);
      value.store(4 * at);
    }
  }
}
