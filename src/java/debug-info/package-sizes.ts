// Divides the bytes of an image among the packages of its classes, for `inspect`.
//
// An object counts for the first owner that reaches it: a Class object, a resource, a method, or a static field.
import { getOrCreate } from "../../support/maps.ts";
import { classOfDescriptor, displayClass, isArrayClass, kindOf, wordsOf } from "../classfile/descriptor.ts";
import { Access, has } from "../classfile/model.ts";
import { STATICS_HANDLE } from "../machine/abi.ts";
import { elementClass } from "../program/classes/hierarchy.ts";
import { CLASS, LINKED, RESOURCE } from "../program/classes/runtime.ts";
import type { DebugData } from "./debug-data.ts";

export interface PackageSize {
  /** With dots. A name in brackets is no package. */
  readonly name: string;
  readonly code: number;
  readonly data: number;
  readonly tables: number;
  readonly total: number;
}

/** What the sizes are worked out from. The lists of classes and methods are in the order of the debug data. */
export interface SizedImage {
  readonly fileBytes: number;
  /** The bytes of a class's entry in the class table, and of an object's in the handle table. */
  readonly entryBytes: { readonly class: number; readonly handle: number };
  /** `constants` are the handles that the code names. */
  readonly methods: readonly {
    readonly code: number;
    readonly tables: number;
    readonly constants: readonly number[];
  }[];
  readonly objects: readonly { readonly classIndex: number; readonly words: Int32Array }[];
  /** By class: the offsets of the fields that hold handles. */
  readonly references: readonly (readonly number[])[];
}

const [UNNAMED, RESOURCES, OTHER] = ["(unnamed)", "(resources)", "(other)"];

function packageName(className: string): string {
  const element = elementClass(className);
  if (element === undefined) return OTHER;
  return element.includes("/") ? displayClass(element.slice(0, element.lastIndexOf("/"))) : UNNAMED;
}

/** Largest first. The totals add up to the size of the file. */
export function packageSizes(image: SizedImage, debug: DebugData): PackageSize[] {
  const sizes = new Map<string, { code: number; data: number; tables: number }>();
  const sizeOf = (name: string) => getOrCreate(sizes, name, () => ({ code: 0, data: 0, tables: 0 }));
  for (const { name } of debug.classes) sizeOf(packageName(name)).tables += image.entryBytes.class;
  image.methods.forEach(({ code, tables }, index) => {
    const size = sizeOf(packageName(debug.methods[index].className));
    size.code += code;
    size.tables += tables;
  });
  countData(image, debug, (name, bytes) => {
    sizeOf(name).data += bytes;
  });
  const counted = [...sizes.values()].reduce((sum, { code, data, tables }) => sum + code + data + tables, 0);
  sizeOf(OTHER).tables += image.fileBytes - counted;
  return [...sizes]
    .map(([name, size]) => ({ name, ...size, total: size.code + size.data + size.tables }))
    .sort((a, b) => b.total - a.total);
}

function countData(image: SizedImage, debug: DebugData, add: (name: string, bytes: number) => void): void {
  const { objects, references, entryBytes } = image;
  const classOf = (handle: number) => debug.classes.at(objects[handle].classIndex)?.name ?? "";
  const handles = [...objects.keys()].slice(STATICS_HANDLE + 1);
  const unowned = new Set(handles);
  const claim = (root: number, owner: string) => {
    const waiting = [root];
    for (let handle = waiting.pop(); handle !== undefined; handle = waiting.pop()) {
      if (!unowned.has(handle) || (handle !== root && classOf(handle) === CLASS)) continue;
      unowned.delete(handle);
      const { classIndex, words } = objects[handle];
      add(owner, words.byteLength + entryBytes.handle);
      if (holdsReferences(classOf(handle))) for (const element of words) waiting.push(element);
      else for (const offset of references[classIndex] ?? []) waiting.push(words[offset]);
    }
  };

  const indexField = debug.classes.find(({ name }) => name === CLASS)?.fields.find(({ name }) => name === "index");
  for (const handle of handles) {
    if (classOf(handle) === RESOURCE) claim(handle, RESOURCES);
    if (classOf(handle) !== CLASS) continue;
    const described = indexField && debug.classes[objects[handle].words[indexField.offset]];
    claim(handle, described ? packageName(described.name) : OTHER);
  }
  image.methods.forEach(({ constants }, index) => {
    for (const handle of constants) claim(handle, packageName(debug.methods[index].className));
  });
  // The lists of Linked reach most objects, so they go last.
  for (const type of debug.classes.toSorted((a, b) => Number(a.name === LINKED) - Number(b.name === LINKED))) {
    for (const { descriptor, offset } of type.fields.filter((field) => has(field, Access.static))) {
      add(packageName(type.name), 4 * wordsOf(descriptor));
      if (kindOf(descriptor) === "ref") claim(objects[STATICS_HANDLE].words[offset], packageName(type.name));
    }
  }
  for (const handle of unowned) claim(handle, OTHER);
}

const holdsReferences = (className: string): boolean =>
  isArrayClass(className) && classOfDescriptor(className.slice(1)) !== undefined;

export function packageLines(sizes: readonly PackageSize[]): string[] {
  const row = (...cells: number[]) => cells.map((cell) => String(cell).padStart(10)).join("");
  const lines = sizes.map(({ name, code, data, tables, total }) => `${row(total, code, data, tables)}  ${name}`);
  return ["Packages (bytes in all, of code, of data, of tables)", ...lines];
}
