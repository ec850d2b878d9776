import { Container } from "../../elf/read-container.ts";
import { readSymbolTable } from "../../elf/symbols.ts";
import type { Member } from "./read-archive.ts";

/** The names that an ELF file defines for others. It may be of any toolchain. */
export function exportsOf({ bytes, path }: Member): string[] {
  const container = new Container(bytes, path);
  const indices = new Map(container.allocatedSections().map(([number], index) => [number, index]));
  return readSymbolTable(container, indices).flatMap((symbol) => {
    return symbol && symbol.binding !== "local" && symbol.section !== "undefined" ? symbol.name : [];
  });
}
