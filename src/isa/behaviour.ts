// What an instruction does, checked and with all sugar gone. Simulators run this.
//
// Every value is an unsigned bit vector of 1 to 64 bits. Signedness and floats live in the operators alone: a float
// is its IEEE bits, and a NaN that an operator produces is the canonical quiet one.
// Operands are evaluated left to right.
import type { Memory, Register } from "./state.ts";

// biome-ignore format: one line for each kind
export type UnaryOp =
  | "not" | "clz" | "ctz" | "popcount"
  /** These make the operand wider. */
  | "zeroExtend" | "signExtend"
  | "fneg" | "fabs" | "fsqrt" | "ffloor" | "fceil" | "ftrunc" | "fnearest"
  /** To the node's width, rounding once to nearest even. To an integer: towards zero, saturating, and NaN gives 0. */
  | "floatToFloat" | "signedToFloat" | "unsignedToFloat" | "floatToSigned" | "floatToUnsigned";

/** Both operands have one width, except for shift and rotation counts and `concat`. */
// biome-ignore format: one line for each kind
export type BinaryOp =
  | "add" | "sub" | "mul" | "and" | "or" | "xor"
  /** Division by zero is a machine fault. The least signed number over -1 wraps. */
  | "udiv" | "sdiv" | "urem" | "srem"
  /** The high half of the product. In `mulhisu`, only the left side is signed. */
  | "mulhiu" | "mulhis" | "mulhisu"
  /** A count of the width or more shifts all bits out; rotations take it modulo the width. */
  | "shl" | "lshr" | "ashr" | "rotl" | "rotr"
  | "concat"
  | "eq" | "ne" | "ult" | "ule" | "ugt" | "uge" | "slt" | "sle" | "sgt" | "sge"
  | "umin" | "umax" | "smin" | "smax"
  | "fadd" | "fsub" | "fmul" | "fdiv" | "feq" | "fne" | "flt" | "fle" | "fgt" | "fge";

/** Functions of doubles that WebAssembly lacks, and that the host therefore computes. */
// biome-ignore format: one line for each kind
export const MATH_CALLS = [
  "sin", "cos", "tan", "asin", "acos", "atan",
  "sinh", "cosh", "tanh", "asinh", "acosh", "atanh",
  "log", "log10",
] as const;
export type MathCall = (typeof MATH_CALLS)[number] | "pow" | "fmod";

/** docs/reference/isa-host-calls.md and isa-behaviour.md give their meaning and the types of their arguments. */
// biome-ignore format: one line for each kind
export type HostCall =
  | "print" | "eprint" | "input" | "peek" | "exit" | "steps" | "debug_break"
  | "open" | "read" | "write" | "seek" | "close"
  | "file_kind" | "file_size" | "file_resize" | "file_remove" | "file_rename" | "file_error"
  | "folder_make" | "folder_entry"
  | "clock_millis" | MathCall
  | "spawn" | "thread" | "stop" | "pending" | "acknowledge" | "payload"
  | WindowCall;

/**
 * The checker adds these, and each gives its last argument back. `switch_bank` takes a window's index and its new bank.
 * `reach_store` wraps the address of an access to a memory that windows show, which only the interpreter can make.
 */
export type WindowCall = "switch_bank" | "reach_store";

/** `width` is 0 only for a call without a result. */
export type Value = { readonly width: number } & (
  | { readonly op: "const"; readonly value: bigint }
  /** An operand's bits as decoded. Only an instruction's own routine has these. */
  | { readonly op: "operand"; readonly index: number }
  | { readonly op: "local"; readonly index: number }
  | { readonly op: "pc" | "next" }
  /** Whether a delayed jump is under way, and the address that runs next unless this instruction jumps at once. */
  | { readonly op: "delayed" | "successor" }
  /** An index beyond the array is a machine fault. */
  | { readonly op: "register"; readonly register: Register; readonly index?: Value }
  /** `address` has the memory's address width, and wraps there. Beyond the memory's size it is a machine fault. */
  | { readonly op: "load"; readonly memory: Memory; readonly address: Value; readonly units: number }
  /** `width` bits from bit `low` up. */
  | { readonly op: "slice"; readonly operand: Value; readonly low: number }
  | { readonly op: "unary"; readonly operator: UnaryOp; readonly operand: Value }
  | { readonly op: "binary"; readonly operator: BinaryOp; readonly left: Value; readonly right: Value }
  /** Evaluates only the side that is chosen. */
  | { readonly op: "select"; readonly condition: Value; readonly ifTrue: Value; readonly ifFalse: Value }
  | { readonly op: "call"; readonly routine: Routine; readonly args: readonly Value[] }
  | { readonly op: "host"; readonly name: HostCall; readonly args: readonly Value[] }
);

export type Place = Value & { readonly op: "local" | "register" | "load" };

export type Statement =
  /** The place's index or address is evaluated before the value. */
  | { readonly op: "assign"; readonly place: Place; readonly value: Value }
  /** With `after`, that many further instructions run first. Without it, jumps under way are cancelled. */
  | { readonly op: "jump"; readonly target: Value; readonly after?: number }
  /** The next `count` instructions do nothing. */
  | { readonly op: "annul"; readonly count: number }
  | { readonly op: "evaluate"; readonly value: Value }
  | { readonly op: "if"; readonly condition: Value; readonly ifTrue: Block; readonly ifFalse: Block }
  | { readonly op: "while"; readonly condition: Value; readonly body: Block }
  | { readonly op: "return"; readonly value?: Value }
  /** Ends the instruction or event, from however deep a call. */
  | { readonly op: "finish" }
  /** `texts` has one more entry than `values`, which go between them in hex. */
  | { readonly op: "fault" | "report"; readonly texts: readonly string[]; readonly values: readonly Value[] };

export const MAX_DELAY_SLOTS = 8;

export type Block = readonly Statement[];

/** No routine calls itself, directly or not. One with a result returns it on every path that ends. */
export interface Routine {
  readonly name: string;
  /** The width of each local. The parameters come first; the others are assigned before they are read. */
  readonly locals: readonly number[];
  readonly parameters: number;
  /** 0 for none. */
  readonly resultWidth: number;
  readonly body: Block;
}
