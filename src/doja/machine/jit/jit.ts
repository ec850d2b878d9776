// DOJA's JIT: it decides when to compile the places that have become hot, and runs what has been compiled.

import type { WasmArena } from "../../../java/machine/heap/wasm-arena.ts";
import type { Platform } from "../../../java/machine/simulator/platform.ts";
import { CodeTable } from "../../../wasm/engine.ts";
import { RESERVED_SLOTS } from "../../isa/abi.ts";
import { isInstructionAddress, type Layout } from "../../nax/format.ts";
import type { Image } from "../../nax/image.ts";
import type { CallProfile } from "../state/call-profile.ts";
import { type CodeCache, positionAt } from "../state/code-cache.ts";
import type { Tables } from "../state/tables.ts";
import type { DojaThread } from "../state/thread.ts";
import { Compiler, type Entry, type Unit } from "./compiler.ts";
import { HOST_STACK_BYTES, leastFuel, MAX_ARGUMENTS, MAX_DEPTH, SIGNATURE, State } from "./convention.ts";
import { hasInFlight, shapeInFlight, takeInFlight } from "./entries.ts";
import { putInFlight, takeExit } from "./exits.ts";
import { AT_CALL } from "./graph/builder.ts";
import { haveSameShape, oneValue } from "./graph/in-flight.ts";
import { WasmInterpreter } from "./interpreter/interpreter.ts";
import { Stop } from "./interpreter/layout.ts";
import { Methods } from "./methods.ts";
import { serviceOf } from "./services.ts";

/** Compiling an instruction takes about as long as interpreting it this many times. */
export const HOT_AFTER = 2500;
// The next three are multiples of `hotAfter`, which tests lower.
/** A callee is compiled along with its caller, or inlined, if it has been called this often. */
const WARM_SHARE = 1 / 8;
/** A module is costly, so a hot place waits this many interpreted instructions for others to join it. */
const WAIT = 20;
/** A call that finds no function unwinds the host's stack, so it makes its callee this much hotter. */
const MISS_SHARE = 1 / 16;
/** The wait before a unit is compiled again doubles this often. With a `hotAfter` of 1, it starts only later. */
const [MAX_DOUBLINGS, FREE_DOUBLINGS] = [18, 8];
/** An exit takes about as long as interpreting this many instructions. */
const EXIT_COST = 800;

/** V8 swaps in a function's optimised code only at a call, so compiled code returns after this many instructions. */
const MAX_FUEL = 2_000_000;
/** The interpreter's index in the table. Those of the units follow. */
const INTERPRETER = 0;

/** What is in flight after a return, by the width of its result. */
const RESULTS = { 0: oneValue(0, 0), 32: oneValue(0, 32), 64: oneValue(0, 64) };

export interface JitParts {
  readonly image: Image;
  readonly layout: Layout;
  readonly platform: Platform<DojaThread>;
  readonly arena: WasmArena;
  readonly code: CodeCache<unknown>;
  readonly tables: Tables;
  /** A counter for each position. Both interpreters count here. */
  readonly hotness: Int32Array;
  readonly hotAfter: number;
  readonly calls: CallProfile;
}

export class Jit {
  /** The instructions that compiled code has executed. */
  executed = 0;
  private readonly compiler: Compiler;
  private readonly interpreter: WasmInterpreter;
  private readonly methods: Methods;
  private readonly table: CodeTable;
  private readonly state: Int32Array;
  private readonly cells: Int32Array;
  /** The count of interpreted instructions at which the waiting units are compiled. */
  private compileAt = Number.POSITIVE_INFINITY;
  /** What the count of instructions will be if all the fuel is used. */
  private finalCount = 0;

  constructor(private readonly parts: JitParts) {
    const { image, layout, platform, arena, code, tables, hotAfter, calls } = parts;
    this.state = arena.words(State.bytes / 4);
    this.state[State.missing / 4] = -1;
    this.cells = this.state.subarray(State.cells / 4);
    const serve = serviceOf(platform, tables, this.state, {
      decode: (position) => this.interpreter.decode(position),
      instructionsAt: (fuel) => this.finalCount - fuel,
    });
    this.table = new CodeTable(arena.memory, [{ signature: SIGNATURE, run: serve }]);
    const machine = {
      words: platform.words,
      layout,
      heap: platform.heap.jitLayout,
      state: this.state.byteOffset,
      methodFunctions: arena.words(image.methodTable.length).byteOffset,
    };
    this.interpreter = new WasmInterpreter(machine, parts);
    this.methods = new Methods(image, code, hotAfter <= 1);
    const environment = { machine, code, tables, methods: this.methods, calls, warmAfter: WARM_SHARE * hotAfter };
    this.compiler = new Compiler(environment, this.table, parts, (...entry) => this.interpreter.setEntry(...entry));
  }

  dropAll(): void {
    this.compiler.dropAll();
    this.interpreter.forgetCode();
    this.parts.hotness.fill(0);
    this.compileAt = Number.POSITIVE_INFINITY;
  }

  /** Runs the thread for at most `steps`, or until an instruction needs the host. Gives how many it ran. */
  run(thread: DojaThread, steps: number, instructions: number): number {
    const { state, table } = this;
    const { hotAfter, platform } = this.parts;
    const { stack } = thread;
    state[State.stackStart / 4] = stack.words.byteOffset;
    state[State.stackEnd / 4] = stack.words.byteOffset + 4 * stack.room;
    let done = 0;
    let hasReturned = false;
    while (done < steps && !platform.scheduler.dispatcher.isUrgent) {
      const fuel = Math.min(steps - done, MAX_FUEL);
      this.finalCount = instructions + done + fuel;
      // After a return, more are likely to follow, and the interpreter starts those functions more cheaply.
      const mayEnter: boolean = !hasReturned && fuel >= leastFuel(hotAfter);
      const entry = mayEnter ? this.prepare(thread, instructions + done - this.executed) : undefined;
      const left: number = entry ? this.runFrom(entry, thread, fuel) : ~fuel;
      const ran = fuel - (left < 0 ? ~left : left);
      hasReturned = left >= 0;
      this.executed += ran;
      done += ran;
      if (ran > 0) continue;

      if (!table.functions[INTERPRETER]) table.install([{ tableIndex: INTERPRETER, code: this.interpreter.code }]);
      const stop = this.interpreter.run(table.functions[INTERPRETER], thread, fuel);
      const rest = stop < 0 ? this.leave(~stop, thread) : state[State.fuel / 4];
      this.executed += this.interpreter.compiled - (stop < 0 ? rest : 0);
      done += fuel - rest;
      if (stop === Stop.needsHost) break;
    }
    return done;
  }

  /** Compiles what is due, and gives the entry at which the thread can start, if there is one. */
  private prepare(thread: DojaThread, interpreted: number): Entry | undefined {
    const isHot = this.parts.hotness[thread.position] >= this.parts.hotAfter;
    const entry = isHot ? this.entryFor(thread) : undefined;
    if (isHot && !entry) this.request(thread);
    return this.compiler.waiting.size > 0 && this.compileIfDue(interpreted) ? this.entryFor(thread) : entry;
  }

  private entryFor(thread: DojaThread): Entry | undefined {
    const { position, stack } = thread;
    const depth = stack.stackPointer - stack.framePointer;
    for (const entry of this.compiler.entries.get(position) ?? []) {
      if ((entry.depth !== 0 && entry.depth !== depth) || !hasInFlight(thread, entry.shape)) continue;
      this.parts.hotness[position] = this.parts.hotAfter; // So that the count cannot overflow.
      return entry;
    }
    return undefined;
  }

  private request(thread: DojaThread): void {
    const { hotness, hotAfter, code } = this.parts;
    const { position, stack } = thread;
    const shape = code.compilableAt(position) && shapeInFlight(thread);
    const isCall = shape && this.methods.around(position).first === position && haveSameShape(shape, AT_CALL);
    const depth = isCall ? 0 : stack.stackPointer - stack.framePointer;
    if (!shape || (!isCall && (depth < RESERVED_SLOTS || depth > MAX_DEPTH))) {
      hotness[position] = 0;
      return;
    }
    const { generation } = this.compiler.request({ position, shape, depth });
    // It stays warm while it waits. A place that keeps coming back without an entry takes longer each time.
    const delay = 2 ** Math.min(generation, MAX_DOUBLINGS);
    hotness[position] = hotAfter / 2 - (hotAfter - 1) * (delay - 1) - (delay >> FREE_DOUBLINGS);
  }

  private compileIfDue(interpreted: number): boolean {
    this.compileAt = Math.min(this.compileAt, interpreted + WAIT * (this.parts.hotAfter - 1));
    if (interpreted < this.compileAt) return false;
    this.compileAt = Number.POSITIVE_INFINITY;
    if (this.compiler.isFull) this.dropAll();
    else this.compiler.compileWaiting();
    return true;
  }

  /** Gives the fuel that is left, complemented unless the function has returned. */
  private runFrom({ unit, depth, shape, label }: Entry, thread: DojaThread, fuel: number): number {
    const { cells } = this;
    const { stack } = thread;
    const { argumentWords, result } = unit.method;
    const frame = depth === 0 ? stack.stackPointer : stack.framePointer;
    if (depth > 0 && frame + (unit.built?.extent ?? 0) > stack.room) {
      this.noteExit(unit, true);
      return ~fuel;
    }
    takeInFlight(thread, shape, cells);
    const callerFrame = depth === 0 ? stack.framePointer : stack.words[frame];
    const returnAddress = depth === 0 ? cells[0] : stack.words[frame + 1];
    // Compiled code takes for granted that the arguments are there, and that its return cannot fault.
    const canReturn =
      callerFrame >= 0 &&
      callerFrame <= frame - argumentWords &&
      isInstructionAddress(returnAddress, this.parts.layout.sections.code.size);
    const isSound =
      depth === 0 ? canReturn && cells[1] === 0 : result === undefined ? frame >= argumentWords : canReturn;
    if (!isSound) {
      putInFlight(thread, shape, cells, 0);
      return ~fuel;
    }

    const base = (stack.words.byteOffset + 4 * (frame - MAX_ARGUMENTS)) | 0;
    const code = this.table.functions[unit.tableIndex];
    const left = code(fuel, base, callerFrame, depth === 0 ? returnAddress : -label, HOST_STACK_BYTES);
    if (left < 0) return ~this.leave(~left, thread);
    stack.framePointer = callerFrame;
    stack.stackPointer = frame - argumentWords;
    thread.position = positionAt(returnAddress) | 0;
    putInFlight(thread, RESULTS[result ?? 0], cells, 0);
    this.parts.hotness[thread.position]++;
    return left;
  }

  /** Gives the fuel that is left. */
  private leave(number: number, thread: DojaThread): number {
    const { state } = this;
    const frame = ((state[State.base / 4] - state[State.stackStart / 4]) >> 2) + MAX_ARGUMENTS;
    const { hotness, hotAfter, image } = this.parts;
    const { exit, unit, isEdge } = this.compiler.exits[number];
    takeExit(exit, thread, frame, this.cells);
    const missing = state[State.missing / 4];
    if (missing >= 0) {
      state[State.missing / 4] = -1;
      if (image.methodTable[missing]) hotness[positionAt(image.methodTable[missing])] += MISS_SHARE * hotAfter;
    } else if (isEdge) {
      hotness[exit.position]++;
    } else {
      this.noteExit(unit, frame + (unit.built?.extent ?? 0) > thread.stack.room);
    }
    return state[State.fuel / 4] - exit.uncharged;
  }

  /** A unit is compiled again once its exits have cost about as much, if that can help. */
  private noteExit(unit: Unit, lacksRoom: boolean): void {
    const { built, generation } = unit;
    const cost = (this.parts.hotAfter - 1) * (built?.instructions ?? 0) * generation;
    if (++unit.exitsTaken * EXIT_COST < cost) return;
    unit.exitsTaken = 0;
    if ((lacksRoom && !unit.isCramped) || this.compiler.isOutOfDate(unit)) this.compiler.waiting.add(unit);
    unit.isCramped ||= lacksRoom;
  }
}
