// Build attributes: numbered facts, such as the architecture, that GNU's and LLVM's tools record in a section.
import { InputError } from "../support/diagnostics.ts";
import { type Container, decodeUtf8 } from "./read-container.ts";

const ATTRIBUTES_SECTION = 0x7000_0003;
const FORMAT_VERSION = 0x41;
const WHOLE_FILE = 1;
/** Has a number and then text. */
const COMPATIBILITY = 32;

/** A value does not say whether it is text. From tag 32 on the odd ones are; below that, each ABI has a list. */
const isText = (tag: number, vendor: string): boolean =>
  vendor === "aeabi" && tag < COMPATIBILITY ? tag === 4 || tag === 5 : tag % 2 === 1;

/** Those of the processor's ABI, by tag. Nothing needs them to run, so damage only ends the list. */
export function readAttributes(container: Container): Map<number, number | string> {
  const attributes = new Map<number, number | string>();
  const section = container.sections.find(({ type }) => type === ATTRIBUTES_SECTION);
  if (section?.contents[0] !== FORMAT_VERSION) return attributes;
  const input = container.reader(section.contents.subarray(1), "its attributes");
  const text = () => {
    const bytes: number[] = [];
    for (let next = input.u8(); next !== 0; next = input.u8()) bytes.push(next);
    return decodeUtf8(Uint8Array.from(bytes));
  };
  const number = () => {
    for (let [value, scale] = [0, 1]; ; scale *= 0x80) {
      const next = input.u8();
      value += (next & 0x7f) * scale;
      if (next < 0x80) return value;
    }
  };
  try {
    input.u32(); // The length of this vendor's part.
    const vendor = text();
    if (input.u8() !== WHOLE_FILE) return attributes;
    // The length counts itself and the byte before it.
    for (const after = input.remaining + 1 - input.u32(); input.remaining > after; ) {
      const tag = number();
      if (tag === COMPATIBILITY) number();
      attributes.set(tag, tag === COMPATIBILITY || isText(tag, vendor) ? text() : number());
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return attributes;
}
