// The standard streams and the clocks.
import { fstatSync, readSync } from "node:fs";
import { isatty } from "node:tty";
import { whenReady, writeStream } from "./streams.ts";
import { accessing } from "./system-errors.ts";

const [STANDARD_INPUT, STANDARD_OUTPUT, STANDARD_ERROR] = [0, 1, 2];

export const isTerminal = (stream: "input" | "error"): boolean =>
  isatty(stream === "input" ? STANDARD_INPUT : STANDARD_ERROR);

export function writeOutput(contents: Uint8Array | string): void {
  accessing("standard output", "write", () => writeStream(STANDARD_OUTPUT, contents));
}

export function writeError(contents: Uint8Array | string): void {
  accessing("standard error", "write", () => writeStream(STANDARD_ERROR, contents));
}

const input = { buffer: new Uint8Array(1 << 16), next: 0, end: 0, taken: 0 };

/** A standard input that is closed or unreadable counts as empty. */
function refillInput(transfer: (read: () => number) => number): void {
  input.next = 0;
  try {
    input.end = transfer(() => readSync(STANDARD_INPUT, input.buffer));
  } catch {
    input.end = 0;
  }
  input.taken += input.end;
}

/** One byte, or -1 at the end. */
function readInputByte(): number {
  if (input.next === input.end) refillInput(whenReady);
  return input.next < input.end ? input.buffer[input.next++] : -1;
}

function availableInput(): number {
  const source = fstatSync(STANDARD_INPUT);
  if (input.next === input.end) {
    // Node's only way to make a pipe or a terminal non-blocking is to create its stream, which reads nothing yet.
    if (!source.isFile()) process.stdin.pause();
    refillInput((read) => read());
  }
  const unread = source.isFile() && input.end === input.buffer.length ? Math.max(source.size - input.taken, 0) : 0;
  return input.end - input.next + unread;
}

/** What a guest program sees of the host. */
export const guestHost = {
  writeOutput,
  writeError,
  readInput: readInputByte,
  availableInput,
  wallMillis: (): bigint => BigInt(Date.now()),
};
