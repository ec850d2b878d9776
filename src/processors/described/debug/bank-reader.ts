// Decodes the code of a bank or overlay that is not mapped in, from the executable.
import type { Executable } from "../../../elf/model.ts";
import type { Isa } from "../../../isa/model.ts";
import { CodeCache } from "../../../sim/interpreter/code-cache.ts";
import { banksOf } from "../../../sim/program-banks.ts";
import { SparseMemory, StorageBudget } from "../../../sim/state/memory.ts";
import { getOrCreate } from "../../../support/maps.ts";

export function bankReader(isa: Isa, executable: Executable): (bank: number) => CodeCache {
  const readers = new Map<number, CodeCache>();
  return (bank) =>
    getOrCreate(readers, bank, () => {
      const memory = new SparseMemory(isa.codeMemory, new StorageBudget());
      for (const [index, { address, contents }] of executable.sections.entries()) {
        if (banksOf(isa, executable).ofSection(index) === bank) memory.fill(address, contents);
      }
      return new CodeCache(isa, memory, () => {});
    });
}
