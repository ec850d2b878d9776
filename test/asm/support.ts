import { readFileSync } from "node:fs";
import { join } from "node:path";
import { assemble } from "../../src/asm/assemble.ts";
import { InputError } from "../../src/support/diagnostics.ts";
import { decodeSource } from "../../src/support/source.ts";
import { projectRoot } from "../support/files.ts";
import { targetNamed } from "../support/isa.ts";

export const CASES = join(projectRoot, "test/asm/cases");

export const testTarget = (name: string) => targetNamed(join(CASES, `${name}.isa`));

const bytesOf = (contents: string | Uint8Array) => (typeof contents === "string" ? Buffer.from(contents) : contents);

/** Assembles `main.s` for a description in cases/, with `files` in memory. */
export function assembleWith(target: string, main: string | Uint8Array, files = {}, options = {}) {
  const { isa, info } = testTarget(target);
  const findFile = (name) =>
    name in files ? { path: name, displayName: name, bytes: bytesOf(files[name]) } : undefined;
  return assemble(decodeSource("main.s", bytesOf(main)), { isa, target: info, findFile, ...options });
}

/** The contents of the first section, in hex. */
export const hexOf = (...args: Parameters<typeof assembleWith>) =>
  Buffer.from(assembleWith(...args).object.sections[0].contents).toString("hex");

export function errorOf(step: () => unknown): InputError {
  try {
    step();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error("it was accepted");
}

export const readCase = (path: string) => readFileSync(join(CASES, path));
