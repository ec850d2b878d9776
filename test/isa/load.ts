import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { readingInTurn } from "../../src/isa/load/copied-includes.ts";
import { loadIsa } from "../../src/isa/load/load.ts";
import type { Isa } from "../../src/isa/model.ts";
import { InputError } from "../../src/support/diagnostics.ts";
import { decodeSource, Source } from "../../src/support/source.ts";

/** Loads with all checks. Messages name the files relative to `folder`. */
export function loadFile(folder: string, name: string): Isa {
  const read = (path: string) => decodeSource(path, readFileSync(join(folder, path)));
  return loadIsa(read(name), { readInclude: (path, from) => read(posix.join(posix.dirname(from.path), path)) });
}

/** `included` gives the text of each included file. */
export function loadText(text: string, included = (_name: string) => ""): Isa {
  return loadIsa(new Source("test.isa", text), { readInclude: (name) => new Source(name, included(name)) });
}

/** The rendered errors, or "" if there are none. Anything but bad input is thrown on. */
export function errorsOf(load: () => unknown): string {
  try {
    load();
    return "";
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** A small machine for descriptions under test to add to. */
export const MACHINE = `isa test "A machine for tests"
memory mem: unit 8, address 16, little
register r[4]: u8
names reg: u2 { r0..r3 }
format F = op:4 d:2 s:2
`;

/** Loads a description again from the files in `Isa.sources`. */
export const reloadIsa = ([main, ...included]: readonly Source[]) =>
  loadIsa(main, { readInclude: readingInTurn(included) });
