// Compiles DOJA's operations on objects and memory.
import { HeapCode, type Operand } from "../../../java/machine/jit/heap-code.ts";
import { swapHalves } from "../../../wasm/idioms.ts";
import { I32, Load, Store } from "../../../wasm/opcodes.ts";
import type { Context, Emitter } from "./context.ts";
import type { Value } from "./in-flight.ts";

function heapOf(context: Context): HeapCode {
  const { code, values, machine } = context;
  return new HeapCode({ code, temporaries: values.temporaries, bailIf: (test) => context.bailIf(test) }, machine.heap);
}

const operand = ({ values }: Context, value: Value): Operand => ({
  push: () => values.bits(value),
  constant: value.constant,
});

const reading =
  (place: "field" | "element", kind?: "handle"): Emitter =>
  (context, { output }, handle, index) =>
    context.guarded(() => {
      const { code, values } = context;
      heapOf(context)[place](operand(context, handle), operand(context, index), output.width / 32, "read");
      if (output.width === 64) swapHalves(code.access(Load.i64));
      else code.access(Load.i32);
      if (kind) values.defineHandle(output);
      else values.define(output);
    });

const writing =
  (place: "field" | "element"): Emitter =>
  (context, _, handle, index, value) =>
    context.guarded(() => {
      const { values } = context;
      heapOf(context)[place](operand(context, handle), operand(context, index), value.width / 32, "write");
      if (value.width === 64) swapHalves(values.bits(value)).access(Store.i64);
      else values.bits(value).access(Store.i32);
    });

const readingEntry =
  (part: "sizeOf" | "classOf"): Emitter =>
  (context, { output }, handle) =>
    context.guarded(() => {
      heapOf(context)[part](operand(context, handle));
      context.values.define(output);
    });

const allocate: Emitter = (context, { output }, taggedClass, size) =>
  context.guarded(() => {
    heapOf(context).allocate(operand(context, taggedClass), operand(context, size));
    context.values.defineHandle(output);
  });

const withoutResult =
  (operation: "prepareCopy" | "finishCopy" | "enterMonitor" | "exitMonitor"): Emitter =>
  (context, _, ...inputs) =>
    context.guarded(() => {
      const [a, b, c] = inputs.map((input) => operand(context, input));
      heapOf(context)[operation](a, b, c);
    });

const readPhysical: Emitter = (context, { output }, address) =>
  context.guarded(() => {
    const { values, machine } = context;
    // The rotation makes an address that is not a multiple of 4 too large.
    context.bailIf(() => values.bits(address).i32(2).op(I32.rotr).i32(machine.words.length).op(I32.geU));
    values.bits(address).access(Load.i32);
    values.define(output);
  });

export const HEAP: Readonly<Record<string, Emitter>> = {
  getfield: reading("field"),
  getfieldh: reading("field", "handle"),
  getfield64: reading("field"),
  getarray: reading("element"),
  getarrayh: reading("element", "handle"),
  getarray64: reading("element"),
  putfield: writing("field"),
  putfield64: writing("field"),
  putarray: writing("element"),
  putarray64: writing("element"),
  getsize: readingEntry("sizeOf"),
  getcti: readingEntry("classOf"),
  alloc_obj: allocate,
  arraycopy1: withoutResult("prepareCopy"),
  arraycopy2: withoutResult("finishCopy"),
  monitorenter: withoutResult("enterMonitor"),
  monitorexit: withoutResult("exitMonitor"),
  phyread: readPhysical,
};
