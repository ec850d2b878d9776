// Writes units as data directives.
import { readUnits, type UnitLayout } from "../support/bit-field.ts";
import { hex } from "../support/bytes.ts";
import type { Section } from "./binary.ts";

export interface Statement {
  readonly offset: number;
  readonly text: string;
  /** What its comment says after the address. */
  readonly remark?: string;
}

const MIN_REPEAT = 8;
export const MIN_TEXT = 4;
const MAX_TEXT = 48;
const DIGITS_IN_LINE = 16;
const ESCAPES: Readonly<Record<string, string | undefined>> = { "\t": "\\t", "\n": "\\n", "\r": "\\r" };

export const unitAt = ({ contents, memory }: Section, offset: number): bigint =>
  memory.unitBits === 8 ? BigInt(contents[offset]) : readUnits(contents, offset, 1, memory);

export const isText = (unit: bigint): boolean =>
  (unit >= 32n && unit < 127n) || unit === 9n || unit === 10n || unit === 13n;

/** The codes that a string puts in one unit. */
function codesIn(unit: bigint, { packsBytes, unitBits, endian }: Section["memory"]): bigint[] {
  if (!packsBytes) return [unit];
  const lowFirst = Array.from({ length: unitBits / 8 }, (_, index) => BigInt.asUintN(8, unit >> BigInt(8 * index)));
  return endian === "big" ? lowFirst.reverse() : lowFirst;
}

export const digitsOf = ({ unitBits }: UnitLayout): number => Math.ceil(unitBits / 4);
export const unitDirective = ({ unitBits }: UnitLayout): string => (unitBits === 8 ? ".byte" : ".unit");

export function unitsIn(section: Section, start: number, end: number): bigint[] {
  return Array.from({ length: end - start }, (_, index) => unitAt(section, start + index));
}

export function hexDump(section: Section, start: number, end: number): string {
  const digits = unitsIn(section, start, end).map((unit) => hex(unit, digitsOf(section.memory)).slice(2));
  return digits.join(" ");
}

export function listOfUnits(section: Section, start: number, end: number): string {
  const items = unitsIn(section, start, end).map((unit) => hex(unit, digitsOf(section.memory)));
  return `${unitDirective(section.memory)} ${items.join(", ")}`;
}

export function* dataStatements(section: Section, start: number, end: number): Generator<Statement> {
  if (section.kind === "zeroed") {
    if (start < end) yield { offset: start, text: `.space ${end - start}` };
    return;
  }
  const runFrom = (from: number, most: number, holds: (unit: bigint) => boolean) => {
    let to = from;
    while (to < end && to - from < most && holds(unitAt(section, to))) to++;
    return to - from;
  };
  const repeats = (from: number, most: number) => {
    const first = unitAt(section, from);
    return runFrom(from, most, (unit) => unit === first);
  };
  // A unit of less than 8 bits takes only a part of each character.
  const holdsText = (unit: bigint) => section.memory.unitBits >= 8 && codesIn(unit, section.memory).every(isText);
  const characters = (from: number, most: number) => runFrom(from, most, holdsText);
  const perUnit = codesIn(0n, section.memory).length;
  const [minText, maxText] = [Math.ceil(MIN_TEXT / perUnit), Math.ceil(MAX_TEXT / perUnit)];
  const startsText = (at: number) => characters(at, minText) === minText;
  const startsRepeat = (at: number) => repeats(at, MIN_REPEAT) === MIN_REPEAT;

  const digits = Math.max(2, digitsOf(section.memory));
  const unitsInLine = digits > DIGITS_IN_LINE ? 1 : Math.max(2, Math.floor(DIGITS_IN_LINE / digits));
  for (let offset = start, count = 0; offset < end; offset += count) {
    if (startsRepeat(offset)) {
      count = repeats(offset, end);
      const fill = unitAt(section, offset);
      yield { offset, text: `.space ${count}${fill === 0n ? "" : `, ${hex(fill)}`}` };
    } else if (startsText(offset)) {
      // The rest of a long text must be long enough to count as text again.
      count = characters(offset, maxText + minText);
      if (count === maxText + minText) count = maxText;
      const text = quoted(unitsIn(section, offset, offset + count).flatMap((unit) => codesIn(unit, section.memory)));
      // In a packed memory the zero would leave room in its unit, which the next string would take.
      const isTerminated = perUnit === 1 && offset + count < end && unitAt(section, offset + count) === 0n;
      if (isTerminated) count++;
      yield { offset, text: `${isTerminated ? ".asciz" : ".ascii"} ${text}` };
    } else {
      const goesOn = (at: number) => at < end && !startsRepeat(at) && !startsText(at);
      count = 1;
      while (count < unitsInLine && goesOn(offset + count)) count++;
      yield { offset, text: listOfUnits(section, offset, offset + count) };
    }
  }
}

function quoted(units: readonly bigint[]): string {
  const text = String.fromCharCode(...units.map(Number));
  return `"${text.replace(/["\\\t\n\r]/g, (character) => ESCAPES[character] ?? `\\${character}`)}"`;
}
