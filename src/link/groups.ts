// COMDAT groups. A compiler puts an inline function into every object that uses it, and the program needs only one.
import { getOrCreate } from "../support/maps.ts";
import type { LinkedModule } from "./inputs.ts";

/** Keeps the sections of each group in the first module that has it, and removes those of the others. */
export function removeDuplicateGroups(modules: readonly LinkedModule[]): void {
  const owners = new Map<string, LinkedModule>();
  for (const module of modules) {
    for (const input of module.inputSections) {
      const { group } = input.section;
      if (group === undefined || getOrCreate(owners, group, () => module) === module) continue;
      input.isDuplicate = true;
      input.isRemoved = true;
    }
  }
}
