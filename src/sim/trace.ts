// The text of instructions, and the lines of a trace. docs/simulator.md gives the format.
import { encode, formatInstruction } from "../isa/codec.ts";
import type { Memory } from "../isa/model.ts";
import { readingsOf } from "../isa/spelled.ts";
import { type Bits, hexBits, hexDigits, toBigInt } from "./bits.ts";
import type { Fetched, Slot } from "./code-cache.ts";

const MAX_WRITES_SHOWN = 64;
const UNITS_COLUMNS = 11;
const TEXT_COLUMNS = 28;
const LARGEST_DECIMAL = 4095n;

/** What the running instruction or event has written. */
export class WriteLog {
  private entries: string[] = [];
  private omitted = 0;

  add(place: string, value: Bits, width: number): void {
    if (this.entries.length < MAX_WRITES_SHOWN) this.entries.push(`${place}=${hexBits(value, width)}`);
    else this.omitted++;
  }

  addStore({ name, addressBits, unitBits }: Memory, address: Bits, units: number, value: Bits): void {
    this.add(`${name}[${hexBits(address, addressBits)}${units === 1 ? "" : `,${units}`}]`, value, units * unitBits);
  }

  /** Empties the log. */
  take(): string {
    const text = this.entries.join(" ") + (this.omitted > 0 ? ` and ${this.omitted} more` : "");
    this.entries = [];
    this.omitted = 0;
    return text;
  }
}

export function showUnits(fetched: Fetched | undefined, { unitBits }: Memory): string {
  return fetched?.units.map((unit) => hexDigits(unit, unitBits)).join(" ") ?? "";
}

/** A relative operand is shown as the address that it means. */
export function showInstruction(
  { address, fetched }: Pick<Slot, "address" | "fetched">,
  { addressBits }: Memory,
): string | undefined {
  if (!fetched?.decoded) return undefined;
  const { instruction, values } = fetched.decoded;
  const [written = fetched.decoded] = readingsOf(fetched.decoded, encode(instruction, values), instruction.length);
  return formatInstruction(written, (value, { relativeTo }) => {
    if (!relativeTo) return value > LARGEST_DECIMAL ? hexBits(value) : `${value}`;
    const origin = toBigInt(address) + BigInt(relativeTo === "next" ? fetched.units.length : 0);
    return hexBits(BigInt.asUintN(addressBits, origin + value), addressBits);
  });
}

/** The line of the slot's instruction, or of an event before it. */
export function traceLine(slot: Slot, event: string | undefined, writes: string, code: Memory): string {
  const units = event ? "" : showUnits(slot.fetched, code);
  const text = event ?? showInstruction(slot, code) ?? "on undefined";
  const address = hexBits(slot.address, code.addressBits);
  return `${address}  ${units.padEnd(UNITS_COLUMNS)}  ${text.padEnd(TEXT_COLUMNS)}  ${writes}`.trimEnd();
}
