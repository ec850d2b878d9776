// Everything in an image and its debug file, joined into plain data.

import type { DebugClass, DebugData, DebugLocal, DebugMethod } from "../../java/debug-info/debug-data.ts";
import type { PackageSize } from "../../java/debug-info/package-sizes.ts";
import { STATICS_HANDLE } from "../../java/machine/abi.ts";
import { INSTRUCTION_BYTES } from "../isa/encoding.ts";
import { type Layout, readLayout, type Section, type SectionName } from "./format.ts";
import { type ClassEntry, type ExceptionEntry, type Image, SECTIONS } from "./image.ts";
import { methodEnd, methodIndexAt, targetsOf } from "./methods.ts";
import { naxPackageSizes } from "./package-sizes.ts";

/** The optional parts of a class or method come from the debug file. */
export interface InspectedClass extends ClassEntry, Partial<DebugClass> {
  readonly index: number;
  readonly kind: "class" | "interface" | "array";
  readonly handleOffsets: readonly number[];
}

interface InspectedJumpTable {
  readonly jump: number;
  readonly poolIndex: number;
  readonly targets: readonly number[];
}

export interface InspectedMethod extends Partial<Omit<DebugMethod, "lines" | "symbols">> {
  readonly index: number;
  readonly address: number;
  readonly size: number;
  /** The method table entries that lead here. */
  readonly amtis: readonly number[];
  /** The exception entries, without that of the unwind handler. */
  readonly handlers: readonly ExceptionEntry[];
  readonly unwindHandler?: number;
  readonly jumpTables: readonly InspectedJumpTable[];
  readonly lines?: readonly { readonly address: number; readonly line: number }[];
  /** `start` and `end` are addresses here. */
  readonly locals?: readonly DebugLocal[];
}

export interface InspectedObject {
  readonly handle: number;
  readonly classIndex: number;
  readonly address: number;
  readonly wide: boolean;
  readonly words: readonly number[];
}

type WordTables = Pick<Image, "methodTable" | "implementedInterfaces" | "interfaceTable" | "constantPool">;

export interface Inspection extends WordTables {
  readonly format: "nax";
  readonly header: Omit<Layout, "sections">;
  readonly sections: readonly (Section & { readonly name: SectionName })[];
  readonly classes: readonly InspectedClass[];
  readonly staticHandleOffsets: readonly number[];
  readonly methods: readonly InspectedMethod[];
  /** All objects of the image, without the entry for null. */
  readonly objects: readonly InspectedObject[];
  /** Absent without debug data. */
  readonly packages?: readonly PackageSize[];
}

/** `image` is what `readNax` made of `bytes`. */
export function inspectImage(bytes: Uint8Array, image: Image, debug?: DebugData): Inspection {
  const { sections, ...header } = readLayout(bytes, "image");
  const methods = inspectMethods(image, debug);
  return {
    format: "nax",
    header,
    sections: SECTIONS.map((name) => ({ name, ...sections[name] })),
    classes: image.classTable.map((entry, index) => ({
      index,
      kind: index >= image.firstArray ? "array" : index >= image.firstInterface ? "interface" : "class",
      ...debug?.classes[index],
      ...entry,
      handleOffsets: image.gcInfo.classes[index] ?? [],
    })),
    staticHandleOffsets: image.gcInfo.statics,
    methods,
    methodTable: image.methodTable,
    implementedInterfaces: image.implementedInterfaces,
    interfaceTable: image.interfaceTable,
    constantPool: image.constantPool,
    objects: inspectObjects(image, sections.immortalHeap.address),
    ...(debug && { packages: naxPackageSizes(image, debug, methods, bytes.length) }),
  };
}

function inspectMethods(image: Image, debug: DebugData | undefined): InspectedMethod[] {
  const amtis = new Map(image.methodMetaTable.map(({ address }) => [address, [] as number[]]));
  for (const [amti, address] of image.methodTable.entries()) amtis.get(address)?.push(amti);
  const jumpTables = image.methodMetaTable.map((): InspectedJumpTable[] => []);
  for (const entry of image.jumpTables) {
    const { jump, poolIndex } = entry;
    jumpTables[methodIndexAt(image, jump)].push({ jump, poolIndex, targets: targetsOf(image, entry) });
  }

  return image.methodMetaTable.map(({ address, handlerCount, handlerReference }, index) => {
    const handlers = image.exceptionTable.slice(handlerReference, handlerReference + handlerCount);
    const unwindEntry = handlers.at(-1)?.frameSize === 0 ? handlers.pop() : undefined;
    const isNear = handlerCount === 0 && handlerReference > 0;
    const unwindHandler = isNear ? address + handlerReference : unwindEntry?.handler;
    const source = debug?.methods[index];
    return {
      index,
      address,
      size: methodEnd(image, index) - address,
      amtis: amtis.get(address) ?? [],
      handlers,
      ...(unwindHandler !== undefined && { unwindHandler }),
      jumpTables: jumpTables[index],
      ...(source && describeSource(source, address)),
    };
  });
}

function describeSource(method: DebugMethod, address: number): Partial<InspectedMethod> {
  const { className, name, descriptor, access, hidden } = method;
  const addressOf = (instruction: number) => address + instruction * INSTRUCTION_BYTES;
  const lines = method.lines.map(([instruction, line]) => ({ address: addressOf(instruction), line }));
  const locals = method.locals.map((local) => ({ ...local, start: addressOf(local.start), end: addressOf(local.end) }));
  return { className, name, descriptor, access, hidden, lines, locals };
}

function inspectObjects(image: Image, heapAddress: number): InspectedObject[] {
  let next = heapAddress;
  const objects = image.objects.map(({ classIndex, wide, words }, handle) => {
    const address = next;
    next += words.byteLength;
    return { handle, classIndex, address, wide, words: Array.from(words) };
  });
  return objects.slice(STATICS_HANDLE);
}
