// The state of a described processor, and the loop that runs one thread of it for a while.
import type { HostCall, Routine } from "../isa/behaviour.ts";
import type { Isa, Register } from "../isa/model.ts";
import type { EngineOptions } from "../machine/engine.ts";
import type { GuestFolder, MachineHost } from "../machine/host.ts";
import { MachineFault, SLICE_STEPS } from "../machine/result.ts";
import { MATH_FUNCTIONS } from "./behaviour/floats.ts";
import { Flow, FlowRegisters } from "./behaviour/flow.ts";
import { specialise, valueWith } from "./behaviour/specialise.ts";
import { GuestIo } from "./devices/guest-io.ts";
import type { InterruptLines } from "./devices/interrupt-lines.ts";
import { ioCalls } from "./devices/io-calls.ts";
import { BankedCode } from "./interpreter/banked-code.ts";
import { type AccessListener, ClosureCompiler } from "./interpreter/closures.ts";
import { CodeCache, type Slot } from "./interpreter/code-cache.ts";
import { type Executor, InstructionCompiler } from "./interpreter/instruction-compiler.ts";
import { type Guest, Jit } from "./jit/jit.ts";
import { type Bits, toBigInt, toBits } from "./state/bits.ts";
import { type SparseMemory, StorageBudget } from "./state/memory.ts";
import { RegisterFile } from "./state/registers.ts";
import { Threads } from "./state/threads.ts";
import { Windows } from "./state/windows.ts";
import { WriteLog, type Writes } from "./state/write-log.ts";
import { traceLine } from "./trace.ts";

/** The most iterations of `while` loops and bytes moved, in one instruction and the events before it. */
const MAX_WORK = 1 << 24;

/** The JIT leaves the code in a window alone until this many instructions have run without a switch. */
const SETTLE_AFTER = 300_000;

/** A trace that receives each instruction as data rather than text. It does not see events. */
export interface StepTrace {
  onInstruction(thread: number, slot: Slot, writes: Writes): void;
}

export type Trace = ((line: string) => void) | StepTrace;

/** Called after each instruction, after each interrupt that jumps, and when a thread starts. */
export type Observer = (thread: number, slot: Slot, next: Slot, cause: "step" | "interrupt" | "start") => void;

interface Interrupt {
  readonly holds: () => boolean;
  readonly action: () => unknown;
}

export interface ProcessorOptions extends EngineOptions {
  readonly host: MachineHost;
  /** Without a folder, every call that names a file fails. */
  readonly files?: GuestFolder;
  readonly observer?: Observer;
}

/** Thrown out of an instruction that asks the debugger to stop. */
export class DebugTrap extends Error {}

export class Processor implements Executor, Guest {
  readonly registers: RegisterFile;
  readonly flow: FlowRegisters;
  readonly memories: readonly SparseMemory[];
  readonly windows: Windows;
  readonly threads: Threads;
  readonly io: GuestIo;
  current: Slot;
  following: Slot;
  writes: WriteLog | undefined;
  /** While there is a listener, no compiled code runs. */
  onAccess: AccessListener | undefined;
  /** Adds up the effort of the instructions that are interpreted, for the JIT. It may wrap round. */
  effort = 0;
  exitStatus: number | undefined;
  event: string | undefined;
  /** True from the stop at a breakpoint until its instruction has run. Interrupts due before it have been taken. */
  isAtBreakpoint = false;
  /** Makes the next instruction count as a breakpoint. */
  isPausing = false;
  /** While there is an observer, no compiled code runs. */
  observer: Observer | undefined;
  readonly jit: Jit | undefined;
  /** Says which bank or overlay is at an address of code now. Undefined if the program has none. */
  bankAt: ((address: bigint) => number | undefined) | undefined;

  readonly code: CodeCache;
  /** Undefined without a window in the code memory. */
  private readonly banked: BankedCode | undefined;
  private readonly compiler = new ClosureCompiler(this);
  private readonly instructionCompiler: InstructionCompiler;
  private interrupts: readonly Interrupt[] | undefined;
  private trace: Trace | undefined;

  /** The instruction count is split, so that the loop counts in small integers. */
  private stepsBefore = 0;
  private steps = 0;
  /** The value of `steps` at which `run` ends; 0 once the thread has exited or stopped. */
  private stepLimit = 0;
  private work = 0;
  private workCountedAt = 0;
  private readonly isDebugged: boolean;
  /** The instruction count at the last stop for `debug_break`. */
  private trappedAt = -1;

  constructor(
    private readonly isa: Isa,
    entry: bigint,
    private readonly lines: InterruptLines,
    { host, files, engine, hotAfter, observer, isDebugged = false }: ProcessorOptions,
  ) {
    const budget = new StorageBudget();
    this.flow = new FlowRegisters(isa);
    this.registers = new RegisterFile([...isa.registers, ...this.flow.all]);
    this.windows = new Windows(isa, budget);
    this.memories = this.windows.memories;
    this.threads = new Threads(this.registers, budget);
    this.io = new GuestIo(host, files, this.memories[isa.dataMemory.index], this);
    this.code = new CodeCache(isa, this.memories[isa.codeMemory.index], (slot) => this.jit?.overwritten(slot));
    this.instructionCompiler = new InstructionCompiler(isa, this, this.compiler);
    this.observer = observer;
    this.isDebugged = isDebugged;
    this.jit = engine === "interp" ? undefined : new Jit(isa, this, hotAfter);
    if (isa.windows.some(({ memory }) => memory === isa.codeMemory)) {
      const [memory, settleAfter] = [this.memories[isa.codeMemory.index], this.isEager ? 0 : SETTLE_AFTER];
      this.banked = new BankedCode(memory, this.windows.views, settleAfter, (slot) => this.jit?.unmapped(slot));
      this.windows.onChange = (view) => this.banked?.unmap(view, this.instructions);
    }
    this.updateMode(0);
    this.current = this.resumeAt(toBits(entry, isa.codeMemory.addressBits));
    this.following = this.current;
  }

  get instructions(): number {
    return this.stepsBefore + this.steps;
  }

  get isEager(): boolean {
    return this.jit?.isEager ?? false;
  }

  get isAtTrap(): boolean {
    return this.trappedAt === this.instructions;
  }

  get pendingLines(): number {
    return this.lines.pending;
  }

  get threadNumber(): number {
    return this.threads.current.number;
  }

  setBreakpoints(addresses: readonly bigint[]): void {
    this.code.breakpoints = new Set(addresses.map((address) => toBits(address, this.isa.codeMemory.addressBits)));
    this.dropCode();
  }

  pcOf(thread: number): bigint {
    return toBigInt(thread === this.threadNumber ? this.current.address : this.threads.all[thread].pc);
  }

  /** Cancels any delayed jump. */
  setPc(thread: number, address: Bits): void {
    this.threads.write(this.flow.due, 0, thread, 0n);
    if (thread === this.threadNumber) this.current = this.resumeAt(address);
    else this.threads.all[thread].pc = address;
  }

  /** Writes a register between instructions. */
  setRegister(register: Register, index: number, thread: number, bits: bigint): void {
    if (register.window !== undefined) this.windows.switchTo(register.window, Number(bits));
    this.threads.write(register, index, thread, bits);
    this.updateMode(thread);
    this.current = this.resumeAt(this.current.address);
  }

  isInterruptDue(index: number): boolean {
    return this.compiledInterrupts()[index].holds();
  }

  forgetClosures(): void {
    this.code.forgetClosures();
    this.instructionCompiler.forgetClosures();
    this.banked?.forgetClosures();
    this.interrupts = undefined;
  }

  /** Starting or ending a trace rebuilds all closures, so that an untraced run pays nothing for logging writes. */
  setTrace(trace: Trace | undefined): void {
    if (!trace !== !this.trace) {
      this.writes = trace && new WriteLog();
      this.dropCode();
    }
    this.trace = trace;
  }

  /** As with a trace, the closures are rebuilt, so that a run without a listener pays nothing for it. */
  setAccessListener(listener: AccessListener | undefined): void {
    if (listener === this.onAccess) return;
    this.onAccess = listener;
    this.dropCode();
  }

  /** Runs a debugger's routine in a thread, between instructions. Gives its result, or 0 if it has none. */
  evaluate(routine: Routine, thread: number, operands: readonly bigint[]): bigint {
    const { threadNumber, onAccess } = this;
    this.switchTo(thread);
    this.onAccess = undefined;
    try {
      const { address, due } = this.current;
      const site = { operands, pc: toBigInt(address), next: toBigInt(address) };
      this.following = this.current;
      const result = this.compiler.result(specialise(routine, site, new Flow(this.flow, due, "event")))();
      // A routine with a result only looks, so the machine stays where it is.
      if (routine.resultWidth === 0) this.current = this.resumeAt(this.following.address);
      return toBigInt(result);
    } finally {
      this.onAccess = onAccess;
      this.switchTo(threadNumber);
    }
  }

  reset(): void {
    this.runEvent("on reset", this.isa.events().reset);
  }

  /** Runs at most `count` instructions of the current thread. It ends early after one that exits, stops or spawns. */
  run(count: number): void {
    if (this.code.isFull(this.banked?.size ?? 0)) this.dropCode();
    this.banked?.settle(this.instructions);
    this.stepsBefore += this.steps;
    this.steps = 0;
    this.stepLimit = count;
    const thread = this.threads.current;
    if (thread.state === "new") {
      thread.state = "running";
      this.setPc(thread.number, this.current.address); // It may have been spawned in a delay slot.
      this.observer?.(thread.number, this.current, this.current, "start");
      this.runEvent("on spawn", this.isa.events().spawn);
      if (this.hasHalted) return;
    }
    const needsChecks =
      this.isa.events().interrupts.length > 0 ||
      this.trace ||
      this.observer ||
      this.onAccess ||
      this.isPausing ||
      this.code.breakpoints.size > 0 ||
      this.isEager;
    const jit = this.mayCompile ? this.jit : undefined;
    if (jit && this.current.entry && !this.isAtBreakpoint) this.steps += jit.runIfHot(this.stepLimit - this.steps);
    for (let left = SLICE_STEPS; left > 0 && this.steps < this.stepLimit; left--) {
      const slot = this.current;
      if (needsChecks || this.isAtBreakpoint) this.stepWithChecks();
      else this.step();
      if (jit && (this.current !== slot.following || this.current.entry || slot.callsHost) && !this.isAtBreakpoint) {
        this.steps += jit.runIfHot(this.stepLimit - this.steps);
      }
    }
  }

  passTurn(): void {
    this.current = this.resumeAt(this.threads.passTurn(this.current.address));
  }

  slotAt(address: Bits): Slot {
    return this.code.slotAt(address, this.current.mode);
  }

  resumeAt(address: Bits): Slot {
    return this.code.slotAt(address, this.hidden(this.flow.mode), this.hidden(this.flow.due));
  }

  report(text: string): void {
    this.countWork(text.length);
    this.io.print("error", new TextEncoder().encode(`${text}\n`));
  }

  countWork(work: number): void {
    if (this.workCountedAt !== this.instructions) {
      this.workCountedAt = this.instructions;
      this.work = 0;
    }
    this.work += work;
    if (this.work > MAX_WORK) {
      throw new MachineFault(`it went past the limit of ${MAX_WORK} loop rounds and bytes moved in one instruction`);
    }
  }

  hostCall(name: HostCall): (...args: Bits[]) => Bits {
    const { io, threads, lines } = this;
    const calls: Record<HostCall, (...args: never[]) => unknown> = {
      ...ioCalls(io),
      ...MATH_FUNCTIONS,
      exit: (status: number) => this.exit(status),
      debug_break: () => Number(this.trap()),
      steps: () => BigInt(this.instructions),
      spawn: (address: bigint) => this.spawn(address),
      thread: () => threads.current.number,
      stop: () => this.stop(),
      pending: () => lines.pending,
      acknowledge: (line: number) => lines.acknowledge(line),
      payload: (line: number) => lines.payload(line),
      switch_bank: (window: number, bank: number) => {
        this.windows.switchTo(window, bank);
        return bank;
      },
      reach_store: (address: Bits) => address,
    };
    // The checker has given each argument its width, and lets nothing use the result of a call that has none.
    return calls[name] as (...args: Bits[]) => Bits;
  }

  /** Abandons the instruction the first time, so that the debugger stops before it. False without a debugger. */
  private trap(): boolean {
    if (!this.isDebugged || this.event !== undefined) return false;
    if (this.isAtTrap) return true;
    this.trappedAt = this.instructions;
    this.isAtBreakpoint = true;
    throw new DebugTrap();
  }

  private get mayCompile(): boolean {
    return !this.trace && !this.observer && !this.onAccess && !this.isPausing;
  }

  get hasHalted(): boolean {
    return this.exitStatus !== undefined || this.threads.current.state === "stopped";
  }

  private switchTo(thread: number): void {
    if (thread !== this.threadNumber) this.current = this.resumeAt(this.threads.switchTo(thread, this.current.address));
  }

  hidden(register: Register): number {
    return this.registers.cells.narrow[this.registers.positionOf(register)];
  }

  private updateMode(thread: number): void {
    const { threads, flow } = this;
    const number = valueWith(flow.modeNumber, (register, index) => threads.read(register, index, thread));
    threads.write(flow.mode, 0, thread, number);
  }

  private step(): void {
    const slot = this.current;
    const run = slot.run ?? this.compile(slot);
    this.following = slot.following;
    run();
    this.current = this.following;
    this.steps++;
    this.effort = (this.effort + slot.effort) | 0;
  }

  /** An instruction follows each interrupt's action, so a condition that stays true cannot stall the count. */
  private stepWithChecks(): void {
    if (!this.isAtBreakpoint && this.current.due === 0) {
      this.serveInterrupt();
      if (this.stepLimit === 0) return;
    }
    const slot = this.current;
    this.isAtBreakpoint = (slot.isBreakpoint || this.isPausing) && !this.isAtBreakpoint;
    if (this.isAtBreakpoint) {
      this.stepLimit = 0;
      return;
    }
    if (!this.runEagerly()) this.step();
    this.observer?.(this.threadNumber, slot, this.current, "step");
    this.traceStep(slot);
  }

  /** Offers the current instruction to an eager JIT, even if it has never run. False if no compiled code ran. */
  private runEagerly(): boolean {
    if (!this.jit?.isEager || !this.mayCompile) return false;
    if (!this.current.run) this.compile(this.current);
    const done = this.jit.runIfHot(this.stepLimit - this.steps);
    this.steps += done;
    return done > 0;
  }

  private compiledInterrupts(): readonly Interrupt[] {
    this.interrupts ??= this.isa.events().interrupts.map(({ condition, action }) => ({
      holds: this.compileCondition(condition),
      action: this.compileEvent(action),
    }));
    return this.interrupts;
  }

  private serveInterrupt(): void {
    this.event = "on interrupt";
    const slot = this.current;
    if (this.observer && !slot.run) slot.bank = this.bankAt?.(toBigInt(slot.address));
    for (const { holds, action } of this.compiledInterrupts()) {
      const isDue = holds();
      if (isDue) this.perform(action);
      if (isDue || this.stepLimit === 0) break;
    }
    if (this.current.address !== slot.address) this.observer?.(this.threadNumber, slot, this.current, "interrupt");
    this.event = undefined;
  }

  private compileEvent(routine: Routine): () => unknown {
    return this.compiler.action(specialise(routine, undefined, new Flow(this.flow, 0, "event")));
  }

  private compileCondition(routine: Routine): () => boolean {
    const flow = new Flow(this.flow, 0, "event");
    const holds = this.compiler.condition(specialise(routine, undefined, flow));
    if (!flow.switches) return holds;
    return () => {
      const result = holds();
      this.current = this.resumeAt(this.current.address);
      return result;
    };
  }

  private runEvent(name: string, routine: Routine | undefined): void {
    if (!routine) return;
    this.event = name;
    this.perform(this.compileEvent(routine));
    this.event = undefined;
  }

  private perform(action: () => unknown): void {
    const slot = this.current;
    this.following = slot;
    action();
    this.current = this.resumeAt(this.following.address);
    this.traceStep(slot);
  }

  private traceStep(slot: Slot): void {
    if (!this.trace || !this.writes) return;
    const writes = this.writes.take();
    if (typeof this.trace !== "function") {
      if (!this.event) this.trace.onInstruction(this.threadNumber, slot, writes);
      return;
    }
    const thread = this.threads.hasSpawned ? `[${this.threads.current.number}] ` : "";
    this.trace(thread + traceLine(slot, this.event, writes, this.isa.codeMemory));
  }

  private compile(slot: Slot): () => unknown {
    if (this.banked?.revive(slot) && slot.run) return slot.run;
    const run = this.instructionCompiler.compile(slot, this.mayCompile && !this.banked?.covers(slot));
    slot.bank = this.bankAt?.(toBigInt(slot.address));
    this.banked?.keep(slot);
    return run;
  }

  private dropCode(): void {
    this.code.clear();
    this.instructionCompiler.forgetClosures();
    this.banked?.clear();
    this.jit?.dropAll();
    this.interrupts = undefined;
    this.current = this.code.slotAt(this.current.address, this.current.mode, this.current.due);
  }

  private exit(status: number): void {
    this.exitStatus = status >>> 0;
    this.stepLimit = 0;
  }

  private stop(): void {
    this.threads.stop();
    if (this.threads.alive === 0) this.exitStatus = 0;
    if (this.event) this.steps++; // Or else events could spawn and stop threads for ever, within any step limit.
    this.stepLimit = 0;
  }

  private spawn(address: bigint): number {
    const { size, addressBits } = this.isa.codeMemory;
    this.stepLimit = Math.min(this.stepLimit, this.steps + 1); // Ends the slice, as threads now take turns.
    return address < size ? this.threads.spawn(toBits(address, addressBits)) : -1;
  }
}
