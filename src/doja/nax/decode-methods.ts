// Cuts an image's code section back into methods: the reverse of `CodeSection`.
import { createDecoder, type Decoder, INSTRUCTION_BYTES, readInstructionWord } from "../isa/encoding.ts";
import type { CodeInstruction, MethodCode } from "../isa/method-code.ts";
import type { DojaConfig } from "../isa/operation.ts";
import { CODE_ADDRESS, type Image, type MethodMeta } from "./image.ts";

/**
 * A method, or why its bytes and table entries make none. The code carries no symbols, lines or result widths,
 * and its jumps and handler ranges are unchecked.
 */
export type DecodedMethod = { readonly address: number } & (
  | { readonly code: MethodCode; readonly problem?: undefined }
  | { readonly code?: undefined; readonly problem: string }
);

/** In the order of the method meta table. */
export function decodeMethods(image: Image, config: DojaConfig): DecodedMethod[] {
  const decode = remembering(createDecoder(config));
  const codeEnd = CODE_ADDRESS + image.code.length;
  let decodedUpTo = CODE_ADDRESS;
  return image.methodMetaTable.map((meta, number) => {
    const { address } = meta;
    const end = image.methodMetaTable[number + 1]?.address ?? codeEnd;
    if (address < decodedUpTo || end <= address || end > codeEnd) {
      const extent = `${hexAddress(address)} up to ${hexAddress(end)}`;
      const section = `${hexAddress(CODE_ADDRESS)} up to ${hexAddress(codeEnd)}`;
      return { address, problem: `it runs from ${extent}, but methods must lie in order from ${section}` };
    }
    decodedUpTo = end;
    const code = decodeMethod(image, meta, end, decode);
    return typeof code === "string" ? { address, problem: code } : { address, code };
  });
}

export function hexAddress(address: number): string {
  return `0x${(address >>> 0).toString(16).padStart(6, "0")}`;
}

/** Few words make up most code, so instructions are shared. */
function remembering(decode: Decoder): Decoder {
  const known = new Map<number, ReturnType<Decoder>>();
  return (word) => known.get(word) ?? known.set(word, decode(word)).get(word);
}

function decodeMethod(image: Image, meta: MethodMeta, end: number, decode: Decoder): MethodCode | string {
  const { address } = meta;
  if ((end - address) % INSTRUCTION_BYTES !== 0) {
    return `it has ${end - address} bytes, but each instruction has ${INSTRUCTION_BYTES}`;
  }
  const instructions: CodeInstruction[] = [];
  for (let at = address; at < end; at += INSTRUCTION_BYTES) {
    const word = readInstructionWord(image.code, at - CODE_ADDRESS);
    const instruction = decode(word);
    if (!instruction)
      return `#${instructions.length}, the word ${hexAddress(word)} at ${hexAddress(at)}, is no instruction`;
    instructions.push(instruction);
  }
  const handlers = decodeHandlers(image, meta, end);
  if (typeof handlers === "string") return handlers;
  const isEntry = address === image.bootAddress || address === image.faultAddress;
  return { instructions, ...handlers, entered: isEntry ? "withoutCall" : undefined };
}

function decodeHandlers(
  { exceptionTable }: Image,
  { address, handlerCount, handlerReference }: MethodMeta,
  end: number,
): Pick<MethodCode, "handlers" | "unwind" | "frameSize"> | string {
  const indexOf = (at: number) => (at - address) / INSTRUCTION_BYTES;
  const isOutside = (at: number) => !Number.isInteger(indexOf(at)) || at < address || at > end;
  if (handlerCount === 0) {
    const unwind = address + handlerReference;
    if (isOutside(unwind)) return `its unwind handler at ${hexAddress(unwind)} is not at one of its instructions`;
    return { handlers: [], unwind: indexOf(unwind), frameSize: 0 };
  }

  const last = handlerReference + handlerCount - 1;
  if (last >= exceptionTable.length) {
    return `it has exception entries ${handlerReference} to ${last}, but the table has ${exceptionTable.length}`;
  }
  for (let number = handlerReference; number <= last; number++) {
    const entry = exceptionTable[number];
    const stray = [entry.start, entry.end, entry.handler].find(isOutside);
    if (stray !== undefined) return `exception entry ${number} names ${hexAddress(stray)}, not one of its instructions`;
  }
  const unwind = exceptionTable[last];
  if (unwind.start !== address || unwind.end !== end || unwind.classIndex !== 0 || unwind.frameSize !== 0) {
    return `exception entry ${last} is its last, so it must cover the whole method, with class 0 and frame size 0`;
  }
  const entries = exceptionTable.slice(handlerReference, last);
  const frameSize = entries[0]?.frameSize ?? 0;
  if (entries.some((entry) => entry.frameSize !== frameSize)) return "its exception entries differ in frame size";
  const handlers = entries.map(({ start, end, handler, classIndex }) => {
    return { start: indexOf(start), end: indexOf(end), target: indexOf(handler), classIndex };
  });
  return { handlers, unwind: indexOf(unwind.handler), frameSize };
}
