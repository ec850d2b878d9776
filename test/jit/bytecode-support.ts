// Small programs for the bytecode machine, written as lines of assembly, and the comparison of its engines.
import { CodeWriter, u16 } from "../../src/bytecode/link/code-writer.ts";
import { BytecodeMachine } from "../../src/bytecode/machine/machine.ts";
import { type BytecodeProgram, ClassFlag, NO_CLASS } from "../../src/bytecode/model/bytecode-program.ts";
import { opcodeNamed } from "../../src/bytecode/model/opcodes.ts";
import { SERVICES } from "../../src/bytecode/model/services.ts";
import { BothEngines } from "../support/engines.ts";

/** B, C and D extend A, and all four implement I. The arrays of primitives lie between I and `ArrayOfA`. */
export const Class = { Object: 0, A: 1, B: 2, C: 3, D: 4, I: 5, ArrayOfA: 14, ArrayOfB: 15, MatrixOfLongs: 16 };
/** An instance, and the static fields, have a handle in word 0 and numbers in the others. */
export const OBJECT_WORDS = 4;
/** The handle of an A in the image. */
export const CONSTANT_OBJECT = 2;

export interface Method {
  readonly argumentWords?: number;
  readonly maxLocals?: number;
  /** Instructions and `label:`, parted by `;`. A switch lists its default, and then each key and label. */
  readonly code: string;
  /** The labels of each range that catches everything, and of its handler. */
  readonly handlers?: readonly (readonly [start: string, end: string, target: string])[];
}

export interface Methods {
  /** The only virtual method of A, B, C and D. Classes that are given the same object share its code. */
  readonly virtual?: readonly Method[];
  /** `invokestatic` takes their names. The program runs `main`. */
  readonly statics: Readonly<Record<string, Method>>;
  readonly pool?: readonly number[];
}

const MAX_STACK = 40;
const BOOT = { code: "invokestatic main; end: goto end" };
const FAULT = { code: `ldc_string ${CONSTANT_OBJECT}; athrow` };

function assemble({ code, handlers = [] }: Method, names: readonly string[]) {
  const lines = code.split(/;|(?<=:)/).flatMap((line) => (line.trim() ? [line.trim().split(/\s+/)] : []));
  const labels = lines.flatMap(([word]) => (word.endsWith(":") ? [word.slice(0, -1)] : []));
  const out = new CodeWriter();
  for (const [word, ...operands] of lines) {
    const [first, second] = operands.map(Number);
    const layout = word.endsWith(":") || word === "switch" ? word : opcodeNamed(word).layout;
    const targets = operands.map((name) => labels.indexOf(name));
    if (word.endsWith(":")) out.markNext();
    else if (word === "switch") {
      const keys = operands.filter((_, at) => at % 2 === 1).map(Number);
      const [otherwise, ...cases] = targets.filter((_, at) => at % 2 === 0);
      out.switch(keys, cases, otherwise);
    } else if (layout === "branch") out.jump(word, targets[0]);
    else if (layout === "local" || layout === "increment") out.emitLocal(word, first, second);
    else if (word === "invokestatic") out.emit(word, u16(names.indexOf(operands[0])));
    else if (word === "service") out.emit(word, [SERVICES.findIndex(([name]) => name === operands[0])]);
    else if (layout === "multiArray") out.emit(word, [...u16(first), second]);
    else if (layout === "virtualCall") out.emit(word, u16(first << 10));
    else if (layout === "interfaceCall") out.emit(word, [...u16(first << 10), 0, 0]);
    else out.emit(word, layout === "none" ? [] : layout.endsWith("8") ? [first & 0xff] : u16(first));
  }
  const { bytes, positions } = out.finish([]);
  const ranges = handlers.map((handler) => handler.map((name) => positions[labels.indexOf(name)]));
  return { bytes, handlers: ranges.map(([start, end, target]) => ({ start, end, target, catchType: 0 })) };
}

export function programOf({ virtual = [], statics, pool = [] }: Methods, runtimeVersion?: number): BytecodeProgram {
  const all: Method[] = [BOOT, ...virtual, FAULT, ...Object.values(statics)];
  const names = ["boot", ...virtual.map((_, index) => `virtual${index}`), "fault", ...Object.keys(statics)];
  const code: number[] = [];
  const handlers = [];
  const entries = new Map(
    [...new Set(all)].map((method) => {
      const { argumentWords = 0, maxLocals = argumentWords } = method;
      const assembled = assemble(method, names);
      const place = { codeOffset: code.length, codeLength: assembled.bytes.length, firstHandler: handlers.length };
      code.push(...assembled.bytes);
      handlers.push(...assembled.handlers);
      const handlerCount = assembled.handlers.length;
      return [method, { flags: 0, argumentWords, maxLocals, maxStack: MAX_STACK, handlerCount, ...place }];
    }),
  );
  const plain = { flags: 0, size: 0, superclass: 0, implemented: 0, interfaceRow: 0, firstMethod: 0 };
  const arrayOf = (size: number, flags = 0) => ({ ...plain, flags: flags | ClassFlag.array, size, interfaceRow: 1 });
  const instances = [Class.A, Class.B, Class.C, Class.D].map((index) => {
    return {
      ...plain,
      size: OBJECT_WORDS,
      superclass: index === Class.A ? 0 : Class.A,
      implemented: 1,
      firstMethod: index,
    };
  });
  const primitives = Array.from({ length: 8 }, (_, type) => arrayOf(type, ClassFlag.primitiveElements));
  return {
    classes: [
      plain,
      ...instances,
      plain,
      ...primitives,
      arrayOf(Class.A),
      arrayOf(Class.B),
      { ...primitives[7], interfaceRow: 2 },
    ],
    firstInterface: Class.I,
    firstArray: Class.I + 1,
    methods: all.map((method) => entries.get(method)),
    firstStaticMethod: 1 + virtual.length,
    mainMethod: names.indexOf("main"),
    threadMethod: 0,
    faultMethod: names.indexOf("fault"),
    handlers,
    implementedInterfaces: [[], [Class.I]],
    interfaceTable: [0],
    constantPool: Int32Array.from(pool),
    code: Uint8Array.from(code),
    objects: [
      { classIndex: NO_CLASS, words: new Int32Array(0) },
      { classIndex: Class.Object, words: new Int32Array(OBJECT_WORDS) },
      { classIndex: Class.A, words: new Int32Array(OBJECT_WORDS) },
    ],
    references: { statics: [0], classes: [[], ...instances.map(() => [0])] },
    runtimeVersion,
  };
}

function bytecodeState({ processor: { platform }, statistics }) {
  const { scheduler, devices, guard, words, memory, heap } = platform;
  const threadState = ({ number, method, address, frame, top, stack, wait }) => ({
    ...{ number, method, address, frame, top, room: stack.room, isWaiting: wait !== undefined },
    words: stack.words.slice(0, top),
    // Whether null is marked as a handle makes no difference.
    flags: stack.handleFlags.map((flag, at) => (at < top && stack.words[at] === 0 ? 0 : flag)),
  });
  const { table, immortals } = heap.jitLayout;
  return {
    current: platform.thread.number,
    threads: [...scheduler.threads].map(threadState),
    latches: Object.fromEntries(devices.state.latches),
    guard,
    statistics,
    imageAndHandles: words.subarray(0, table + 4 * (immortals + statistics.peakHandles)),
    heap: words.subarray(memory.heapAddress / 4, (memory.heapAddress + statistics.peakHeapBytes) / 4),
  };
}

export function bothBytecode(program: BytecodeProgram, { hotAfter = 2, ...options } = {}) {
  const start = (engine) => {
    const events = [];
    const host = {
      writeOutput: (bytes) => events.push(`out ${Buffer.from(bytes)}`),
      writeError: (bytes) => events.push(`err ${Buffer.from(bytes)}`),
      readInput: () => -1,
      wallMillis: () => 0n,
    };
    return { machine: new BytecodeMachine(program, { path: "a.axt", args: [], host, ...options, ...engine }), events };
  };
  return new BothEngines(start, bytecodeState, hotAfter);
}
