// Before version 5, a line table does not say in which folder the compiler ran. Its unit of `.debug_info` does.
import { InputError } from "../../support/diagnostics.ts";
import { Attribute, Form, UnitType } from "./constants.ts";
import type { DebugFile } from "./debug-file.ts";
import { type FormValue, UnitReader, unitsOf } from "./unit-reader.ts";

/** By the offset of the line table. Lines are of use without their folder, so what cannot be read is left out. */
export function compileFolders(file: DebugFile): Map<number, string> {
  const folders = new Map<number, string>();
  try {
    for (const [, unit] of unitsOf(file, ".debug_info")) {
      const attributes = readFirstEntry(unit);
      const [table, folder] = [attributes.get(Attribute.lineTable), attributes.get(Attribute.folder)];
      if (typeof table === "number" && typeof folder === "function") folders.set(table, folder());
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return folders;
}

function readFirstEntry(unit: UnitReader): Map<number, FormValue> {
  const attributes = new Map<number, FormValue>();
  let abbreviations: number;
  if (unit.u16() >= 5) {
    const type = unit.u8();
    unit.addressSize = unit.u8();
    abbreviations = unit.offset();
    if (type === UnitType.skeleton) unit.u64();
    else if (type !== UnitType.compile) return attributes;
  } else {
    abbreviations = unit.offset();
    unit.addressSize = unit.u8();
  }
  for (const [attribute, form] of findAbbreviation(unit.file, abbreviations, unit.unsigned())) {
    attributes.set(attribute, unit.value(form));
  }
  return attributes;
}

/** The attributes of a kind of entry, each with its form. */
function findAbbreviation(file: DebugFile, offset: number, wanted: number): [number, number][] {
  const table = file.contents(".debug_abbrev")?.subarray(offset) ?? new Uint8Array(0);
  const input = new UnitReader(table, file, ".debug_abbrev");
  for (let code = input.unsigned(); code !== 0; code = input.unsigned()) {
    input.unsigned(); // The tag.
    input.u8(); // Whether it has children.
    const fields: [number, number][] = [];
    for (;;) {
      const [attribute, form] = [input.unsigned(), input.unsigned()];
      if (form === Form.implicitConstant) input.signed();
      if (attribute === 0) break;
      fields.push([attribute, form]);
    }
    file.charge(1 + fields.length); // Every unit may search the same long table.
    if (code === wanted) return fields;
  }
  return [];
}
