// Compiles the tests of how two classes are related. The host answers each question once, and keeps that in a cache.
import { I32, Load, Type } from "../../../wasm/opcodes.ts";
import type { Context } from "./context.ts";
import { Service } from "./conventions.ts";
import type { Value } from "./values.ts";

const CACHE_BITS = 13;
const MULTIPLIER = 0x9e3779b1 | 0;

/** An entry of a cache has two words: both classes, and the answer. */
export const CACHE_WORDS = 2 << CACHE_BITS;

const indexOf = (key: number): number => 2 * (Math.imul(key, MULTIPLIER) >>> (32 - CACHE_BITS));

export class AnswerCache {
  constructor(readonly words: Int32Array) {
    // An entry is empty if its key belongs elsewhere, as 0 does for all but the first.
    words[indexOf(0)] = 1;
  }

  set(child: number, parent: number, answer: boolean): void {
    const key = (child << 16) | parent;
    this.words[indexOf(key)] = key;
    this.words[indexOf(key) + 1] = Number(answer);
  }
}

/** Pushes the service's answer for two class indices of 16 bits. */
export function ask(
  context: Context,
  service: Service.isSubtype | Service.canStore,
  child: Value,
  parent: Value,
): void {
  const { code, frame, machine } = context;
  const cache = machine.answers[service === Service.isSubtype ? 0 : 1];
  child.push().i32(16).op(I32.shl);
  parent.push().op(I32.or);
  const key = frame.temporaries.hold(Type.i32);
  code.get(key).i32(MULTIPLIER).op(I32.mul);
  code.i32(32 - CACHE_BITS).op(I32.shrU);
  code.i32(3).op(I32.shl);
  const entry = frame.temporaries.hold(Type.i32);
  code.get(entry).access(Load.i32, cache).get(key).op(I32.ne).if();
  context.serve(service, child, parent);
  code.end();
  code.get(entry).access(Load.i32, cache + 4);
}

/** Without `isChecked`, the caller must bail for `OBJECT_CLASS` and any index beyond the class table. */
export function classOf({ heap, frame }: Context, object: Value, isChecked = true): Value {
  if (object.classIndex !== undefined) return frame.constant(object.classIndex);
  if (isChecked) heap.classOf(object);
  else heap.uncheckedClassOf(object);
  return frame.hold(Type.i32);
}
