// Matches sections to the names in a layout, and moves data to the memory that the layout puts it in.
import type { AddressSpace, Section, TargetInfo } from "../elf/model.ts";
import type { InputSection } from "./inputs.ts";
import type { Layout } from "./layout.ts";

/** What the longest name that stands for a section maps to. `.text` also stands for `.text.anything`. */
export function findByName<Value>(names: ReadonlyMap<string, Value>, section: string): Value | undefined {
  let prefix = section;
  while (prefix !== "" && !names.has(prefix)) prefix = prefix.slice(0, Math.max(0, prefix.lastIndexOf(".")));
  return names.get(prefix);
}

/**
 * Whether a section that was assembled for its memory means the same in another. Only data can move, and only out of
 * the data memory, since any other was chosen by the source.
 */
export function canMove({ kind, memory }: Section, to: AddressSpace, { memories, dataMemory }: TargetInfo): boolean {
  const from = memories[memory];
  return kind !== "code" && memory === dataMemory && from.unitBits === to.unitBits && from.endian === to.endian;
}

/** The layout must name both the section and the memory, so that a forgotten `memory` stays an error. */
export function chooseMemories(inputs: readonly InputSection[], target: TargetInfo, { groups }: Layout): void {
  const indexOf = (name: string | undefined) => target.memories.findIndex((memory) => memory.name === name);
  const wanted = new Map(
    groups.flatMap(({ sections, region }) => sections.map(({ text }) => [text, indexOf(region.memory?.text)])),
  );
  for (const input of inputs) {
    const { section } = input;
    const memory = findByName(wanted, section.name) ?? -1;
    if (memory >= 0 && memory !== section.memory && canMove(section, target.memories[memory], target)) {
      input.section = { ...section, memory };
    }
  }
}
