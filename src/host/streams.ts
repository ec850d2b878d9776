// Synchronous reading and writing of descriptors, so that a simulator never has to yield.
import fs from "node:fs";
import { errorCode } from "./system-errors.ts";

/** The reader of our output has gone, as `head` does. */
export class ClosedPipe extends Error {}

export function writeStream(target: string | number, contents: Uint8Array | string): void {
  const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
  withDescriptor(target, "w", (descriptor) => {
    for (let written = 0; written < bytes.length; )
      written += whenReady(() => fs.writeSync(descriptor, bytes, written));
  });
}

export function withDescriptor<Result>(
  file: string | number,
  flags: "r" | "w",
  use: (descriptor: number) => Result,
): Result {
  if (typeof file === "number") return use(file);
  const descriptor = fs.openSync(file, flags);
  try {
    return use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** An inherited pipe may be non-blocking. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) === "EPIPE") throw new ClosedPipe();
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
