// Damages files. Most edits keep a file's shape, so that mutants get past the first checks to the deeper ones.
import type { Dice } from "../differential/random/dice.ts";

export type Mutator = (original: Uint8Array, dice: Dice) => Uint8Array;

const editCount = (dice: Dice) => dice.pick([1, 1, 1, 2, 2, 4]);

/** A power of two, or a neighbour of one, where fields and number types end. */
function boundary(dice: Dice): bigint {
  const bits = dice.pick([0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 15, 16, 31, 32, 53, 63, 64]);
  return (1n << BigInt(bits)) - BigInt(dice.pick([1, 1, 0, 0, -1]));
}

function setField(bytes: Buffer, place: number, dice: Dice): void {
  const width = dice.pick([2, 2, 4, 4, 4, 8]);
  const start = dice.percent(70) ? place - (place % width) : place;
  const value = dice.pick([0n, -1n, boundary(dice), boundary(dice), BigInt(bytes.length + dice.between(-4, 1))]);
  const field = Buffer.from(
    BigInt.asUintN(8 * width, value)
      .toString(16)
      .padStart(2 * width, "0"),
    "hex",
  );
  (dice.percent(50) ? field : field.reverse()).copy(bytes, start);
}

/** `focus` is a range of offsets that gets most edits; by default the header gets some. */
export function mutateBytes(original: Uint8Array, dice: Dice, focus?: readonly [number, number]): Uint8Array {
  let bytes = Buffer.from(original);
  for (let edits = editCount(dice); edits > 0 && bytes.length > 0; edits--) {
    const [low, high] = dice.percent(focus ? 85 : 15) ? (focus ?? [0, 96]) : [0, bytes.length];
    const place = () => dice.between(low, high - 1) % bytes.length;
    const [at, from, length] = [place(), place(), dice.pick([1, 1, 2, 4, 16])];
    const setByte = (value: number) => bytes.fill(value & 0xff, at, at + 1);
    const splice = (removed: number, added: Uint8Array) => {
      bytes = Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
    };
    dice.weighted<unknown>([
      [8, () => setByte(dice.pick([0, 0x7f, 0x80, 0xff, dice.int(), dice.int()]))],
      [8, () => setByte(bytes[at] + dice.pick([-4, -2, -1, 1, 2, 4]))],
      [6, () => setByte(bytes[at] ^ (1 << dice.between(0, 7)))],
      [8, () => setField(bytes, at, dice)],
      [5, () => bytes.copy(bytes, at, from, from + length)],
      [1, () => splice(dice.pick([length, bytes.length]), new Uint8Array(0))],
      [1, () => splice(0, bytes.subarray(from, from + length))],
    ]);
  }
  return new Uint8Array(bytes);
}

const PUNCTUATION = [..."{}[]()\"'\\;:,.#$%@*/+-~!?<>=&|^\n\t\0é😀", "<<", "..", "->", "/*", '""', "\r"];
const ODD_WORDS = ["__proto__", "constructor", "null", "1.5", "1e999", "0x", "0b2", "1f", "1b", "9".repeat(400)];

function numberText(dice: Dice): string {
  const value = dice.percent(30) ? BigInt(dice.between(0, 9)) : boundary(dice);
  return dice.pick([`${value}`, `${value}`, `${value}`, `0x${value.toString(16)}`, `-${value}`]);
}

function editTokens(text: string, dice: Dice): string {
  const tokens: string[] = text.match(/\w+|\s+|[^\w\s]/g) ?? [""];
  const placeOf = (kind: RegExp) => {
    const places = tokens.flatMap((token, index) => (kind.test(token) ? index : []));
    return places.length > 0 ? dice.pick(places) : 0;
  };
  const put = (kind: RegExp, change: (token: string) => string) => {
    const at = placeOf(kind);
    tokens[at] = change(tokens[at]);
  };
  const trade = (kind: RegExp) => put(kind, () => tokens[placeOf(kind)]);
  const many = dice.pick([2, 70, 3000]);
  dice.weighted([
    [8, () => put(/^\d/, () => numberText(dice))],
    [2, () => put(/\w\d+$/, (word) => word.replace(/\d+$/, numberText(dice)))],
    [2, () => trade(/^\d/)],
    [7, () => trade(/^[a-z_]/i)],
    [2, () => trade(/^[^\w\s]/)],
    [2, () => put(/^\w/, () => dice.pick([numberText(dice), dice.pick(ODD_WORDS)]))],
    [2, () => put(/^\w/, (word) => `${word} ${dice.pick(["+", "*", "/", "%", "<<", ">>"])} ${numberText(dice)}`)],
    [2, () => put(/\S/, () => "")],
    [2, () => put(/\S/, (token) => dice.pick(PUNCTUATION) + dice.pick([token, ""]))],
    [1, () => put(/\S/, (token) => token.repeat(many))],
    [1, () => put(/^\w/, (word) => `${"(".repeat(many)}${word}${")".repeat(many)}`)],
  ]);
  return tokens.join("");
}

function editLines(text: string, dice: Dice, phrases: readonly string[]): string {
  const lines = text.split("\n");
  const [at, other] = [dice.between(0, lines.length - 1), dice.between(0, lines.length - 1)];
  const phrase = () =>
    dice
      .pick(phrases)
      .replaceAll("<number>", () => numberText(dice))
      .replaceAll("<word>", () => dice.pick(text.match(/[a-z_]\w*/gi) ?? [""]))
      .replaceAll("<line>", () => dice.pick(lines));
  dice.weighted([
    [3, () => lines.splice(at, dice.pick([1, 1, 3, lines.length]))],
    [2, () => lines.splice(at, 0, lines[other])],
    [2, () => lines.splice(at, 0, ...lines.splice(other, 1))],
    // Often enough for the assembler to take its shortcuts, and to fill a pool.
    [1, () => lines.splice(at, 0, ...Array(25).fill(lines[at]))],
    [phrases.length > 0 ? 8 : 0, () => lines.splice(at, 0, phrase())],
  ]);
  return lines.join("\n");
}

/** `phrases` are lines to insert, in which `<number>`, `<word>` and `<line>` are filled in. */
export function textMutator(phrases: readonly string[] = []): Mutator {
  return (original, dice) => {
    if (dice.percent(5)) return mutateBytes(original, dice);
    let text = Buffer.from(original).toString();
    for (let edits = editCount(dice); edits > 0; edits--) {
      text = dice.percent(60) ? editTokens(text, dice) : editLines(text, dice, phrases);
    }
    return Buffer.from(text);
  };
}

const YAML_PHRASES = ["---", "? [<word>]", "<word>: &a [*a]", "<<: {}", "  <word>: !!binary <number>", "  - <word>"];

/** Few edits of YAML leave it YAML, so most of these change only a number. */
export function yamlMutator(phrases: readonly string[] = []): Mutator {
  return (original, dice) => {
    if (dice.percent(35)) return textMutator([...YAML_PHRASES, ...phrases])(original, dice);
    const parts = Buffer.from(original)
      .toString()
      .split(/\b(\d\w*)/);
    // The first numbers are settings, and the rest may be a long table.
    const count = Math.min(parts.length >> 1, dice.pick([40, parts.length]));
    const at = 2 * dice.between(1, count - 1) + 1;
    parts[at] = dice.percent(50) ? numberText(dice) : `${Number.parseInt(parts[at], 10) * 2}`;
    return Buffer.from(parts.join(""));
  };
}

/** Changes a few values of a JSON file, which stays JSON. */
export const mutateJson: Mutator = (original, dice) => {
  if (dice.percent(10)) return textMutator()(original, dice);
  const root = JSON.parse(Buffer.from(original).toString());
  const slotsOf = (owner) =>
    Object.entries(owner).flatMap(([key, value]) => [
      { owner, key, value },
      ...(typeof value === "object" && value !== null ? slotsOf(value) : []),
    ]);
  const slots: { owner: object; key: string; value: unknown }[] = slotsOf(root);
  for (let edits = 2 * editCount(dice); edits > 0; edits--) {
    const { owner, key, value } = dice.pick(slots);
    const alike = dice.pick(slots.filter((slot) => typeof slot.value === typeof value)).value;
    const odd = typeof value === "number" ? Number(boundary(dice)) : dice.pick(["", "[", "J", [], {}, -1, null]);
    owner[key] = structuredClone(dice.percent(65) ? alike : odd);
  }
  return Buffer.from(JSON.stringify(root));
};

/** Gives each Intel HEX record and S-record the length and checksum that its other bytes call for. */
export function repairRecords(file: Uint8Array): Uint8Array {
  const repair = (_: string, mark: string, digits: string) => {
    const record = Buffer.from(digits, "hex");
    record[0] = record.length - (mark === ":" ? 5 : 1);
    const sum = record.subarray(0, -1).reduce((total, byte) => total + byte, 0);
    record[record.length - 1] = mark === ":" ? -sum : ~sum;
    return mark + record.toString("hex");
  };
  const text = Buffer.from(file).toString();
  return Buffer.from(text.replace(/^(:|S\d)((?:[\da-f]{2}){2,})$/gim, repair));
}

/** Changes hex digits to others, mostly in the addresses and types at the start of a line. */
export const mutateDigits: Mutator = (original, dice) => {
  const lines = Buffer.from(original).toString().split("\n");
  for (let edits = editCount(dice); edits > 0; edits--) {
    const row = dice.between(0, lines.length - 1);
    const digits = dice.pick([..."0123456789F", "00", "FF", "FFFF"]);
    const at = dice.between(1, dice.percent(60) ? 12 : lines[row].length + 1);
    lines[row] = lines[row].slice(0, at) + digits + lines[row].slice(at + dice.pick([digits.length, digits.length, 0]));
  }
  return Buffer.from(lines.join("\n"));
};
