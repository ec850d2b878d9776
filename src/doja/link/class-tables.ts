// The class table, and the method and interface tables that it points into.
import type { ClassDef, MethodDef } from "../../java/classfile/model.ts";
import { ARRAY_SUPERTYPES, isInterface } from "../../java/program/classes/hierarchy.ts";
import { OBJECT } from "../../java/program/classes/runtime.ts";
import type { Program } from "../../java/program/closed-program.ts";
import { componentClass, hasWideElements } from "../../java/program/image/class-layout.ts";
import { PackedRows } from "../../support/packed-rows.ts";
import { type ClassEntry, ClassFlag, type Image } from "../nax/image.ts";
import type { ProgramLinkage } from "./linkage.ts";

type ClassTables = Pick<Image, "classTable" | "methodTable" | "implementedInterfaces" | "interfaceTable">;

export function buildClassTables(
  { hierarchy, instantiated }: Program,
  { layout, dispatch, amtis, needed, selectors }: ProgramLinkage,
  addressOf: (method: MethodDef) => number,
): ClassTables {
  dispatch.keepOnly(selectors);
  const numberOf = (type: ClassDef) => layout.indexOf(type.name) - layout.firstInterface;
  /** `receiver` is the class whose methods a virtual call runs. It is undefined for a class without instances. */
  const describe = (supertypes: Iterable<ClassDef>, receiver: ClassDef | undefined) => {
    const interfaces = [...supertypes].filter(isInterface).sort((a, b) => numberOf(a) - numberOf(b));
    const bits = new Array<number>(Math.ceil((layout.classes.length - layout.firstInterface) / 32)).fill(0);
    for (const number of interfaces.map(numberOf)) bits[number >> 5] |= 1 << (number & 31);
    const tables = receiver ? [receiver, ...interfaces].map((declarer) => dispatch.table(receiver, declarer)) : [[]];
    return { bits, tables: tables.map((table) => table.map((method) => method && addressOf(method))) };
  };
  // All array classes share the last description.
  const described = [
    ...layout.classes.map((type) => describe(hierarchy.supertypes(type), instantiated.has(type) ? type : undefined)),
    describe(
      ARRAY_SUPERTYPES.map((name) => hierarchy.get(name)),
      hierarchy.get(OBJECT),
    ),
  ];

  const methods = new PackedRows(
    [...amtis.keys()].map((method) => (needed.has(method) ? addressOf(method) : undefined)),
  );
  const starts = methods.addAll(described.flatMap(({ tables }) => tables));
  let next = 0;
  const bases = described.map(({ tables }) => tables.map((table) => ({ start: starts[next++], table })));
  const interfaceRows = new PackedRows();
  const rows = interfaceRows.addAll(
    bases.map((each) => each.slice(1).map(({ start, table }) => (table.length > 0 ? start : undefined))),
  );
  const bitStrings = new PackedRows();
  const bits = bitStrings.addAll(described.map((each) => each.bits));
  const dispatchFields = (index: number) => ({
    methodTableBase: bases[index][0].start,
    interfaceBits: bits[index],
    interfaceRow: rows[index],
  });

  const classes = layout.classes.map(
    (type, index): ClassEntry => ({
      flags: isInterface(type) ? ClassFlag.interface : 0,
      lastChild: layout.lastChildOf(type),
      size: layout.shapeOf(type).size,
      component: 0,
      ...dispatchFields(index),
    }),
  );
  const arrayDispatch = dispatchFields(classes.length);
  const arrays = layout.arrays.map((name): ClassEntry => {
    const component = componentClass(name);
    const primitiveFlag = hasWideElements(name) ? ClassFlag.wideElements : 0;
    return {
      flags: ClassFlag.array | (component === undefined ? primitiveFlag : ClassFlag.referenceElements),
      lastChild: layout.indexOf(name),
      size: 0,
      component: component === undefined ? 0 : layout.indexOf(component),
      ...arrayDispatch,
    };
  });
  return {
    classTable: [...classes, ...arrays],
    methodTable: wordsOf(methods),
    implementedInterfaces: wordsOf(bitStrings),
    interfaceTable: wordsOf(interfaceRows),
  };
}

const wordsOf = ({ entries }: PackedRows): number[] => entries.map((word) => word ?? 0);
