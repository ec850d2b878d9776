// What the debug file beside an image holds. Running the image needs none of it.

export const DEBUG_VERSION = 1;

export interface DebugField {
  readonly name: string;
  readonly descriptor: string;
  /** Access flags as in a class file. */
  readonly access: number;
  /** In words, within an instance or within the object of static fields. */
  readonly offset: number;
}

export interface DebugClass {
  /** The class's name with slashes, or an array's descriptor. */
  readonly name: string;
  readonly access: number;
  readonly superName?: string;
  readonly interfaces: readonly string[];
  readonly sourceFile?: string;
  readonly fields: readonly DebugField[];
}

/** A range of instructions, by index in the method, in which a frame slot holds a source variable. */
export interface DebugLocal {
  readonly name: string;
  readonly descriptor: string;
  readonly slot: number;
  readonly start: number;
  readonly end: number;
}

export interface MethodName {
  readonly className: string;
  readonly name: string;
  readonly descriptor: string;
  /** True if stack traces leave the method out. */
  readonly hidden: boolean;
}

/** An index of `Inlining.methods`, and a source line of that method (0 if unknown). */
export type InlinedFrame = readonly [number, number];

export interface Inlining {
  readonly methods: readonly MethodName[];
  /** Pairs of an instruction index and the frames that hold from there on, outermost first. In order. */
  readonly frames: readonly (readonly [number, readonly InlinedFrame[]])[];
}

export interface DebugMethod extends MethodName {
  readonly access: number;
  /** Pairs of an instruction index and the source line that starts there (0 if unknown), in order. */
  readonly lines: readonly (readonly [number, number])[];
  /** Absent if no code is inlined. For inlined code, `lines` has the line of the outermost call. */
  readonly inlined?: Inlining;
  readonly locals: readonly DebugLocal[];
  /**
   * Pairs of an instruction index and what its operand stands for, in assembly syntax, such as
   * `AMTI a/B/m()V` or `"text"`. The operand of an `imm` that feeds a pool load is the value in the pool.
   */
  readonly symbols: readonly (readonly [number, string])[];
}

/** Each member is a field's name, or a method's name with its parameters as in a descriptor: `get(I)`. */
export interface DroppedMembers {
  readonly className: string;
  readonly isApplication: boolean;
  readonly public: readonly string[];
  readonly other: readonly string[];
}

/** What exists, but cannot be found by reflection. */
export interface Dropped {
  /** Of the inputs and the class path, as are the resources. */
  readonly classes: readonly string[];
  /** Of the classes in the image. */
  readonly members: readonly DroppedMembers[];
  readonly resources: readonly string[];
}

export interface DebugData {
  /** Absent if the program looks nothing up. */
  readonly dropped?: Dropped;
  /** By class index. */
  readonly classes: readonly DebugClass[];
  /** In the order of their code in the image. */
  readonly methods: readonly DebugMethod[];
}
