// The simulator of every described processor. docs/reference/simulator.md says what the guest sees.
//
// A run is cut into slices, each of which ends where something is due: a line to raise, another thread's turn, the step
// limit. All of these depend on the instruction count alone, so it makes no difference how a caller divides a run.
import { addressIndexOf } from "../elf/address-index.ts";
import type { Executable } from "../elf/model.ts";
import type { Isa } from "../isa/model.ts";
import { inBank, showBanked } from "../machine/banked-address.ts";
import { MAX_SLICE, MachineFault, type RunResult } from "../machine/result.ts";
import { hexBits } from "../support/bytes.ts";
import { printable } from "../support/diagnostics.ts";
import { InterruptLines, type InterruptRequest } from "./devices/interrupt-lines.ts";
import { checkBanks, checkRunnable, checkTarget, describeSource, loadSections } from "./load-executable.ts";
import { DebugTrap, Processor, type ProcessorOptions, type Trace } from "./processor.ts";
import { banksOf, type ProgramBanks } from "./program-banks.ts";
import { toBigInt } from "./state/bits.ts";
import { QUANTUM } from "./state/threads.ts";
import { showInstruction } from "./trace.ts";

export interface IsaMachineOptions extends ProcessorOptions {
  /** The executable's name in messages. */
  readonly path: string;
  readonly interrupts?: readonly InterruptRequest[];
}

export class IsaMachine {
  readonly processor: Processor;
  /** What has ended the run, if a fault has. */
  fault: MachineFault | undefined;
  readonly banks: ProgramBanks;
  private readonly lines: InterruptLines;
  private isReset = false;
  private ending: RunResult | undefined;

  constructor(
    private readonly isa: Isa,
    private readonly executable: Executable,
    { path, interrupts = [], ...options }: IsaMachineOptions,
  ) {
    checkRunnable(isa, path);
    checkTarget(isa, executable, path);
    checkBanks(isa, executable, path);
    this.banks = banksOf(isa, executable);
    this.lines = new InterruptLines(interrupts);
    this.processor = new Processor(isa, executable.entry, this.lines, options);
    loadSections(executable, this.processor.memories, path);
    this.processor.windows.open();
    if (this.banks.isBanked) this.processor.bankAt = (address) => this.banks.mappedAt(address, this.processor.windows);
  }

  /** The instructions that all threads have executed. One that causes a machine fault does not count. */
  get instructions(): number {
    return this.processor.instructions;
  }

  /** How many of the instructions ran as compiled code. */
  get compiledInstructions(): number {
    return this.processor.jit?.executed ?? 0;
  }

  /** The instruction that runs next, or the one that faulted. */
  get pc(): bigint {
    return toBigInt(this.processor.current.address);
  }

  /** An address of code, with the bank that is mapped in there now. */
  banked(address: bigint): bigint {
    return inBank(address, this.processor.bankAt?.(address));
  }

  /** A run stops before the instruction at any of these addresses. The next run starts by executing it. */
  setBreakpoints(addresses: readonly bigint[]): void {
    this.processor.setBreakpoints(addresses);
  }

  /** A register's bits, as an unsigned number. */
  register(name: string, index = 0, thread = 0): bigint {
    const register = this.isa.registers.find((each) => each.name === name);
    if (!register || !Number.isInteger(index) || index < 0 || index >= (register.count ?? 1)) {
      throw new RangeError(`there is no register ${name}[${index}]`);
    }
    return this.processor.threads.read(register, index, thread);
  }

  /** Reads any number of units, joined in the memory's byte order. */
  readMemory(memoryName: string, address: bigint | number, units: number): bigint {
    const memory = this.processor.memories.find(({ space }) => space.name === memoryName);
    if (!memory) throw new RangeError(`there is no memory '${memoryName}'`);
    return memory.read(BigInt(address), units);
  }

  /** Runs at most `maxSteps` further instructions. After an exit or a fault, it gives that result again. */
  run(maxSteps: number, trace?: Trace): RunResult {
    try {
      this.ending ??= this.runUntil(this.instructions + Math.floor(maxSteps), trace);
    } catch (error) {
      if (error instanceof MachineFault) {
        this.fault = error;
        this.ending = this.describeFault(error);
      } else if (!(error instanceof DebugTrap)) {
        throw error;
      }
    } finally {
      this.processor.io.output.flush();
    }
    return this.ending ?? { kind: this.processor.isAtBreakpoint ? "breakpoint" : "limit" };
  }

  /** Takes the interrupts and events that are due, so that `pc` is the instruction that really runs next. */
  pause(): RunResult {
    this.processor.isPausing = true;
    while (!this.ending && !this.processor.isAtBreakpoint) this.run(1);
    this.processor.isPausing = false;
    return this.ending ?? { kind: "breakpoint" };
  }

  private runUntil(limit: number, trace: Trace | undefined): RunResult | undefined {
    const { processor } = this;
    const { threads } = processor;
    processor.setTrace(trace);
    if (!this.isReset) {
      this.isReset = true;
      this.lines.advanceTo(0);
      processor.reset();
      if (threads.current.state === "stopped" && threads.alive > 0) processor.passTurn();
    }
    while (processor.exitStatus === undefined && processor.instructions < limit) {
      const start = processor.instructions;
      const turn = threads.alive > 1 ? QUANTUM - (start % QUANTUM) : MAX_SLICE;
      processor.run(Math.min(limit - start, this.lines.advanceTo(start) - start, turn) | 0);
      if (processor.isAtBreakpoint) return undefined;
      const isTurnOver = threads.current.state === "stopped" || processor.instructions % QUANTUM === 0;
      if (isTurnOver && processor.exitStatus === undefined) processor.passTurn();
    }
    return processor.exitStatus === undefined ? undefined : { kind: "exit", status: processor.exitStatus };
  }

  private describeFault(fault: MachineFault): RunResult {
    const { current, event, threads } = this.processor;
    const { codeMemory } = this.isa;
    const what = event ?? showInstruction(this.processor.code.asItIs(current), codeMemory);
    const pc = current.run && !event ? inBank(this.pc, current.bank) : this.banked(this.pc);
    const address = showBanked(pc, (each) => hexBits(each, codeMemory.addressBits));
    const place = `at ${address}${describeSource(this.banks.find(pc), this.pc)}`;
    const thread = threads.hasSpawned ? `, thread ${threads.current.number}` : "";
    const message = printable(`${what ? `'${what}' ` : ""}${place}${thread}: ${fault.message}`);
    const notes = addressIndexOf(this.executable).lineProblem?.diagnostics.map((problem) => problem.message);
    return { kind: "fault", message, address: Number(this.pc), ...(notes && { notes }) };
  }
}
