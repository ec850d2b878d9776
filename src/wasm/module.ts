// Encodes a module whose functions share one imported memory and one imported table.
import { ByteWriter } from "./byte-writer.ts";
import type { FunctionWriter, Signature } from "./function.ts";

export const IMPORTS = "host";
export const [MEMORY, TABLE] = ["memory", "table"];

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const Section = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 };
const Kind = { function: 0, table: 1, memory: 2 };
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
const ANY_SIZE = [0, 0];
const BOUNDED_AND_SHARED = 3;

const text = (ascii: string): number[] => [...ascii].map((letter) => letter.charCodeAt(0));

/**
 * All of `functions` are exported. The name of an import or export is its index in its list.
 * Knowing the memory's size in `pages`, the engine needs no check of an access to a constant address.
 */
export function encodeModule(
  functions: readonly FunctionWriter[],
  imported: readonly Signature[],
  pages: number,
): Uint8Array {
  const signatures = [...new Set([...functions.map(({ signature }) => signature), ...imported])];

  const types = new ByteWriter().unsigned(signatures.length);
  for (const { parameters, results } of signatures) types.byte(FUNCTION_TYPE).sized(parameters).sized(results);

  const imports = new ByteWriter().unsigned(2 + imported.length);
  const importing = (name: string, kind: number) => imports.sized(text(IMPORTS)).sized(text(name)).byte(kind);
  importing(MEMORY, Kind.memory).byte(BOUNDED_AND_SHARED).unsigned(pages).unsigned(pages);
  importing(TABLE, Kind.table).byte(FUNCTION_REFERENCE).all(ANY_SIZE);
  for (const [index, signature] of imported.entries()) {
    importing(`${index}`, Kind.function).unsigned(signatures.indexOf(signature));
  }

  const list = () => new ByteWriter().unsigned(functions.length);
  const [declarations, exports, code] = [list(), list(), list()];
  for (const [index, each] of functions.entries()) {
    declarations.unsigned(signatures.indexOf(each.signature));
    exports.sized(text(`${index}`));
    exports.byte(Kind.function).unsigned(imported.length + index);
    code.sized(each.finish());
  }

  const module = new ByteWriter().all(HEADER);
  module.byte(Section.types).sized(types.bytes);
  module.byte(Section.imports).sized(imports.bytes);
  module.byte(Section.functions).sized(declarations.bytes);
  module.byte(Section.exports).sized(exports.bytes);
  module.byte(Section.code).sized(code.bytes);
  return module.bytes;
}
