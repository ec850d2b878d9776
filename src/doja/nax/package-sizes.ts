// What each package takes of a NAX image.
import type { DebugData } from "../../java/debug-info/debug-data.ts";
import { type PackageSize, packageSizes } from "../../java/debug-info/package-sizes.ts";
import { STRING } from "../../java/program/classes/runtime.ts";
import { formatString } from "../isa/string-literal.ts";
import { ENTRY_BYTES } from "./format.ts";
import type { Image } from "./image.ts";

/** The parts of an inspected method that take room. */
interface SizedMethod {
  readonly size: number;
  readonly amtis: readonly number[];
  readonly jumpTables: readonly { readonly targets: readonly number[] }[];
}

export function naxPackageSizes(
  image: Image,
  debug: DebugData,
  inspected: readonly SizedMethod[],
  fileBytes: number,
): PackageSize[] {
  const strings = stringsBySpelling(image, debug);
  const methods = inspected.map(({ size, amtis, jumpTables }, index) => ({
    code: jumpTables.reduce((sum, { targets }) => sum + ENTRY_BYTES.constantPool * targets.length, size),
    tables:
      ENTRY_BYTES.methodMetaTable +
      ENTRY_BYTES.methodTable * amtis.length +
      ENTRY_BYTES.exceptionTable * image.methodMetaTable[index].handlerCount +
      ENTRY_BYTES.jumpTables * jumpTables.length,
    constants: debug.methods[index].symbols.flatMap(([, symbol]) => strings.get(symbol) ?? []),
  }));
  const entryBytes = { class: ENTRY_BYTES.classTable, handle: ENTRY_BYTES.handleTable };
  const { objects, gcInfo } = image;
  return packageSizes({ fileBytes, entryBytes, methods, objects, references: gcInfo.classes }, debug);
}

/** The handle of each string, by its spelling in the debug data's symbols. */
function stringsBySpelling({ objects }: Image, { classes }: DebugData): Map<string, number> {
  const stringClass = classes.findIndex(({ name }) => name === STRING);
  const value = classes[stringClass]?.fields.find(({ name }) => name === "value");
  const strings = new Map<string, number>();
  objects.forEach(({ classIndex, words }, handle) => {
    const units = value && classIndex === stringClass ? objects[words[value.offset]]?.words : undefined;
    if (units) strings.set(formatString(Array.from(units, (unit) => String.fromCharCode(unit)).join("")), handle);
  });
  return strings;
}
