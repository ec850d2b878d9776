import { expect, test, vi } from "vitest";
import { SymbolTable } from "../../src/asm/core/symbol-table.ts";
import { MAX_ERRORS } from "../../src/support/diagnostics.ts";
import { assembleText } from "../support/isa.ts";

test("the symbols are searched for a similar name only for the unknown sizes that are reported", () => {
  const searches = vi.spyOn(SymbolTable.prototype, "describeMissing");
  const text = Array.from({ length: 300 }, (_, index) => `label${index}: .space size${index}`).join("\n");
  expect(() => assembleText("srm", text)).toThrow("the count must be known, but 'size0' is not defined");
  expect(searches.mock.calls.length).toBeLessThanOrEqual(MAX_ERRORS + 1);
  searches.mockRestore();
});
