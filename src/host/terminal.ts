// The standard streams and the clocks.
import { readSync } from "node:fs";
import { whenReady, writeStream } from "./streams.ts";
import { accessing } from "./system-errors.ts";

const [STANDARD_INPUT, STANDARD_OUTPUT, STANDARD_ERROR] = [0, 1, 2];

export function writeOutput(contents: Uint8Array | string): void {
  accessing("standard output", "write", () => writeStream(STANDARD_OUTPUT, contents));
}

export function writeError(contents: Uint8Array | string): void {
  accessing("standard error", "write", () => writeStream(STANDARD_ERROR, contents));
}

const input = { buffer: new Uint8Array(4096), next: 0, end: 0 };

/** One byte, or -1 at the end. A standard input that is closed or unreadable counts as empty. */
function readInputByte(): number {
  if (input.next === input.end) {
    input.next = 0;
    try {
      input.end = whenReady(() => readSync(STANDARD_INPUT, input.buffer));
    } catch {
      input.end = 0;
    }
  }
  return input.next < input.end ? input.buffer[input.next++] : -1;
}

/** What a guest program sees of the host. */
export const guestHost = {
  writeOutput,
  writeError,
  readInput: readInputByte,
  wallMillis: (): bigint => BigInt(Date.now()),
};
