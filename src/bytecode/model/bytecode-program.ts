// A program as the bytecode machine runs it. It has the tables of an AXT image.
import { classOfDescriptor } from "../../java/classfile/descriptor.ts";

/** The class index of the null handle. */
export const NO_CLASS = 0xffff;
/** Object, which as a catch type catches everything. */
export const OBJECT_CLASS = 0;

export const ClassFlag = { array: 1, primitiveElements: 2 } as const;

/** The descriptors of the primitive types, by type code. Their arrays are the first array classes, in this order. */
export const PRIMITIVE_TYPES = "ZCFDBSIJ";

export interface ClassEntry {
  readonly flags: number;
  /** The words of an instance. For an array: the type code or class index of its innermost elements. */
  readonly size: number;
  readonly superclass: number;
  /** An index of `implementedInterfaces`. */
  readonly implemented: number;
  /** Where the class's row starts in `interfaceTable`. For an array: its dimensions. */
  readonly interfaceRow: number;
  /** Where the class's table starts in `methods`. */
  readonly firstMethod: number;
}

/** The fields of an array class that describe its elements. `indexOf` gives the index of a class. */
export function arrayClassFields(name: string, indexOf: (className: string) => number) {
  const dimensions = name.lastIndexOf("[") + 1;
  const element = classOfDescriptor(name.slice(dimensions));
  return {
    flags: ClassFlag.array | (element === undefined ? ClassFlag.primitiveElements : 0),
    size: element === undefined ? PRIMITIVE_TYPES.indexOf(name[dimensions]) : indexOf(element),
    superclass: OBJECT_CLASS,
    interfaceRow: dimensions,
  };
}

/** A method has an entry in each table that holds it. Its entries share their code. */
export interface MethodEntry {
  readonly flags: number;
  /** The receiver counts too. */
  readonly argumentWords: number;
  readonly maxStack: number;
  /** The arguments count too. */
  readonly maxLocals: number;
  readonly handlerCount: number;
  readonly firstHandler: number;
  readonly codeLength: number;
  readonly codeOffset: number;
}

/** Positions count from the start of the method. */
export interface HandlerEntry {
  readonly start: number;
  /** Exclusive. */
  readonly end: number;
  readonly target: number;
  readonly catchType: number;
}

/** Each field or element takes a word. A long or double takes two: low word first, but high first under our runtime. */
export interface InitialObject {
  readonly classIndex: number;
  readonly words: Int32Array;
}

export interface BytecodeProgram {
  /** Classes, then interfaces, then arrays. */
  readonly classes: readonly ClassEntry[];
  readonly firstInterface: number;
  readonly firstArray: number;
  /** Entry 0 is the boot code, where every thread starts. A jump to itself there ends the run. */
  readonly methods: readonly MethodEntry[];
  /** Instance methods lie below this, so a direct call of one of them checks its receiver. */
  readonly firstStaticMethod: number;
  readonly mainMethod: number;
  readonly threadMethod: number;
  /** Called, without arguments, as if by an instruction that causes a hardware exception. 0 if there is none. */
  readonly faultMethod: number;
  readonly handlers: readonly HandlerEntry[];
  /** Sets of interfaces, each by its class index. */
  readonly implementedInterfaces: readonly (readonly number[])[];
  /** Where the methods of an interface start in a class's table. */
  readonly interfaceTable: readonly number[];
  /** A long or double has its high word first. */
  readonly constantPool: Int32Array;
  /** In the JVM's byte order, though an AXT file reverses each word of it. */
  readonly code: Uint8Array;
  /** By handle. 0 is null, and 1 holds the static fields. */
  readonly objects: readonly InitialObject[];
  /** The offsets of the words that hold references: among the static fields, and in an instance of each class. */
  readonly references: { readonly statics: readonly number[]; readonly classes: readonly (readonly number[])[] };
  /** Present if the program uses our runtime library: the version of the services and devices that it expects. */
  readonly runtimeVersion?: number;
}

export const RUNTIME_VERSION = 1;

/** For each method body, in address order: the index of the first method entry that has it. */
export function methodBodies({ methods }: Pick<BytecodeProgram, "methods">): number[] {
  const firsts = new Map<number, number>();
  methods.forEach(({ codeOffset, codeLength }, index) => {
    if (codeLength > 0 && !firsts.has(codeOffset)) firsts.set(codeOffset, index);
  });
  return Array.from(Uint32Array.from(firsts.keys()).sort(), (codeOffset) => firsts.get(codeOffset) ?? 0);
}

/** The address of each method body, in order. The debug data has one method for each. */
export const codeStarts = (program: Pick<BytecodeProgram, "methods">): number[] =>
  methodBodies(program).map((index) => program.methods[index].codeOffset);

/** How many classes and methods the program's debug file must describe. */
export function debugCounts(program: BytecodeProgram): { classes: number; methods: number } {
  return { classes: program.classes.length, methods: codeStarts(program).length };
}
