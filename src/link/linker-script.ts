// Recognises GNU ld's scripts, only to say that they are not supported. Ask only of a file that could not be read.
import { InputError, inputError } from "../support/diagnostics.ts";
import type { Source } from "../support/source.ts";

/** A script shows what it is early, and a large file of another kind must not take long. */
const SEARCHED = 1 << 16;
const BLOCK = /^[ \t]*(SECTIONS|MEMORY|PHDRS)\s*\{|^[ \t]*(INPUT|GROUP|OUTPUT_FORMAT|OUTPUT_ARCH|SEARCH_DIR)[ \t]*\(/m;
/** These could also be lines of assembly. */
const STATEMENT = /^[ \t]*((ENTRY|PROVIDE|EXTERN|REGION_ALIAS)[ \t]*\(|INCLUDE[ \t]|[\w.]+[ \t]*=[^\n;]*;)/m;
const EXTENSION = /\.(ld|lds|ldscript|x)$/i;

export function isLinkerScript({ path, text }: Source, mayBeAssembly: boolean): boolean {
  const start = text.slice(0, SEARCHED).replace(/\/\*.*?(\*\/|$)/gs, "");
  return BLOCK.test(start) || ((!mayBeAssembly || EXTENSION.test(path)) && STATEMENT.test(start));
}

export const unsupportedScript = (path: string): InputError =>
  inputError(path, "GNU ld's linker scripts are not supported; describe the memory in a layout file, which is YAML");

/** If reading the source fails and it is a linker script, it gets one error, and not one for each line. */
export function explainingScripts<Result>(source: Source, mayBeAssembly: boolean, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError && isLinkerScript(source, mayBeAssembly) ? unsupportedScript(source.path) : error;
  }
}
