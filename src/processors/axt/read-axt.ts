// Reads an AXT file, whether ours or the original converter's.

import {
  type BytecodeProgram,
  type ClassEntry,
  type InitialObject,
  RUNTIME_VERSION,
} from "../../bytecode/model/bytecode-program.ts";
import { STATICS_HANDLE } from "../../java/machine/abi.ts";
import { alignUp, ByteReader } from "../../support/bytes.ts";
import { type InputError, inputError } from "../../support/diagnostics.ts";
import {
  AXT_MAGIC,
  CLASS_LAYOUT,
  COLLECTOR_HEADER_BYTES,
  type EntryLayout,
  HANDLE_LAYOUT,
  HANDLER_LAYOUT,
  HEADER_BYTES,
  interfaceSetBytes,
  MapEntry,
  METHOD_LAYOUT,
  RUNTIME_MARK,
  reverseWords,
  SECTIONS,
  type SectionName,
  unpackBits,
} from "./format.ts";

export interface AxtFile {
  readonly program: BytecodeProgram;
  readonly sections: readonly { readonly name: string; readonly offset: number; readonly size: number }[];
}

type Damaged = (cause: string) => InputError;

export function readAxt(bytes: Uint8Array, path: string): AxtFile {
  const damaged: Damaged = (cause) => inputError(path, `damaged AXT image: ${cause}`);
  const header = new ByteReader(bytes, () => inputError(path, "not an AXT image, or one cut off within its header"));
  if (header.u32() !== AXT_MAGIC) throw inputError(path, "not an AXT image: it does not start with AC 5D F5 CC");
  header.u32();
  const offsets = [...SECTIONS, "end"].map(() => header.u32());
  const [mainMethod, firstInterface, firstArray] = [header.u32(), header.u16(), header.u16()];
  const [threadMethod, faultMethod, informationOffset] = [header.u32(), header.u32(), header.u32()];
  if (offsets.at(-1) !== bytes.length)
    throw damaged(`it has ${bytes.length} bytes, but its header says ${offsets.at(-1)}`);

  const starts = [informationOffset, ...offsets];
  const sections = ["information", ...SECTIONS].map((name, index) => {
    const [offset, end] = [starts[index], starts[index + 1]];
    if (offset < HEADER_BYTES || offset > end) throw damaged(`the ${name} cannot lie from byte ${offset} to ${end}`);
    return { name, offset, size: end - offset };
  });
  const readerAt = (index: number) => {
    const { name, offset, size } = sections[index];
    return new ByteReader(bytes.subarray(offset, offset + size), () => damaged(`the ${name} ends within an entry`));
  };
  const section = (name: SectionName) => readerAt(1 + SECTIONS.indexOf(name));
  const words = (reader: ByteReader) => reader.words(Math.ceil(reader.remaining / 4));

  const classes = readTable(section("class table"), CLASS_LAYOUT);
  if (firstInterface < 1 || firstInterface > firstArray || firstArray > classes.length) {
    throw damaged(`interfaces at ${firstInterface} and arrays at ${firstArray} do not fit ${classes.length} classes`);
  }
  const instanceMethods = readTable(section("method table"), METHOD_LAYOUT);
  const methods = [...instanceMethods, ...readTable(section("static method table"), METHOD_LAYOUT)];
  if (methods.length === 0) throw damaged("it has no boot method");
  const objects = readObjects(section("handle table"), words(section("heap")), damaged);
  const code = section("code");
  const information = readerAt(0);
  const implementedInterfaces = readInterfaceSets(section("implemented interfaces"), firstInterface, firstArray);
  // The original converter gives an array's set of interfaces by its offset in bytes.
  for (const array of classes.slice(firstArray)) {
    if (array.implemented < implementedInterfaces.length) continue;
    array.implemented = Math.floor(array.implemented / Math.max(interfaceSetBytes(firstArray - firstInterface), 1));
  }
  const program: BytecodeProgram = {
    classes,
    firstInterface,
    firstArray,
    methods,
    firstStaticMethod: instanceMethods.length,
    mainMethod,
    threadMethod,
    faultMethod,
    handlers: readTable(section("exception table"), HANDLER_LAYOUT),
    implementedInterfaces,
    interfaceTable: readTable(section("interface table"), { start: 2 }).map(({ start }) => start),
    constantPool: words(section("constant pool")),
    code: reverseWords(code.bytes(code.remaining)),
    objects,
    references: readReferences(information, classes.slice(0, firstInterface), objects, damaged),
    runtimeVersion: readRuntimeVersion(information, path),
  };
  return { program, sections };
}

function readTable<Key extends string>(reader: ByteReader, layout: EntryLayout<Record<Key, number>>) {
  const keys = Object.keys(layout) as Key[];
  const sizes = keys.map((key) => layout[key]);
  const entries: Record<Key, number>[] = [];
  while (reader.remaining > 0) {
    const entry: Record<Key, number> = { ...layout };
    for (let field = 0; field < keys.length; field++) {
      entry[keys[field]] = sizes[field] === 1 ? reader.u8() : sizes[field] === 2 ? reader.u16() : reader.u32();
    }
    entries.push(entry);
  }
  return entries;
}

function readInterfaceSets(reader: ByteReader, firstInterface: number, firstArray: number): number[][] {
  const count = firstArray - firstInterface;
  if (count === 0) return [[]];
  const sets: number[][] = [];
  while (reader.remaining > 0) {
    sets.push(unpackBits(reader.bytes(interfaceSetBytes(count)), count).map((number) => firstInterface + number));
  }
  return sets;
}

function readObjects(table: ByteReader, heap: Int32Array, damaged: Damaged): InitialObject[] {
  const handles = readTable(table, HANDLE_LAYOUT);
  if (handles.length <= STATICS_HANDLE) throw damaged("it has no handle for the static fields");
  if (handles.reduce((sum, { size }) => sum + size, 0) > heap.length) throw damaged("its objects exceed the heap");
  return handles.map(({ classIndex, size, address }, handle) => {
    if (address % 4 !== 0 || address / 4 + size > heap.length) throw damaged(`handle ${handle} is outside the heap`);
    return { classIndex, words: heap.subarray(address / 4, address / 4 + size) };
  });
}

function readReferences(
  reader: ByteReader,
  classes: readonly ClassEntry[],
  objects: readonly InitialObject[],
  damaged: Damaged,
): BytecodeProgram["references"] {
  const size = reader.u32();
  reader.bytes(COLLECTOR_HEADER_BYTES - 4);
  const entries = Array.from({ length: alignUp(classes.length, 2) }, () => reader.u16());
  const mapBytes = size - COLLECTOR_HEADER_BYTES - 2 * entries.length;
  if (mapBytes < 0) throw damaged(`the collector's information cannot have ${size} bytes`);
  const maps = reader.bytes(mapBytes);
  const mapAt = (offset: number, words: number) => {
    if (8 * offset + words > 8 * maps.length) throw damaged("a map lies outside the collector's information");
    return unpackBits(maps.subarray(offset), words);
  };
  return {
    statics: mapAt(0, objects[STATICS_HANDLE].words.length),
    classes: classes.map(({ size }, index) =>
      entries[index] & MapEntry.noReferences ? [] : mapAt(entries[index] & MapEntry.offsetMask, size),
    ),
  };
}

function readRuntimeVersion(reader: ByteReader, path: string): number | undefined {
  if (reader.remaining < 8 || reader.u32() !== RUNTIME_MARK) return undefined;
  const version = reader.u32();
  if (version <= RUNTIME_VERSION) return version;
  throw inputError(path, `runtime version ${version} needs a newer isaforge: this one has version ${RUNTIME_VERSION}`);
}
