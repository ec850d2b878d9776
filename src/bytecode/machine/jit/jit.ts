// The JIT for bytecode images: it takes over where the interpreter has found a hot method or loop.
import type { WasmArena } from "../../../java/machine/heap/wasm-arena.ts";
import type { Platform } from "../../../java/machine/simulator/platform.ts";
import { MAX_FUEL } from "../../../machine/engine.ts";
import { CodeTable } from "../../../wasm/engine.ts";
import type { HostMethods } from "../../model/host-methods.ts";
import type { Operations } from "../core/operations.ts";
import type { BytecodeThread } from "../core/thread.ts";
import type { Scope } from "./blocks.ts";
import { Bodies, type Body } from "./bodies.ts";
import { Compiler } from "./compiler.ts";
import { EXITED, HOST_STACK_BYTES, type Machine, SERVICE_SIGNATURE, State } from "./conventions.ts";
import { DispatchTables } from "./dispatch-tables.ts";
import { serviceOf } from "./services.ts";
import { AnswerCache, CACHE_WORDS } from "./type-tests.ts";
import { Unwinder } from "./unwind.ts";

/** A call that compiled code could not make counts as this share of `hotAfter`, since it costs an exit. */
const REFUSAL_SHARE = 1 / 16;
/** With this threshold, a method is compiled again once its misses have cost as much as that will. */
const BREAK_EVEN_THRESHOLD = 500;
/** The longer nothing has been compiled, the less V8 needs compiled code to return, and the more fuel it gets. */
const FUEL_SHARE = 1 / 16;
const MOST_FUEL = 1 << 24;
/** The count for a place that cannot be compiled. It takes the interpreter long to come back. */
const GIVEN_UP = -(1 << 30);

export interface JitParts
  extends Pick<Machine, "program" | "code" | "tables" | "hotSpots" | "highWord" | "marksHandles"> {
  readonly platform: Platform<BytecodeThread>;
  readonly operations: Operations;
  readonly hostMethods: HostMethods;
}

const outermost = (scope: Scope): Scope => (scope.caller ? outermost(scope.caller.scope) : scope);

export class Jit {
  /** The instructions that compiled code has executed. */
  executed = 0;
  private executedAtCompilation = 0;
  /** The count of instructions at which the fuel will have run out. */
  private fuelEnd = 0;
  private readonly machine: Machine;
  private readonly state: Int32Array;
  private readonly table: CodeTable;
  private readonly compiler: Compiler;
  private readonly unwinder: Unwinder;

  constructor(parts: JitParts, arena: WasmArena) {
    const { program, platform, hotSpots } = parts;
    const state = arena.words(State.bytes / 4);
    const answers = [new AnswerCache(arena.words(CACHE_WORDS)), new AnswerCache(arena.words(CACHE_WORDS))] as const;
    const bodies = new Bodies(program, parts.hostMethods);
    const run = serviceOf({ ...parts, state, answers, instructionsAt: (fuel) => this.fuelEnd - fuel });
    this.state = state;
    this.machine = {
      ...parts,
      bodies,
      dispatch: new DispatchTables(program, bodies, arena),
      heap: platform.heap.jitLayout,
      state: state.byteOffset,
      answers: [answers[0].words.byteOffset, answers[1].words.byteOffset],
    };
    this.table = new CodeTable(arena.memory, [{ signature: SERVICE_SIGNATURE, run }]);
    this.compiler = new Compiler(this.machine, this.table, hotSpots.hotAfter / BREAK_EVEN_THRESHOLD);
    this.unwinder = new Unwinder(this.machine, platform.heap, state, this.compiler.exits);
  }

  dropAll(): void {
    this.compiler.dropAll();
  }

  /**
   * Runs a thread that has just made a call or jumped back, for at most `steps`, and gives how many it ran.
   * `instructions` counts those before.
   */
  run(thread: BytecodeThread, isCall: boolean, steps: number, instructions: number): number {
    const { state, compiler, unwinder } = this;
    const { bodies, hotSpots } = this.machine;
    const { address, stack } = thread;
    const body = bodies.of(thread.method);
    // A stack for which the arena had no room is an array of its own, and so starts at 0.
    const start = stack.words.byteOffset;
    const canRun = body && thread.stackDepth === 0 && start > 0;
    hotSpots.arrivals[address] = !body ? GIVEN_UP : canRun ? hotSpots.hotAfter : 0;
    if (!canRun || (body.result && !thread.canReturn)) return 0;

    if (!compiler.methods.has(body)) {
      if (compiler.postpone(body)) return 0;
      this.compile(body);
    }
    const method = compiler.methods.get(body);
    const label = isCall ? 0 : method?.loopLabels.get(address);
    if (!method || label === undefined) {
      this.noteMiss(body);
      return 0;
    }

    const earned = FUEL_SHARE * (this.executed - this.executedAtCompilation);
    const fuel = Math.min(steps, Math.max(earned, MAX_FUEL), MOST_FUEL) | 0;
    this.fuelEnd = instructions + fuel;
    state[State.stackEnd / 4] = start + 4 * stack.room;
    state[State.logBytes / 4] = 0;
    let left = this.table.functions[method.tableIndex](label, start + 4 * thread.frame, fuel, HOST_STACK_BYTES);
    if (left === EXITED) {
      left = unwinder.unwind(thread);
      this.learnFromExit();
    } else if (body.result) {
      thread.leave();
      unwinder.pushResult(thread, body.result);
    }
    this.executed += fuel - left;
    return fuel - left;
  }

  private learnFromExit(): void {
    const { program, hotSpots } = this.machine;
    const { cause, checkpoint } = this.unwinder.cause;
    const refused = program.methods[this.unwinder.refusedMethod];
    if (refused) {
      const { arrivals, hotAfter } = hotSpots;
      arrivals[refused.codeOffset] = Math.max(arrivals[refused.codeOffset], 0) + Math.ceil(REFUSAL_SHARE * hotAfter);
    }
    if (cause === "cold" && checkpoint) this.noteMiss(outermost(checkpoint.scope).body);
  }

  /** The method's function lacks code that the program has come to need. */
  private noteMiss(body: Body): void {
    const method = this.compiler.methods.get(body);
    if (method && method.patience-- < 0) this.compile(body);
  }

  private compile(body: Body): void {
    this.compiler.compile(body);
    this.executedAtCompilation = this.executed;
  }
}
