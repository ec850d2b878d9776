// The tables through which compiled code finds the method that a call runs, and the function for that method.
import type { WasmArena } from "../../../java/machine/heap/wasm-arena.ts";
import { type BytecodeProgram, NO_CLASS } from "../../model/bytecode-program.ts";
import type { Bodies, Body, Result } from "./bodies.ts";
import { widthOf } from "./types.ts";

/** An index beyond every table, for a class that has no such row. */
const NO_ROW = 1 << 30;

/** A word of `functions` has an index of the function table below this bit, and a shape from there on. */
export const SHAPE_SHIFT = 16;

/**
 * What a caller has to agree on with its callee. An image does not say what a call returns, so this is tested.
 * A method that stores into its first argument cannot be dispatched to, since an exit needs the receiver.
 */
export function shapeOf(argumentWords: number, { type, isHandle }: Result, replacesFirst = false): number {
  return 8 * (argumentWords + 1) + 4 * Number(replacesFirst) + (isHandle ? 3 : type === undefined ? 0 : widthOf(type));
}

export class DispatchTables {
  /** By class. */
  readonly firstMethods: Int32Array;
  readonly interfaceRows: Int32Array;
  readonly interfaceTable: Int32Array;
  /** By method: its function and shape, or 0 if it has none yet. */
  readonly functions: Int32Array;
  /** By method: the index of its body, for those that have been given to `identify`. */
  readonly bodyIndices: Int32Array;

  constructor(
    { classes, methods, interfaceTable, firstArray }: BytecodeProgram,
    private readonly bodies: Bodies,
    arena: WasmArena,
  ) {
    this.firstMethods = arena.words(NO_CLASS + 1).fill(NO_ROW);
    this.interfaceRows = arena.words(NO_CLASS + 1).fill(NO_ROW);
    classes.forEach(({ firstMethod, interfaceRow }, index) => {
      this.firstMethods[index] = firstMethod;
      if (index < firstArray) this.interfaceRows[index] = interfaceRow;
    });
    this.interfaceTable = arena.words(interfaceTable.length);
    this.interfaceTable.set(interfaceTable);
    this.functions = arena.words(methods.length);
    this.bodyIndices = arena.words(methods.length);
  }

  identify(body: Body): void {
    for (const method of this.bodies.entriesOf(body)) this.bodyIndices[method] = body.index;
  }

  publish(body: Body, tableIndex: number): void {
    if (!body.result) return;
    const word = (shapeOf(body.entry.argumentWords, body.result, body.stored.has(0)) << SHAPE_SHIFT) | tableIndex;
    for (const method of this.bodies.entriesOf(body)) this.functions[method] = word;
  }
}
