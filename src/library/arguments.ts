// Checks and opens what a caller gives. A caller in JavaScript has had no compiler to do the checking.
import { defaultConfig } from "../doja/isa/config.ts";
import type { DojaConfig } from "../doja/isa/operation.ts";
import { readConfig } from "../doja/isa/read-config.ts";
import { type NamedBytes, readInput } from "../host/files.ts";
import { decodeSource, type Source } from "../support/source.ts";
import { UsageError } from "../support/usage-error.ts";
import type { Input } from "./types.ts";

export const bytesOf = (contents: string | Uint8Array): Uint8Array =>
  typeof contents === "string" ? new TextEncoder().encode(contents) : contents;

export const isContents = (value: unknown): boolean => typeof value === "string" || ArrayBuffer.isView(value);

export function pathOf(input: Input): string {
  if (typeof input === "string") return input;
  if (typeof input?.path === "string" && isContents(input.contents)) return input.path;
  throw new UsageError("an input must be a path, or have a 'path' and 'contents' that are a string or a Uint8Array");
}

export function openInput(input: Input): NamedBytes {
  const path = pathOf(input);
  // A copy, because a Buffer's `slice` shares its memory, and the caller's bytes must stay as they are.
  return { path, bytes: typeof input === "string" ? readInput(path) : new Uint8Array(bytesOf(input.contents)) };
}

export function openSource(input: Input): Source {
  const { path, bytes } = openInput(input);
  return decodeSource(path, bytes);
}

export const openConfig = (input: Input | undefined): DojaConfig =>
  input === undefined ? defaultConfig : readConfig(openSource(input));

/** The path of an output that is named after an input. */
export const withExtension = (input: Input, extension: string): string =>
  pathOf(input).replace(/(?<=[^./\\])\.[^./\\]+$|[/\\]*$/, extension);

export function checkInputs(inputs: readonly Input[]): void {
  if (!Array.isArray(inputs) || inputs.length === 0) throw new UsageError("the inputs must be an array of one or more");
}

export function checkCount(name: string, value: number | undefined, min = 0, max = Number.MAX_SAFE_INTEGER): void {
  if (value === undefined || (Number.isInteger(value) && value >= min && value <= max)) return;
  throw new UsageError(`'${name}' must be a whole number from ${min} to ${max}, not ${value}`);
}

export function addressOf(name: string, value: number | bigint | undefined): bigint | undefined {
  if (value === undefined) return undefined;
  if (typeof value !== "bigint") checkCount(name, value);
  if (BigInt(value) >> 64n !== 0n) throw new UsageError(`'${name}' must be from 0 to 2^64 - 1, not ${value}`);
  return BigInt(value);
}

/** An option that means nothing for the processor in hand is most likely a mistake. */
export function refuseOptions<Options>(options: Options, names: readonly (keyof Options & string)[], what: string) {
  const given = names.find((name) => options[name] !== undefined);
  if (given !== undefined) throw new UsageError(`'${given}' is not for ${what}`);
}
