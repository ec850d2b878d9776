// Lays a program's objects out as the heap wants them: their contents, then the handle table.

import { ADDRESS, CLASS_AND_FLAGS, ENTRY_WORDS, HandleFlag, SIZE } from "../../java/machine/heap/handle-table.ts";
import type { HeapImage } from "../../java/machine/heap/heap.ts";
import type { BytecodeProgram } from "../model/bytecode-program.ts";
import type { ClassTables } from "./core/class-tables.ts";

export function initialMemory(
  program: BytecodeProgram,
  tables: ClassTables,
): { bytes: Uint8Array; objects: HeapImage } {
  const { objects, classes, references } = program;
  const table = objects.reduce((sum, { words }) => sum + words.length, 0);
  const view = new DataView(new ArrayBuffer(4 * (table + ENTRY_WORDS * objects.length)));
  const put = (index: number, value: number) => view.setInt32(4 * index, value);
  let next = 0;
  objects.forEach(({ classIndex, words }, handle) => {
    const entry = table + ENTRY_WORDS * handle;
    const isWide = classIndex < classes.length && tables.tagged(classIndex) < 0;
    put(entry + CLASS_AND_FLAGS, (classIndex << 16) | (isWide ? HandleFlag.wide : 0));
    put(entry + SIZE, isWide ? words.length >> 1 : words.length);
    put(entry + ADDRESS, 4 * next);
    for (let at = 0; at < words.length; at++) put(next++, words[at]);
  });
  return {
    bytes: new Uint8Array(view.buffer),
    objects: {
      contentsAddress: 0,
      tableAddress: 4 * table,
      count: objects.length,
      staticReferences: references.statics,
      classReferences: classes.map((_, index) =>
        tables.hasReferenceElements(index) ? "elements" : (references.classes[index] ?? []),
      ),
    },
  };
}
