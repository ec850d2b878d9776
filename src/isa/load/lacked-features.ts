// Reads the values of `option elf_lacks`, such as "flags & 1 => compressed instructions".
import { inputError } from "../../support/diagnostics.ts";
import type { Token } from "../../support/grammar.ts";
import type { ElfSign, LackedFeature } from "../options.ts";
import { textOf } from "../parse/literals.ts";

const SIGNS = "'flags & N', 'entry & N', 'symbol NAME', 'attribute N > N' or 'attribute N has TEXT'";

export function readLackedFeature(token: Token): LackedFeature {
  const [written, name, extra] = textOf(token).split("=>");
  const sign = signOf(written.trim().split(/\s+/));
  if (sign && name?.trim() && extra === undefined) return { name: name.trim(), sign };
  throw inputError(token, `'elf_lacks' takes "SIGN => what is lacking", where SIGN is ${SIGNS}`);
}

const isNumber = (word: string): boolean => /^(\d{1,15}|0x[\da-f]{1,12})$/i.test(word);

function signOf(words: readonly string[]): ElfSign | undefined {
  const [kind, second, third, fourth] = words;
  if (kind === "symbol" && words.length === 2) return { kind, name: second };
  if ((kind === "flags" || kind === "entry") && words.length === 3 && second === "&" && isNumber(third)) {
    return { kind, mask: BigInt(third) };
  }
  if (kind !== "attribute" || words.length !== 4 || !isNumber(second)) return undefined;
  if (third === "has") return { kind: "has", tag: Number(second), text: fourth };
  return third === ">" && isNumber(fourth) ? { kind: "above", tag: Number(second), limit: Number(fourth) } : undefined;
}
