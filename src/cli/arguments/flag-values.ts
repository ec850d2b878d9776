// Reads the values of options: counts, sizes, addresses and the like.

import { InvalidArgumentError } from "commander";
import { fileExists } from "../../host/files.ts";
import { HEAP_BYTES } from "../../java/machine/limits.ts";
import { MAX_INTERRUPT_LINE, MAX_SECONDS } from "../../library/limits.ts";
import type { Ending } from "../../processors/common/job-options.ts";
import type { InterruptRequest } from "../../sim/devices/interrupt-lines.ts";

export function parseCount(text: string): number {
  const count = /^\d[\d_]*(e\d+)?$/.test(text) ? Number(text.replaceAll("_", "")) : Number.NaN;
  if (!Number.isSafeInteger(count)) throw new InvalidArgumentError("It must be a whole number.");
  return count;
}

/** NaN for anything but a size. */
function bytesOf(text: string): number {
  const [, digits, unit = ""] = /^(\d+)([kmg])?$/.exec(text.toLowerCase()) ?? [];
  return Number(digits) * 1024 ** ["", "k", "m", "g"].indexOf(unit);
}

export function parseSize(text: string): number {
  if (!Number.isSafeInteger(bytesOf(text))) throw new InvalidArgumentError("It must be in bytes, or with k, m or g.");
  return bytesOf(text);
}

export function parseSeconds(text: string): number {
  const seconds = /^\d+(\.\d{1,3})?$/.test(text) ? Number(text) : 0;
  if (seconds > 0 && seconds <= MAX_SECONDS) return seconds;
  throw new InvalidArgumentError(`It must be a number of seconds above 0, up to ${MAX_SECONDS}.`);
}

export function parseEnding(text: string): Ending {
  if (text === "limit" || text === "fault") return text;
  if (/^\d+$/.test(text) && Number(text) <= 255) return Number(text);
  throw new InvalidArgumentError("It must be a number from 0 to 255, 'limit' or 'fault'.");
}

export function parseHeapSize(text: string): number {
  const bytes = bytesOf(text);
  if (!(bytes >= HEAP_BYTES.min && bytes <= HEAP_BYTES.max)) {
    throw new InvalidArgumentError("It must be a size from 4k to 1g, in bytes or with k, m or g.");
  }
  return bytes;
}

export function parseAddress(text: string): bigint {
  const digits = text.replaceAll("_", "");
  if (!/^(0x[\da-f]{1,16}|0b[01]{1,64}|\d{1,20})$/i.test(digits)) {
    throw new InvalidArgumentError("It must be a number, such as 4096 or 0x1000.");
  }
  return BigInt(digits);
}

/** The range depends on the memory, and is checked later. */
export function parseUnit(text: string): bigint {
  const digits = text.replaceAll("_", "");
  return /^(0x[\da-f]+|0b[01]+|\d+)$/i.test(digits) ? BigInt(digits) : parseAddress(text);
}

export function parseInterrupt(text: string, earlier: readonly InterruptRequest[] = []): InterruptRequest[] {
  const [, step, every, line = "0", written] = /^([^+:=]+)(?:\+([^:=]+))?(?::(\d+))?(?:=(.*))?$/.exec(text) ?? [];
  if (step === undefined || Number(line) > MAX_INTERRUPT_LINE || (every !== undefined && parseCount(every) === 0)) {
    throw new InvalidArgumentError(
      `Write STEP[+EVERY][:LINE][=VALUE], with EVERY above 0 and LINE up to ${MAX_INTERRUPT_LINE}.`,
    );
  }
  const value = written === undefined ? undefined : parseAddress(written);
  if (value !== undefined && value >> 64n !== 0n) throw new InvalidArgumentError("VALUE must fit in 64 bits.");
  return [
    ...earlier,
    { step: parseCount(step), line: Number(line), every: every === undefined ? undefined : parseCount(every), value },
  ];
}

export const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

export function parseDefinition(text: string, earlier: ReadonlyMap<string, string> = new Map()): Map<string, string> {
  const at = text.indexOf("=");
  return at < 0 ? new Map(earlier).set(text, "1") : new Map(earlier).set(text.slice(0, at), text.slice(at + 1));
}

export function parseSetting(text: string, earlier?: ReadonlyMap<string, string>): Map<string, string> {
  if (!/^[^=]+=.+$/.test(text)) throw new InvalidArgumentError("Write NAME=VALUE.");
  return parseDefinition(text, earlier);
}

/** Keeps `--timing FILE` from taking the file for the name of a model. */
export function bindTimingModel(args: readonly string[]): string[] {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const isModel = (word = "") => /^[a-z]+$/.test(word) && !fileExists(word);
  return args.map((arg, index) => (arg === "--timing" && index < end && !isModel(args[index + 1]) ? "--timing=" : arg));
}

export function parseJobs(text: string): number {
  const count = parseCount(text);
  if (count < 1) throw new InvalidArgumentError("It must be at least 1.");
  return count;
}
