// The operations that go on to the next instruction, by mnemonic.
import type { Operation } from "../../../isa/operation.ts";
import { ARITHMETIC } from "./arithmetic.ts";
import { FRAME } from "./frame.ts";
import { HEAP } from "./heap.ts";
import { HOST } from "./host.ts";
import type { Translation } from "./site.ts";
import { TABLES } from "./tables.ts";

const forward: Translation = (_, [datum]) => datum;
const resend: Translation = ({ path }) => path.inFlight.duplicate ?? false;

const BY_MNEMONIC: Readonly<Record<string, Translation | undefined>> = {
  ...ARITHMETIC,
  ...FRAME,
  ...HEAP,
  ...HOST,
  ...TABLES,
  imm: (_, inputs) => inputs[1],
  nop: () => true,
  fwd: forward,
  fwd64: forward,
  send_again: resend,
  send_again64: resend,
};

const translations = new WeakMap<Operation, Translation | undefined>();

/** Undefined for an operation that is left to the interpreter. */
export function translationOf(operation: Operation): Translation | undefined {
  let translation = translations.get(operation);
  if (!translation) {
    translation = BY_MNEMONIC[operation.mnemonic] ?? BY_MNEMONIC[operation.mnemonic.replace(/_i$/, "")];
    translations.set(operation, translation);
  }
  return translation;
}
