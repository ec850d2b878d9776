// Checks an access to a field or an element, and finds its address: from a register, if the object's extent has one.
import { I32 } from "../../../wasm/opcodes.ts";
import type { Context } from "./context.ts";
import type { Value } from "./values.ts";

/** Pushes the address of a field. */
export function locateField(context: Context, object: Value, offset: number, width: number): void {
  const { code, frame, heap } = context;
  const register = frame.extentOf(object, "fields");
  if (!register?.count) {
    heap.field(object, frame.constant(offset), width, "read");
    return;
  }
  const { count, local, index } = register;
  const end = offset + width;
  if (frame.position.leastCounts[index] < end) {
    context.bailIf(() => code.get(count).i32(end).op(I32.ltU));
    frame.noteLeastCount(index, end);
  }
  code.get(local);
  if (offset > 0) code.i32(4 * offset).op(I32.add);
}

/** Pushes the address of an element. */
export function locateElement(context: Context, array: Value, index: Value, width: number): void {
  const { code, frame, heap } = context;
  const register = frame.extentOf(array, width === 2 ? "wideElements" : "elements");
  if (!register?.count) {
    heap.element(array, index, width);
    return;
  }
  const { count, local } = register;
  const { constant = -1 } = index;
  if (constant < 0 || frame.position.leastCounts[register.index] <= constant) {
    context.bailIf(() => index.push().get(count).op(I32.geU));
    if (constant >= 0) frame.noteLeastCount(register.index, constant + 1);
  }
  code.get(local);
  index.push().i32(Math.log2(4 * width));
  code.op(I32.shl).op(I32.add);
}

/** Pushes the size of an object, and bails if there is none. */
export function readSize({ code, frame, heap }: Context, object: Value): void {
  const register =
    frame.extentOf(object, "elements") ?? frame.extentOf(object, "wideElements") ?? frame.extentOf(object, "fields");
  if (!register?.count) {
    heap.sizeOf(object);
  } else if (frame.position.leastCounts[register.index] > 0) {
    code.get(register.count);
  } else {
    code.get(register.count).if(I32.type);
    code.get(register.count).else();
    heap.sizeOf(object).end();
  }
}
