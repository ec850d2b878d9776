// Makes arrays of arrays, for `multianewarray`. `sizes` has the size of each dimension, outermost first.
import { Fault } from "../../../java/machine/abi.ts";
import { HardwareException, MachineFault } from "../../../java/machine/faults.ts";
import { ENTRY_WORDS } from "../../../java/machine/heap/handle-table.ts";
import type { Heap } from "../../../java/machine/heap/heap.ts";
import type { ClassTables } from "./class-tables.ts";

export class NestedArrays {
  constructor(
    private readonly heap: Heap,
    private readonly words: Int32Array,
    private readonly tables: ClassTables,
  ) {}

  allocateOutermost(classIndex: number, sizes: readonly number[]): number {
    if (sizes.length === 0) throw new MachineFault("an array needs at least one dimension");
    for (const size of sizes) if (size < 0) throw new HardwareException(Fault.negativeSize, size);
    return this.heap.allocate(this.tables.tagged(classIndex), sizes[0]);
  }

  /** The array must be a root of the collector, unless it `fitsAtOnce`. */
  addRows(array: number, classIndex: number, sizes: readonly number[], depth = 1): void {
    if (depth === sizes.length || sizes[depth - 1] === 0) return;
    const { heap, words, tables } = this;
    const rowClass = tables.rowClass(classIndex);
    const tagged = tables.tagged(rowClass);
    for (let index = 0; index < sizes[depth - 1]; index++) {
      const row = heap.allocate(tagged, sizes[depth]);
      words[heap.elementToWrite(array, index, 1)] = row;
      this.addRows(row, rowClass, sizes, depth + 1);
    }
  }

  /** True if the array and all its rows can be made without a collection. It throws if a row has no class. */
  fitsAtOnce(classIndex: number, sizes: readonly number[]): boolean {
    let total = 0;
    for (let depth = 0, count = 1, rowClass = classIndex; depth < sizes.length && count > 0; depth++) {
      if (depth > 0) rowClass = this.tables.rowClass(rowClass);
      // As if all elements were longs.
      total += count * (ENTRY_WORDS + 2 * sizes[depth]);
      count *= sizes[depth];
    }
    return this.heap.fitsAtOnce(total);
  }
}
