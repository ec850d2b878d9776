// The standard streams and the clocks.

import { fstatSync, readSync } from "node:fs";
import { isatty } from "node:tty";
import { inputError } from "../support/diagnostics.ts";
import { MAX_INPUT_BYTES } from "./files.ts";
import { whenReady, writeStream } from "./streams.ts";
import { accessing } from "./system-errors.ts";

const [INPUT_DESCRIPTOR, OUTPUT_DESCRIPTOR, ERROR_DESCRIPTOR] = [0, 1, 2];

export const isTerminal = (stream: "input" | "error"): boolean =>
  isatty(stream === "input" ? INPUT_DESCRIPTOR : ERROR_DESCRIPTOR);

export function writeOutput(contents: Uint8Array | string): void {
  accessing("standard output", "write", () => writeStream(OUTPUT_DESCRIPTOR, contents));
}

/** For messages, which go to standard error. */
export function wantsColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return TERM !== "dumb" && isTerminal("error");
}

let isErrorLineOpen = false;

/** Ends a line that a guest has left unfinished. */
export function endErrorLine(): void {
  if (isErrorLineOpen) writeError("\n");
}

export function writeError(contents: Uint8Array | string): void {
  const last = contents.at(-1);
  if (last !== undefined) isErrorLineOpen = last !== "\n" && last !== 0x0a;
  accessing("standard error", "write", () => writeStream(ERROR_DESCRIPTOR, contents));
}

const input = { buffer: new Uint8Array(1 << 16), next: 0, end: 0, taken: 0 };

/** A standard input that is closed or unreadable counts as empty. */
function refillInput(transfer: (read: () => number) => number): void {
  input.next = 0;
  try {
    input.end = transfer(() => readSync(INPUT_DESCRIPTOR, input.buffer));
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
  const source = fstatSync(INPUT_DESCRIPTOR);
  if (input.next === input.end) {
    // Node's only way to make a pipe or a terminal non-blocking is to create its stream, which reads nothing yet.
    if (!source.isFile()) process.stdin.pause();
    refillInput((read) => read());
  }
  const unread = source.isFile() && input.end === input.buffer.length ? Math.max(source.size - input.taken, 0) : 0;
  return input.end - input.next + unread;
}

/** The whole of standard input, which must end within the time. */
export function readAllInput(seconds: number): Uint8Array {
  const deadline = Date.now() + 1000 * seconds;
  const refuse = (cause: string) => inputError("standard input", `cannot read: ${cause}`);
  const { buffer } = input;
  const read = () => {
    if (Date.now() > deadline) throw refuse(`it did not end within ${seconds} s`);
    return readSync(INPUT_DESCRIPTOR, buffer);
  };
  return accessing("standard input", "read", () => {
    if (!fstatSync(INPUT_DESCRIPTOR).isFile()) process.stdin.pause(); // As above, so that no read can block.
    const chunks: Uint8Array[] = [];
    let total = 0;
    for (let count = whenReady(read); count > 0; count = whenReady(read)) {
      total += count;
      if (total > MAX_INPUT_BYTES) throw refuse(`it is larger than the limit of ${MAX_INPUT_BYTES >> 20} MiB`);
      chunks.push(buffer.slice(0, count));
    }
    return Buffer.concat(chunks);
  });
}

/** A standard input for a guest that holds these bytes. */
export function inputFrom(bytes: Uint8Array) {
  let next = 0;
  return { readInput: () => (next < bytes.length ? bytes[next++] : -1), availableInput: () => bytes.length - next };
}

/** For a guest whose host needs the standard input itself. */
export const NO_INPUT = inputFrom(new Uint8Array(0));

/** What a guest program sees of the host. */
export const guestHost = {
  writeOutput,
  writeError,
  readInput: readInputByte,
  availableInput,
  wallMillis: (): bigint => BigInt(Date.now()),
};
