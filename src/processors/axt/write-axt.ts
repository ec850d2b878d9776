// Writes an AXT file.
import { type BytecodeProgram, PRIMITIVE_TYPES } from "../../bytecode/model/bytecode-program.ts";
import { STATICS_HANDLE } from "../../java/machine/abi.ts";
import { alignUp, ByteWriter } from "../../support/bytes.ts";
import { inputError } from "../../support/diagnostics.ts";
import { getOrCreate } from "../../support/maps.ts";
import {
  AXT_MAGIC,
  CLASS_LAYOUT,
  type EntryLayout,
  HANDLE_LAYOUT,
  HANDLER_LAYOUT,
  HandleFlag,
  HEADER_BYTES,
  interfaceSetBytes,
  MapEntry,
  METHOD_LAYOUT,
  packBits,
  RUNTIME_MARK,
  reverseWords,
  SECTIONS,
  type SectionName,
} from "./format.ts";

const OFFSETS_AT = 8;

export function writeAxt(program: BytecodeProgram, path: string): Uint8Array {
  const { methods, firstStaticMethod, firstInterface, firstArray, objects } = program;
  const out = new ByteWriter();
  const table = <Entry>(what: string, layout: EntryLayout<Entry>, entries: readonly Entry[]) => {
    const keys = Object.keys(layout) as (keyof Entry & string)[];
    for (const entry of entries) {
      for (const key of keys) {
        const value = Number(entry[key]);
        const bytes = layout[key];
        if (value >= 256 ** bytes) {
          throw inputError(path, `the ${what} of an AXT image has ${8 * bytes} bits for ${key}, too few for ${value}`);
        }
        out[bytes === 1 ? "u8" : bytes === 2 ? "u16" : "u32"](value);
      }
    }
  };
  let address = 0;
  const handles = objects.map(({ classIndex, words: { length } }, handle) => {
    const flags = HandleFlag.inImage | (handle === STATICS_HANDLE ? HandleFlag.statics : 0);
    address += 4 * length;
    return { monitor: 0, classIndex, flags, size: length, address: address - 4 * length };
  });
  const interfaceEntries = program.interfaceTable.map((start) => ({ start }));
  const writers: Record<SectionName, (name: string) => void> = {
    "class table": (name) => table(name, CLASS_LAYOUT, program.classes),
    "method table": (name) => table(name, METHOD_LAYOUT, methods.slice(0, firstStaticMethod)),
    "static method table": (name) => table(name, METHOD_LAYOUT, methods.slice(firstStaticMethod)),
    "exception table": (name) => table(name, HANDLER_LAYOUT, program.handlers),
    "implemented interfaces": () => {
      for (const set of program.implementedInterfaces) {
        const positions = set.map((classIndex) => classIndex - firstInterface);
        out.bytes(packBits(positions, interfaceSetBytes(firstArray - firstInterface)));
      }
    },
    "interface table": (name) => table(name, { start: 2 }, interfaceEntries),
    "constant pool": () => out.words(program.constantPool),
    code: () => out.bytes(reverseWords(program.code)),
    heap: () => {
      for (const object of objects) out.words(object.words);
    },
    "handle table": (name) => table(name, HANDLE_LAYOUT, handles),
  };

  out.u32(AXT_MAGIC);
  // The offset of the class names, which no tool writes; those of the sections; and the file's size.
  out.zeros(4 * (SECTIONS.length + 2));
  out.u32(program.mainMethod);
  out.u16(firstInterface);
  out.u16(firstArray);
  out.words([program.threadMethod, program.faultMethod, HEADER_BYTES]);
  out.bytes(collectorInformation(program, path));
  if (program.runtimeVersion !== undefined) out.words([RUNTIME_MARK, program.runtimeVersion]);
  SECTIONS.forEach((name, index) => {
    out.patchU32(OFFSETS_AT + 4 * index, out.length);
    writers[name](name);
    pad(out);
  });
  out.patchU32(OFFSETS_AT + 4 * SECTIONS.length, out.length);
  return out.finish();
}

const pad = (out: ByteWriter): void => out.zeros(alignUp(out.length, 4) - out.length);

function collectorInformation(program: BytecodeProgram, path: string): Uint8Array {
  const { classes, firstInterface, firstArray, references, objects } = program;
  const maps = new ByteWriter();
  maps.bytes(packBits(references.statics, Math.ceil(objects[STATICS_HANDLE].words.length / 8)));
  const offsets = new Map<string, number>();
  const offsetOf = (map: Uint8Array) =>
    getOrCreate(offsets, map.join(), () => {
      const offset = maps.length;
      if (offset > MapEntry.offsetMask) {
        throw inputError(path, `the collector's maps of an AXT image must start below byte ${MapEntry.offsetMask + 1}`);
      }
      maps.bytes(map);
      return offset;
    });

  const out = new ByteWriter();
  out.zeros(8);
  // Soft, weak and phantom references have no class of their own: an index beyond the classes says so.
  for (const index of [firstInterface, firstInterface, firstInterface, 0]) out.u16(index);
  for (let code = 0; code < PRIMITIVE_TYPES.length; code++) out.u16(firstArray + code);
  classes.slice(0, firstInterface).forEach(({ size }, index) => {
    const fields = references.classes[index];
    const map = fields.length === 0 ? MapEntry.noReferences : offsetOf(packBits(fields, Math.ceil(size / 8)));
    out.u16(MapEntry.noFinalizer | map);
  });
  pad(out);
  out.bytes(maps.finish());
  pad(out);
  out.patchU32(0, out.length);
  return out.finish();
}
