// Writes an archive as GNU ar does with `rcsD`: with an index, and with no dates or owners.
import { alignUp, ByteWriter } from "../../support/bytes.ts";
import { inputError } from "../../support/diagnostics.ts";
import { exportsOf } from "./exports.ts";
import { HEADER_END, HEADER_SIZE, INDEX, LONG_NAMES, MAGIC, NAME_WIDTH, SIZE_OFFSET, SIZE_WIDTH } from "./format.ts";
import type { Member } from "./read-archive.ts";

/** The date, the owner and the group, each 0 in a field of its own width. The mode follows. */
const NO_OWNER = "0".padEnd(12) + "0".padEnd(6) + "0".padEnd(6);
const WORD_BYTES = 4;

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
const roomFor = (size: number): number => HEADER_SIZE + alignUp(size, 2);

export function writeArchive(members: readonly Member[]): Uint8Array {
  const longNames = new ByteWriter();
  const fields = members.map(({ name, path }) => {
    if (/\p{Cc}/u.test(name)) throw inputError(path, "the name of a member cannot have control characters");
    if (encode(name).length < NAME_WIDTH) return `${name}/`;
    const field = `/${longNames.length}`;
    longNames.bytes(encode(`${name}/\n`));
    return field;
  });
  if (longNames.length % 2 === 1) longNames.bytes(encode("\n"));

  const out = new ByteWriter();
  const add = (field: string, attributes: string, contents: Uint8Array) => {
    const name = encode(field);
    const padded = (" ".repeat(NAME_WIDTH - name.length) + attributes).padEnd(SIZE_OFFSET - name.length);
    out.bytes(name);
    out.bytes(encode(padded + String(contents.length).padEnd(SIZE_WIDTH) + HEADER_END));
    out.bytes(contents);
    if (contents.length % 2 === 1) out.bytes(encode("\n"));
  };
  out.bytes(encode(MAGIC));
  add(INDEX, `${NO_OWNER}0`, indexOf(members, longNames.length > 0 ? roomFor(longNames.length) : 0));
  if (longNames.length > 0) add(LONG_NAMES, "", longNames.finish());
  for (const [index, { bytes }] of members.entries()) add(fields[index], `${NO_OWNER}644`, bytes);
  return out.finish();
}

/** A count, the offset of each symbol's member, and the names. `gap` lies between the index and the first member. */
function indexOf(members: readonly Member[], gap: number): Uint8Array {
  const exports = members.map(exportsOf);
  const symbols = exports.flat();
  const names = encode(symbols.map((name) => `${name}\0`).join(""));
  const size = alignUp(WORD_BYTES * (1 + symbols.length) + names.length, 2);
  const out = new ByteWriter();
  out.u32(symbols.length);
  let offset = MAGIC.length + roomFor(size) + gap;
  for (const [index, { bytes }] of members.entries()) {
    for (const _ of exports[index]) out.u32(offset);
    offset += roomFor(bytes.length);
  }
  out.bytes(names);
  out.zeros(size - out.length);
  return out.finish();
}
