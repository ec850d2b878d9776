// A described processor under the debugger.

import type {
  Debuggee,
  DebuggeeFactory,
  Frame,
  GuestEnvironment,
  GuestThread,
  LineStart,
  MemoryView,
  Scope,
} from "../../../debug/debuggee.ts";
import { commandError } from "../../../debug/values.ts";
import type { Executable } from "../../../elf/model.ts";
import { markedMode } from "../../../isa/decoding.ts";
import type { Isa, Memory } from "../../../isa/model.ts";
import { bankOf, inBank, withoutBank } from "../../../machine/banked-address.ts";
import type { RunResult } from "../../../machine/result.ts";
import type { CodeCache } from "../../../sim/interpreter/code-cache.ts";
import { nameAddress } from "../../../sim/load-executable.ts";
import { IsaMachine, type IsaMachineOptions } from "../../../sim/machine.ts";
import { CallTracker } from "../../../sim/observe/calls.ts";
import { banksOf } from "../../../sim/program-banks.ts";
import { toBigInt } from "../../../sim/state/bits.ts";
import { showInstruction } from "../../../sim/trace.ts";
import { getOrCreate, once } from "../../../support/maps.ts";
import { firstIndexWhere } from "../../../support/search.ts";
import { didYouMean } from "../../../support/suggest.ts";
import { bankReader } from "./bank-reader.ts";
import { DescribedGdbTarget } from "./gdb-target.ts";
import { type GdbView, gdbViewOf } from "./gdb-view.ts";
import { lineStartsIn } from "./line-starts.ts";
import { findRegisterNames } from "./register-names.ts";
import { MachineScope, type Names } from "./scope.ts";

/** What all machines of one session share. */
interface ProgramInfo extends Names {
  /** Undefined unless the name is a label. */
  readonly memoryOf: (name: string) => Memory | undefined;
  readonly gdbView: () => GdbView;
  readonly lineStarts: () => readonly LineStart[];
  readonly placeOf: (address: bigint) => Pick<Frame, "name" | "file" | "line">;
  /** The decoder mode that the code was assembled for, if the file says. */
  readonly modeAt: (address: bigint) => number | undefined;
  readonly readerOf: (bank: number) => CodeCache;
}

export function startDescribed(
  isa: Isa,
  executable: Executable,
  options: Omit<IsaMachineOptions, keyof GuestEnvironment>,
): DebuggeeFactory {
  const named = executable.symbols.filter(({ type, section }) => type !== "section" && section !== "undefined");
  const globalLast = named.toSorted((a, b) => Number(a.binding !== "local") - Number(b.binding !== "local"));
  const places = new Map<bigint, ReturnType<ProgramInfo["placeOf"]>>();
  const marks = [...named, ...(executable.mappingSymbols ?? [])]
    .filter(({ name }) => markedMode(isa, name) !== undefined)
    .sort((a, b) => Number(a.value - b.value));
  const banks = banksOf(isa, executable);
  const program: ProgramInfo = {
    isa,
    readerOf: bankReader(isa, executable),
    modeAt: (address) => {
      const after = firstIndexWhere(marks.length, (at) => marks[at].value > address);
      return markedMode(isa, marks[after - 1]?.name ?? "");
    },
    registers: once(() => findRegisterNames(isa)),
    gdbView: once(() => gdbViewOf(isa, program.registers)),
    symbols: new Map(globalLast.map((symbol) => [symbol.name, symbol])),
    memoryOf: (name) => {
      const section = program.symbols.get(name)?.section;
      return typeof section === "number" ? isa.memories[executable.sections[section].memory] : undefined;
    },
    lineStarts: once(() =>
      executable.sections.flatMap(({ memory, kind }, index) => {
        const starts = memory === 0 && kind === "code" ? lineStartsIn(executable, index) : [];
        return starts.map((start) => ({ ...start, address: banks.banked(index, start.address) }));
      }),
    ),
    placeOf: (address) =>
      getOrCreate(places, address, () => {
        const { symbol, statement } = banks.find(address);
        return {
          name: symbol ? nameAddress(symbol, withoutBank(address)) : "",
          file: statement?.file,
          line: statement?.line,
        };
      }),
  };
  return (environment) =>
    new DescribedDebuggee(new IsaMachine(isa, executable, { ...options, ...environment }), program);
}

class DescribedDebuggee implements Debuggee {
  readonly memories: readonly MemoryView[];
  readonly gdb = once(() => {
    const { isa, gdbView } = this.program;
    return new DescribedGdbTarget(this.machine, isa.codeMemory, gdbView());
  });
  private calls: CallTracker | undefined;

  constructor(
    private readonly machine: IsaMachine,
    private readonly program: ProgramInfo,
  ) {
    const { dataMemory, memories } = program.isa;
    this.memories = [...new Set([dataMemory, ...memories])].map(({ name, unitBits }) => {
      return { name, cellBits: unitBits, stride: 1 };
    });
  }

  get instructions(): number {
    return this.machine.instructions;
  }

  get pc(): bigint {
    return this.machine.pc;
  }

  get bankedPc(): bigint {
    return this.machine.banked(this.pc);
  }

  get thread(): number {
    return this.machine.processor.threadNumber;
  }

  get isAtTrap(): boolean {
    return this.machine.processor.isAtTrap;
  }

  run(steps: number): RunResult {
    this.machine.run(steps);
    return this.machine.pause();
  }

  setBreakpoints(addresses: readonly bigint[]): void {
    this.machine.setBreakpoints(addresses.map(withoutBank));
  }

  traceCalls(isOn: boolean): void {
    this.calls = isOn ? new CallTracker() : undefined;
    this.machine.processor.observer = this.calls?.observe;
  }

  threads(): GuestThread[] {
    return this.machine.processor.threads.all
      .filter(({ number, state }) => state !== "stopped" || number === this.thread)
      .map(({ number, state }) => ({ number, name: `thread ${number}`, state }));
  }

  *frames(thread: number): Iterable<Frame> {
    const { placeOf } = this.program;
    const calls = this.calls?.callsOf(thread) ?? [];
    const address = this.machine.banked(this.machine.processor.pcOf(thread));
    yield { ...placeOf(address), address, level: calls.length };
    for (let level = calls.length - 1; level >= 0; level--) {
      const { site, bank, returnAddress } = calls[level];
      yield { ...placeOf(inBank(toBigInt(site), bank)), address: inBank(toBigInt(returnAddress), bank), level };
    }
  }

  scope(thread: number): Scope {
    const { processor } = this.machine;
    if (!processor.threads.all[thread]) throw commandError(`there is no thread ${thread}`);
    return new MachineScope(processor, this.program, thread);
  }

  lineStarts(): readonly LineStart[] {
    return this.program.lineStarts();
  }

  addressesOf(name: string): bigint[] {
    const { symbols } = this.program;
    const symbol = symbols.get(name);
    if (!symbol) throw commandError(`there is no label '${name}'${didYouMean(name, symbols.keys())}`);
    const memory = this.program.memoryOf(name);
    if (memory && memory !== this.program.isa.codeMemory) {
      throw commandError(`'${name}' lies in '${memory.name}', which holds no code; 'watch' stops when data changes`);
    }
    const { section, value } = symbol;
    return [typeof section === "number" ? this.machine.banks.banked(section, value) : value];
  }

  memoryOf(name: string): MemoryView | undefined {
    const memory = this.program.memoryOf(name);
    return this.memories.find((view) => view.name === memory?.name);
  }

  instructionAt(banked: bigint) {
    const { banks } = this.machine;
    const [address, bank] = [withoutBank(banked), bankOf(banked)];
    if (bank !== undefined && !banks.canHold(bank, address)) return undefined;
    const { codeMemory } = this.program.isa;
    if (address < 0n || address >= codeMemory.size) return undefined;
    const { code, current } = this.machine.processor;
    const reader = bank === undefined || banked === this.machine.banked(address) ? code : this.program.readerOf(bank);
    const marked = address === this.pc ? undefined : this.program.modeAt(address);
    const fetched = reader.peek(address, marked ?? current.mode);
    const text = showInstruction({ address, fetched }, codeMemory);
    const end = address + BigInt(fetched.units.length);
    const next = bank !== undefined && banks.canHold(bank, end) ? inBank(end, bank) : end;
    return { text: text ?? "(no instruction)", next, isData: !text };
  }
}
