// The debug file beside an image: JSON, tied to the image's bytes by a checksum.

import { crc32 } from "../../support/bytes.ts";
import { inputError } from "../../support/diagnostics.ts";
import {
  anyObject,
  checkJson,
  flag,
  indexedList,
  integer,
  list,
  Mismatch,
  natural,
  optional,
  record,
  type Schema,
  satisfying,
  text,
} from "../../support/json-schema.ts";
import { once } from "../../support/maps.ts";
import { decodeSource } from "../../support/source.ts";
import { isFieldDescriptor, isMethodDescriptor } from "../classfile/descriptor.ts";
import { DEBUG_VERSION, type DebugData, type DebugMethod, type Inlining } from "./debug-data.ts";

const FORMAT = "isaforge-debug";
const END = "}]}\n";

const textOf = (expected: string, accepts: (text: string) => boolean) =>
  satisfying<string>(expected, (value) => typeof value === "string" && accepts(value));
const className = textOf("a class name", (name) => !name.startsWith("[") || isFieldDescriptor(name));
const methodDescriptor = textOf("a method descriptor", isMethodDescriptor);

const inliningRecord = record({
  methods: list(record({ className, name: text, descriptor: methodDescriptor, hidden: flag })),
  frames: indexedList(indexedList(natural)),
});

const inlining: Schema<Inlining> = (value) => {
  const { methods, frames } = inliningRecord(value);
  if (frames.some(([, chain]) => chain.some(([method]) => method >= methods.length))) {
    throw new Mismatch(`an object whose frames name only its ${methods.length} methods`);
  }
  return { methods, frames };
};

const dropped = record({
  classes: list(text),
  members: list(record({ className, isApplication: flag, public: list(text), other: list(text) })),
  resources: list(text),
});

const debugMethod = record<DebugMethod>({
  className,
  name: text,
  descriptor: methodDescriptor,
  access: natural,
  hidden: flag,
  lines: indexedList(natural),
  inlined: optional(inlining),
  locals: list(record({ name: text, descriptor: text, slot: integer, start: natural, end: natural })),
  symbols: indexedList(text),
});

const debugData: Schema<DebugData> = record<DebugData>({
  dropped: optional(dropped),
  classes: list(
    record({
      name: className,
      access: natural,
      superName: optional(className),
      interfaces: list(className),
      sourceFile: optional(text),
      fields: list(
        record({
          name: text,
          descriptor: textOf("a field descriptor", isFieldDescriptor),
          access: natural,
          offset: natural,
        }),
      ),
    }),
  ),
  methods: list(debugMethod),
});

const headerOf = (image: Uint8Array) => ({ format: FORMAT, version: DEBUG_VERSION, imageCrc32: crc32(image) });

const internalFault = (cause: string) => new Error(`bad debug data: ${cause}`);

export const writeDebugMethod = (method: DebugMethod): string =>
  JSON.stringify(checkJson(debugMethod, method, internalFault));

const writtenMethods = new WeakMap<DebugData, readonly string[]>();

/** Takes the methods as `writeDebugMethod` gave them. Most builds only write them out, so they are parsed on demand. */
export function withWrittenMethods(rest: Omit<DebugData, "methods">, texts: readonly string[]): DebugData {
  const parsed = once(() => texts.map((each): DebugMethod => JSON.parse(each)));
  const debug = {
    ...rest,
    get methods() {
      return parsed();
    },
  };
  writtenMethods.set(debug, texts);
  return debug;
}

export function writeDebugFile(debug: DebugData, imageBytes: Uint8Array): string {
  const { dropped, classes } = debug;
  const rest = checkJson(debugData, { dropped, classes, methods: [] }, internalFault);
  const opening = JSON.stringify({ ...headerOf(imageBytes), ...rest }).slice(0, -"]}".length);
  return `${opening}${(writtenMethods.get(debug) ?? debug.methods.map(writeDebugMethod)).join()}]}\n`;
}

/** True if the file starts and ends as `writeDebugFile` would have it for this image. Nothing in between is read. */
export function looksWrittenFor(bytes: Uint8Array, imageBytes: Uint8Array): boolean {
  const start = `${JSON.stringify(headerOf(imageBytes)).slice(0, -1)},`;
  const hasText = (at: number, text: string) =>
    [...text].every((each, index) => bytes[at + index] === each.charCodeAt(0));
  return hasText(0, start) && hasText(bytes.length - END.length, END);
}

/** `present` has the numbers of classes and methods in the image, which the file must match. */
export function readDebugFile(
  bytes: Uint8Array,
  path: string,
  imageBytes: Uint8Array,
  present: { readonly classes: number; readonly methods: number },
): DebugData {
  const damaged = (cause: string) => inputError(path, `damaged debug file: ${cause}`);
  const file = parseJson(bytes, path);
  if (file.format !== FORMAT) throw inputError(path, `not a debug file: its "format" is not "${FORMAT}"`);
  if (typeof file.version === "number" && file.version > DEBUG_VERSION) {
    const cause = `needs a newer isaforge: this one reads version ${DEBUG_VERSION}`;
    throw inputError(path, `debug file version ${file.version} ${cause}`);
  }
  if (file.version !== DEBUG_VERSION) throw damaged("it has no valid version");
  if (file.imageCrc32 !== crc32(imageBytes)) {
    throw inputError(path, "stale debug file: it was written for another build of the image");
  }

  const debug = checkJson(debugData, file, damaged);
  for (const what of ["classes", "methods"] as const) {
    const described = debug[what].length;
    if (described !== present[what])
      throw damaged(`it describes ${described} ${what}, but the image has ${present[what]}`);
  }
  return debug;
}

function parseJson(bytes: Uint8Array, path: string): Record<string, unknown> {
  try {
    return anyObject(JSON.parse(decodeSource(path, bytes).text));
  } catch {
    throw inputError(path, "not a debug file, or a truncated one: it does not hold a JSON object");
  }
}
