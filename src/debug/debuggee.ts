// What the debugger needs of a machine. Between runs, a machine is stopped before the instruction that it will run next.
import type { GuestFolder, MachineHost } from "../machine/host.ts";
import type { RunResult } from "../machine/result.ts";
import type { GdbTarget } from "./gdb-target.ts";

/** Integers, truth values and object handles are bigints, and floats are numbers. */
export type Scalar = bigint | number;

export interface Value {
  readonly text: string;
  readonly type?: string;
  readonly scalar?: Scalar;
  /** The characters of a string. */
  readonly string?: string;
  readonly isReference?: boolean;
  /** An expression that names the same place from any frame. */
  readonly path?: string;
  /** The number of elements of an array. */
  readonly length?: number;
  readonly element?: (index: bigint, count?: bigint) => Value;
  readonly members?: () => readonly Variable[];
  readonly assign?: (value: Value) => void;
}

export interface Variable {
  readonly name: string;
  readonly value: Value;
}

export const GROUPS = ["locals", "statics", "registers", "flight"] as const;
export type GroupName = (typeof GROUPS)[number];

export interface Scope {
  /** Finds a variable, register, symbol or class. The name may be qualified with dots. */
  lookUp(name: string): Value | undefined;
  /** Lists of variables, for the groups that this machine has. */
  readonly groups: Partial<Record<GroupName, () => readonly Variable[]>>;
}

export interface SourceLine {
  readonly file?: string;
  readonly line?: number;
  /** Steps by line pass through library code, unless they start there. */
  readonly isLibrary?: boolean;
  /** The address of the compiled method that holds this code, and so its exception handlers. Only for Java. */
  readonly routine?: bigint;
}

export interface Frame extends SourceLine {
  /** The address at which the frame resumes. */
  readonly address: bigint;
  readonly name: string;
  /** Greater in a callee than in its caller, and constant while the frame lives. */
  readonly level: number;
  /** Left out of backtraces, unless it is the innermost. */
  readonly isHidden?: boolean;
  /** True for a call that was inlined into the next frame out. */
  readonly isInlined?: boolean;
}

export interface LineStart extends SourceLine {
  readonly address: bigint;
  readonly file: string;
  readonly line: number;
}

export interface GuestThread {
  readonly number: number;
  readonly name: string;
  readonly state: string;
}

export interface MemoryView {
  readonly name: string;
  readonly cellBits: number;
  /** The distance between the addresses of two cells. */
  readonly stride: number;
}

export interface ShownInstruction {
  readonly text: string;
  readonly next: bigint;
  /** The memory there holds something that does not decode. */
  readonly isData?: boolean;
}

export interface Debuggee {
  readonly instructions: number;
  /** The program counter of the thread that runs next. */
  readonly pc: bigint;
  /**
   * The same with the bank that is mapped in there, on a machine that has banks. The addresses of frames, lines and
   * labels then have their banks too (see machine/banked-address.ts). One without a bank stands for all.
   */
  readonly bankedPc?: bigint;
  readonly thread: number;
  /** The data memory comes first. A scope gives each memory by its name, as a value whose elements are its cells. */
  readonly memories: readonly MemoryView[];
  /** True if the run has stopped for a breakpoint instruction of the program's own. The next run passes over it. */
  readonly isAtTrap: boolean;
  /** Stops early at a breakpoint, unless that is on the first instruction to run. */
  run(steps: number): RunResult;
  setBreakpoints(addresses: readonly bigint[]): void;
  threads(): readonly GuestThread[];
  /** Innermost first. There is at least one, unless the thread has ended. */
  frames(thread: number): Iterable<Frame>;
  scope(thread: number, frameIndex: number): Scope;
  lineStarts(): readonly LineStart[];
  /** The address of a label, or those of the methods of that name. Throws an `InputError` if there is none. */
  addressesOf(name: string): readonly bigint[];
  /** The memory that a label lies in, on a machine that has several. */
  memoryOf?(name: string): MemoryView | undefined;
  /** Undefined where no instruction starts. */
  instructionAt(address: bigint): ShownInstruction | undefined;
  /**
   * Starts or stops following calls, on a machine whose frames are known only by watching each instruction.
   * Both forget the calls seen so far.
   */
  traceCalls?(isOn: boolean): void;
  /** Always gives the same object. Throws a `UsageError` if GDB cannot work with this processor. */
  gdb?(): GdbTarget;
}

/** All that a program can reach outside its machine. */
export interface GuestEnvironment {
  readonly host: MachineHost;
  readonly files?: GuestFolder;
}

/** Makes a new machine. Given the same answers by their environments, all machines that it makes run alike. */
export type DebuggeeFactory = (environment: GuestEnvironment) => Debuggee;

/** Whether the instruction that runs next is at one of these addresses, and in its bank. */
export function isAtAny(debuggee: Debuggee, addresses: ReadonlySet<bigint>): boolean {
  return addresses.has(debuggee.pc) || (addresses.size > 0 && addresses.has(debuggee.bankedPc ?? debuggee.pc));
}

/** Index 0 is the innermost frame. Only the frames up to it are worked out. */
export function frameAt<Item>(frames: Iterable<Item>, index: number): Item | undefined {
  let left = index;
  for (const frame of frames) if (left-- === 0) return frame;
  return undefined;
}
