// The simulator of bytecode processors: functional and precise. docs/processors/axt.md describes it.
import defaults from "../../generated/doja-config.json";
import type { DebugData } from "../../java/debug-info/debug-data.ts";
import { SourceMap } from "../../java/debug-info/source-map.ts";
import { HardwareException } from "../../java/machine/faults.ts";
import { type MachineLimits, withHeap } from "../../java/machine/limits.ts";
import { type Cpu, JavaMachine } from "../../java/machine/simulator/java-machine.ts";
import { Platform, type PlatformOptions } from "../../java/machine/simulator/platform.ts";
import { ThreadStack } from "../../java/machine/threads/thread-stack.ts";
import type { EngineOptions } from "../../machine/engine.ts";
import { SLICE_STEPS } from "../../machine/result.ts";
import { hex } from "../../support/bytes.ts";
import { type BytecodeProgram, codeStarts } from "../model/bytecode-program.ts";
import type { HostMethods } from "../model/host-methods.ts";
import { formatInstruction, type Instruction } from "../model/instructions.ts";
import { OPCODES } from "../model/opcodes.ts";
import type { FrameContents, Observer, Position, Step } from "../model/steps.ts";
import { ClassTables } from "./core/class-tables.ts";
import { DecodedCode } from "./core/decoded-code.ts";
import { HotSpots } from "./core/hot-spots.ts";
import { Operations } from "./core/operations.ts";
import { BytecodeThread } from "./core/thread.ts";
import { initialMemory } from "./initial-memory.ts";
import { Interpreter } from "./interpreter.ts";
import { HOT_AFTER, NEVER, suitsJit, Tiers } from "./tiers.ts";

/** Those of DOJA's default configuration, so that a program has the same room on both machines. */
const DEFAULT_LIMITS: MachineLimits = defaults.machine;

const INSTRUCTION_COLUMNS = 30;
const TRACED_WORDS = 4;

export interface BytecodeOptions extends PlatformOptions, Pick<EngineOptions, "engine" | "hotAfter"> {
  readonly heapBytes?: number;
  readonly debug?: DebugData;
  readonly hostMethods?: HostMethods;
  /** Sees every bytecode that runs, so nothing is compiled. */
  readonly observer?: Observer;
}

export function sourceMapOf(program: BytecodeProgram, debug: DebugData): SourceMap {
  return new SourceMap(debug, { starts: codeStarts(program), end: program.code.length, unitBytes: 1 });
}

export class BytecodeMachine extends JavaMachine<BytecodeThread, BytecodeCpu> {
  constructor(program: BytecodeProgram, options: BytecodeOptions) {
    super(new BytecodeCpu(program, options));
  }

  /** A run stops before the instruction at any of these addresses. The next run starts by executing it. */
  setBreakpoints(addresses: readonly number[]): void {
    this.processor.setBreakpoints(addresses);
  }

  /** How many of the instructions ran as compiled code. */
  get compiledInstructions(): number {
    return this.processor.tiers.compiledInstructions;
  }

  get frame(): FrameContents {
    return this.processor.platform.thread.frameContents();
  }
}

class BytecodeCpu implements Cpu<BytecodeThread> {
  readonly platform: Platform<BytecodeThread>;
  readonly tiers: Tiers;
  private readonly code: DecodedCode;
  private readonly operations: Operations;
  private readonly interpreter: Interpreter;
  private readonly observer: Observer | undefined;
  private readonly locate: Step["locate"] = (handle, offset) => this.platform.heap.field(handle, offset, 1);

  constructor(
    private readonly program: BytecodeProgram,
    options: BytecodeOptions,
  ) {
    const { debug, hostMethods = new Map(), hotAfter = HOT_AFTER } = options;
    const tables = new ClassTables(program);
    this.platform = new Platform(
      {
        ...initialMemory(program, tables),
        limits: withHeap(DEFAULT_LIMITS, options.heapBytes),
        sources: debug && sourceMapOf(program, debug),
        hasJit: options.engine !== "interp" && !options.observer && suitsJit(program),
        createThread: (number, stack) => new BytecodeThread(number, new ThreadStack(stack), program.methods),
      },
      options,
    );
    const { heap, words: memory } = this.platform;
    this.code = new DecodedCode(program, heap);
    this.operations = new Operations(program, tables, this.platform, hostMethods);
    const highWord = program.runtimeVersion === undefined ? 1 : 0;
    const marksHandles = program.runtimeVersion !== undefined;
    const hotSpots = new HotSpots(program.code.length, this.platform.memory.arena ? hotAfter : NEVER);
    const parts = { highWord, marksHandles, code: this.code, tables, operations: this.operations, hotSpots };
    this.interpreter = new Interpreter({ ...parts, memory, heap });
    this.tiers = new Tiers({ ...parts, program, platform: this.platform, hostMethods });
    this.observer = options.observer;
  }

  get instructions(): number {
    return this.interpreter.instructions;
  }

  get isAtBreakpoint(): boolean {
    return this.interpreter.isAtBreakpoint;
  }

  setBreakpoints(addresses: readonly number[]): void {
    this.code.setBreakpoints(addresses);
    this.tiers.dropCode();
    this.interpreter.isAtBreakpoint &&= addresses.includes(this.platform.thread.address);
  }

  run(steps: number): HardwareException | undefined {
    if (this.isAtBreakpoint) return this.passBreakpoint();
    return this.observer ? this.runObserved(this.observer) : this.execute(steps);
  }

  private passBreakpoint(): HardwareException | undefined {
    const { address } = this.platform.thread;
    this.interpreter.isAtBreakpoint = false;
    this.code.removeBreakpoint(address);
    try {
      return this.run(1);
    } finally {
      this.code.insertBreakpoint(address);
    }
  }

  private runObserved(observer: Observer): HardwareException | undefined {
    const { thread } = this.platform;
    const before = positionOf(thread);
    const instruction = this.code.instructionAt(before.address, before.method);
    const operands = [thread.stackWord(0), thread.stackWord(1), thread.stackWord(2), thread.stackWord(3)] as const;
    const count = this.instructions;
    const exception = this.execute(1);
    if (this.instructions > count) {
      const hasFaulted = exception !== undefined;
      const after = positionOf(thread);
      observer({ thread: thread.number, instruction, before, after, operands, hasFaulted, locate: this.locate });
    }
    return exception;
  }

  private execute(steps: number): HardwareException | undefined {
    const { thread, scheduler } = this.platform;
    const { interpreter } = this;
    const end = Math.min(this.instructions + steps, scheduler.dispatcher.due);
    try {
      interpreter.execute(thread, Math.min(end - this.instructions, SLICE_STEPS) | 0);
      const { hotSpot, instructions } = interpreter;
      if (hotSpot && instructions < end) {
        interpreter.instructions += this.tiers.run(thread, hotSpot === "call", end - instructions, instructions);
      }
      return undefined;
    } catch (error) {
      if (!(error instanceof HardwareException)) throw error;
      this.operations.raise(thread, error);
      interpreter.instructions++;
      return error;
    }
  }

  instructionAt(address: number, method: number): Instruction {
    return this.code.instructionAt(address, method);
  }

  runTraced(): string {
    const { thread } = this.platform;
    const { address, method } = thread;
    const text = formatInstruction(this.code.instructionAt(address, method), (target) => hex(target, 6));
    const exception = this.run(1);
    const shown = Math.max(Math.min(thread.stackDepth, TRACED_WORDS), 0);
    const words = Array.from({ length: shown }, (_, index) => thread.top - shown + index).map(
      (at) => `${thread.stack.handleFlags[at] ? "#" : ""}${thread.stack.words[at]}`,
    );
    const effect = exception ? `! ${exception.name}` : `[${thread.stackDepth > shown ? "… " : ""}${words.join(" ")}]`;
    return `${hex(address, 6)}  ${text.padEnd(INSTRUCTION_COLUMNS)} ${effect}`;
  }

  describePosition() {
    const { address } = this.platform.thread;
    return { address, mnemonic: OPCODES[this.program.code[address]]?.mnemonic };
  }
}

function positionOf({ method, address, frame, stackDepth }: BytecodeThread): Position {
  return { method, address, frame, stackDepth };
}
