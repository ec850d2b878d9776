// What the fuzzer knows of a reader, and what it requires of one.
import { ok } from "node:assert";
import { readdirSync, readFileSync } from "node:fs";
import { packagePath } from "../../src/host/files.ts";
import { InputError } from "../../src/support/diagnostics.ts";
import type { Mutator } from "./mutate.ts";

export interface Folders {
  /** Holds the compiled Java samples. */
  readonly classes: string;
  readonly scratch: string;
}

export interface Sample {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly mutate: Mutator;
  /** Reads a mutant and takes it further. It may throw an `InputError`, and nothing else. */
  use(bytes: Uint8Array): unknown;
}

export interface Reader {
  readonly name: string;
  /** The number of mutants for each seed. */
  readonly mutants: number;
  samples(folders: Folders): Sample[];
}

export function requireDiagnostic(error: unknown): asserts error is InputError {
  if (!(error instanceof InputError)) throw error;
  ok(error.diagnostics.length > 0, "an error without a diagnostic");
}

/** Takes each step, though an earlier one refuses the input, as separate commands would. */
export function tryEach(...steps: (() => unknown)[]): void {
  for (const step of steps) {
    try {
      step();
    } catch (error) {
      requireDiagnostic(error);
    }
  }
}

/** A damaged binary file gets one error, which names it. */
export function withOneError<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    requireDiagnostic(error);
    ok(error.diagnostics.length === 1 && error.message.startsWith(path), `not one error for ${path}: ${error.message}`);
    throw error;
  }
}

export const STEPS = 3000;

export const SILENT_HOST = { writeOutput() {}, writeError() {}, readInput: () => -1, wallMillis: () => 0n };

export const projectText = (path: string): string => readFileSync(packagePath(path), "utf8");

export const projectFiles = (folder: string, pattern: RegExp): string[] =>
  readdirSync(packagePath(folder))
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => `${folder}/${name}`);

/** Edits of a comment would be wasted. */
export const withoutComments = (text: string): Uint8Array =>
  Buffer.from(text.replace(/^\s*(;|#+|\/\/) .*\n| {2,}(;|#+|\/\/) .*/gm, ""));
