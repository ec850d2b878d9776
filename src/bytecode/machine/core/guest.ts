// The machine as the host's methods see it.
import type { Platform } from "../../../java/machine/simulator/platform.ts";
import type { Guest } from "../../model/host-methods.ts";
import type { ClassTables } from "./class-tables.ts";
import type { BytecodeThread } from "./thread.ts";

export function guestOf({ heap, words, devices }: Platform<BytecodeThread>, tables: ClassTables): Guest {
  const encoder = new TextEncoder();
  return {
    sizeOf: (handle) => heap.sizeOf(handle),
    word: (handle, offset) => words[heap.range(handle, offset, 1)],
    setWord(handle, offset, value) {
      heap.range(handle, offset, 1);
      words[heap.fieldToWrite(handle, offset, 1)] = value;
    },
    copy(source, from, target, to, count) {
      heap.prepareCopy(source, from);
      heap.copy(target, to, count);
    },
    hasWideElements: (handle) => tables.tagged(heap.classOf(handle)) < 0,
    print(stream, text) {
      for (const byte of encoder.encode(text)) devices.output.put(stream, byte);
    },
    nanoTime: () => devices.clock.nanos,
    wallMillis: () => devices.clock.wallMillis,
  };
}
