// An `op` or `pseudo` that is marked `default` gives way to whatever else claims its mnemonic or its encoding. So a
// description can gain instructions without breaking those that include it and have added the same ones.
import { formsNamed } from "../families.ts";
import type { Form } from "../model.ts";

function shareEncodings(a: Form, b: Form): boolean {
  return a.kind === "instruction" && b.kind === "instruction" && ((a.bits ^ b.bits) & a.mask & b.mask) === 0n;
}

export function withoutReplacedDefaults(all: Form[], defaults: ReadonlySet<Form>, refused: readonly string[]): Form[] {
  if (defaults.size === 0) return all;
  const forms = all.filter((form) => !defaults.has(form));
  const isReplaced = (form: Form) =>
    refused.includes(form.mnemonic) ||
    formsNamed({ forms }, form.mnemonic).length > 0 ||
    forms.some((other) => shareEncodings(form, other));
  return all.filter((form) => !defaults.has(form) || !isReplaced(form));
}
