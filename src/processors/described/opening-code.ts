// Looks at the instructions that a program is sure to run: those from its entry up to the first that may go elsewhere.
import type { Executable } from "../../elf/model.ts";
import { instructionsOf } from "../../isa/codec.ts";
import { Decoder } from "../../isa/decoder.ts";
import type { Isa } from "../../isa/model.ts";
import { readUnits } from "../../support/bit-field.ts";

const MAX_INSTRUCTIONS = 64;
const LEAVING_OPERATIONS: ReadonlySet<unknown> = new Set(["jump", "annul", "host", "fault"]);

/** The address of the first of them that is no instruction, unless the description has an answer to that. */
export function undefinedAtStart(isa: Isa, { entry, sections }: Executable): bigint | undefined {
  const section = sections.find(({ address, size }) => address <= entry && entry < address + BigInt(size));
  const isPlain = isa.codeMemory.unitBits === 8 && isa.decoderModes.length === 0 && !isa.events().undefined;
  if (!section || !isPlain) return undefined;
  const { address, contents } = section;
  const decoder = new Decoder(isa);
  const longest = instructionsOf(isa).reduce((most, { length }) => Math.max(most, length), 1);
  let offset = Number(entry - address);
  for (let count = 0; count < MAX_INSTRUCTIONS && offset < contents.length; count++) {
    const available = Math.min(longest, contents.length - offset);
    const decoded = decoder.decode(readUnits(contents, offset, available, isa.codeMemory), available);
    if (!decoded) return address + BigInt(offset);
    if (mayLeave(decoded.instruction.behaviour())) break;
    offset += decoded.instruction.length;
  }
  return undefined;
}

/** Searches a behaviour, and all that it calls. */
function mayLeave(behaviour: object): boolean {
  const parts = new Set([behaviour]);
  for (const part of parts) {
    if ("op" in part && LEAVING_OPERATIONS.has(part.op)) return true;
    for (const child of Object.values(part)) if (typeof child === "object" && child !== null) parts.add(child);
  }
  return false;
}
