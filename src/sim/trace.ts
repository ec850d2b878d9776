// The text of instructions, and the lines of a trace. docs/reference/simulator.md gives the format.
import { type Decoded, encode, originOf } from "../isa/codec.ts";
import { writtenFormsOf } from "../isa/families.ts";
import { formatInstruction } from "../isa/format-instruction.ts";
import type { Memory } from "../isa/model.ts";
import { hexBits } from "../support/bytes.ts";
import { isAnnulled } from "./behaviour/flow.ts";
import { type Slot, showUnits } from "./interpreter/code-cache.ts";
import { toBigInt } from "./state/bits.ts";
import type { Writes } from "./state/write-log.ts";

const MAX_WRITES_SHOWN = 64;
const UNITS_COLUMNS = 11;
const TEXT_COLUMNS = 28;
const LARGEST_DECIMAL = 4095n;

function showWrites({ entries, omitted }: Writes): string {
  const shown = entries.slice(0, MAX_WRITES_SHOWN).map(({ name, index, memory, units = 1, value, width }) => {
    const at = memory && index !== undefined ? hexBits(index, memory.addressBits) : index;
    return `${name}${at === undefined ? "" : `[${at}${units === 1 ? "" : `,${units}`}]`}=${hexBits(value, width)}`;
  });
  const more = entries.length - shown.length + omitted;
  return shown.join(" ") + (more > 0 ? ` and ${more} more` : "");
}

/** A relative operand is shown as the address that it means. */
export function showInstruction(
  { address, fetched }: Pick<Slot, "address" | "fetched">,
  { addressBits }: Memory,
): string | undefined {
  if (!fetched?.decoded) return undefined;
  const pc = toBigInt(address);
  return [...fetched.prefixes, fetched.decoded]
    .map((part) => showPart(part, pc, fetched.units.length, addressBits))
    .join(" ");
}

function showPart(decoded: Decoded, pc: bigint, length: number, addressBits: number): string {
  const { instruction, values } = decoded;
  const [written = decoded] = writtenFormsOf(decoded, encode(instruction, values), instruction.length);
  return formatInstruction(written, (value, operand) => {
    if (!operand.relativeTo) return value > LARGEST_DECIMAL ? hexBits(value) : `${value}`;
    const origin = pc + BigInt(originOf(operand, length));
    return hexBits(BigInt.asUintN(addressBits, origin + value), addressBits);
  });
}

/** The line of the slot's instruction, or of an event before it. */
export function traceLine(slot: Slot, event: string | undefined, writes: Writes, code: Memory): string {
  const units = event ? "" : showUnits(slot.fetched, code);
  const text = event ?? (isAnnulled(slot.due) ? "(annulled)" : showInstruction(slot, code)) ?? "on undefined";
  const address = (event || slot.bank === undefined ? "" : `${slot.bank}:`) + hexBits(slot.address, code.addressBits);
  return `${address}  ${units.padEnd(UNITS_COLUMNS)}  ${text.padEnd(TEXT_COLUMNS)}  ${showWrites(writes)}`.trimEnd();
}
