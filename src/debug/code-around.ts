// Finds the instructions before and after an address.
//
// Code cannot be decoded backwards. So we decode forwards from an earlier address, and believe the result if it ends
// just where the known instructions begin. The start of a source line is tried first, since it is surely right.
import type { Debuggee } from "./debuggee.ts";

/** How far back a start is guessed, in addresses. It is longer than any instruction. */
const GUESS_DISTANCE = 32;
/** How far back the start of a line is still used. */
const LINE_DISTANCE = 1024n;

/** The addresses of `count` instructions from `start` on. */
export function addressesFrom(debuggee: Debuggee, start: bigint, count: number): bigint[] {
  const addresses: bigint[] = [];
  for (let at = start; addresses.length < count; at = after(debuggee, at)) addresses.push(at);
  return addresses;
}

/** The addresses of the `count` instructions before `end`, nearest first. There are fewer if memory begins sooner. */
export function addressesBefore(debuggee: Debuggee, end: bigint, count: number): bigint[] {
  const lines = debuggee.lineStarts().map(({ address }) => address);
  lines.sort((a, b) => Number(a - b));
  const addresses: bigint[] = [];
  for (let at = end; addresses.length < count && at > 0n; at = addresses[addresses.length - 1]) {
    while (lines.length > 0 && lines[lines.length - 1] >= at) lines.pop();
    addresses.push(...runBefore(debuggee, at, lines.at(-1)).reverse());
  }
  return addresses.slice(0, count);
}

function after(debuggee: Debuggee, address: bigint): bigint {
  const next = debuggee.instructionAt(address)?.next ?? address;
  return next > address ? next : address + 1n;
}

/** One or more addresses that lead up to `end`. */
function runBefore(debuggee: Debuggee, end: bigint, line: bigint | undefined): bigint[] {
  const distances = Array.from({ length: GUESS_DISTANCE }, (_, index) => BigInt(GUESS_DISTANCE - index));
  const guesses = distances.map((distance) => end - distance).filter((start) => start >= 0n);
  for (const start of line !== undefined && end - line <= LINE_DISTANCE ? [line, ...guesses] : guesses) {
    const run = decodeUpTo(debuggee, start, end);
    if (run) return run;
  }
  return [guesses.find((start) => after(debuggee, start) === end) ?? end - 1n];
}

/** Undefined unless instructions fill the range exactly. */
function decodeUpTo(debuggee: Debuggee, start: bigint, end: bigint): bigint[] | undefined {
  const run: bigint[] = [];
  let at = start;
  while (at < end) {
    const instruction = debuggee.instructionAt(at);
    if (!instruction || instruction.isData) return undefined;
    run.push(at);
    at = instruction.next;
  }
  return at === end ? run : undefined;
}
