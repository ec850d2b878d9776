// Methods that the simulator carries out itself, in place of their code.
import { asDouble, asFloat, longToBigInt } from "../../java/machine/arithmetic.ts";
import { printDouble, printFloat } from "../../java/machine/float-text.ts";
import type { OutputStream } from "../../machine/host.ts";

/** The machine as a host method sees it. Access to an object is checked, and faults as a bytecode would. */
export interface Guest {
  /** An array's length, or the words of an instance. */
  sizeOf(handle: number): number;
  /** Offsets count words, in instances and arrays alike. */
  word(handle: number, offset: number): number;
  setWord(handle: number, offset: number, value: number): void;
  copy(source: number, from: number, target: number, to: number, words: number): void;
  hasWideElements(handle: number): boolean;
  /** Writes text as UTF-8. */
  print(stream: OutputStream, text: string): void;
  nanoTime(): bigint;
  wallMillis(): bigint;
}

/**
 * Takes the argument words, the receiver first, and gives the result's words. Low words come first.
 * One that only takes note of the call gives undefined, and the method's own code then runs.
 */
export type HostMethod = (args: Int32Array, guest: Guest) => readonly number[] | undefined;

/** By index in the program's methods. */
export type HostMethods = ReadonlyMap<number, HostMethod>;

/** Gives a value's text, as Java prints it, from its argument words. */
export type Show = (words: Int32Array, guest: Guest) => string;

export function charactersOf(guest: Guest, array: number, offset = 0, count = guest.sizeOf(array)): string {
  let text = "";
  for (let index = 0; index < count; index++) text += String.fromCharCode(guest.word(array, offset + index));
  return text;
}

/** By descriptor. Strings are missing, since each class library has its own layout for them. */
export const SHOW_BY_TYPE: Readonly<Record<string, Show>> = {
  I: ([value]) => String(value),
  Z: ([value]) => String(value !== 0),
  C: ([unit]) => String.fromCharCode(unit),
  J: ([low, high]) => String(longToBigInt(low, high)),
  F: ([bits]) => printFloat(asFloat(bits)),
  D: ([low, high]) => printDouble(asDouble(low, high)),
  "[C": ([array], guest) => charactersOf(guest, array),
};
