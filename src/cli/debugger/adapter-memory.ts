// The requests of the Debug Adapter Protocol that show memory, as code or as bytes.
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { addressesBefore, addressesFrom } from "../../debug/code-around.ts";
import type { Debuggee, SourceLine } from "../../debug/debuggee.ts";
import { showAddress } from "../../debug/display.ts";
import type { Session } from "../../debug/session.ts";
import { commandError } from "../../debug/values.ts";
import { InputError } from "../../support/diagnostics.ts";

const MAX_INSTRUCTIONS = 65_536;
const MAX_BYTES = 1 << 20;
/** After so many unreadable bytes, the rest of a request is taken to be unreadable too. */
const MAX_GAP = 4096;
/** Editors leave out an instruction with this address. */
const NO_ADDRESS = "-1";

function checkRange(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw commandError(`'${name}' must be a whole number from ${least} to ${most}, not ${value}`);
}

/** Gives exactly as many instructions as were asked for, with fillers where there are none. */
export function disassemble(
  debuggee: Debuggee,
  origin: bigint,
  { instructionOffset = 0, instructionCount }: Dap.DisassembleArguments,
  placeOf: (line: SourceLine) => Pick<Dap.StackFrame, "source" | "line"> | undefined,
): Dap.DisassembleResponse["body"] {
  checkRange("instructionCount", instructionCount, 0, MAX_INSTRUCTIONS);
  checkRange("instructionOffset", instructionOffset, -MAX_INSTRUCTIONS, MAX_INSTRUCTIONS);
  const before = addressesBefore(debuggee, origin, Math.max(-instructionOffset, 0));
  const after = addressesFrom(debuggee, origin, instructionOffset + instructionCount);
  const lines = new Map(debuggee.lineStarts().map((start) => [start.address, start]));
  const instructions = Array.from({ length: instructionCount }, (_, index): Dap.DisassembledInstruction => {
    const place = instructionOffset + index;
    const address = (place < 0 ? before.at(-place - 1) : after.at(place)) ?? -1n;
    const found = address < 0n ? undefined : debuggee.instructionAt(address);
    const { source, line } = placeOf(lines.get(address) ?? {}) ?? {};
    return {
      address: address < 0n ? NO_ADDRESS : showAddress(address),
      instruction: found?.text ?? "(no instruction)",
      presentationHint: found && !found.isData ? "normal" : "invalid",
      location: source,
      line,
    };
  });
  return { instructions };
}

/** Gives the bytes up to the first that cannot be read, and how many to skip from there. */
export function readMemory(session: Session, start: bigint, count: number): Dap.ReadMemoryResponse["body"] {
  const [{ name, cellBits }] = session.debuggee.memories;
  const cellAt = session.scope().lookUp(`$${name}`)?.element;
  if (cellBits !== 8 || !cellAt) throw commandError(`this memory is not made of bytes; evaluate ${name}[ADDRESS]`);
  checkRange("count", count, 0, MAX_BYTES);
  if (start < 0n) return { address: String(start), data: "", unreadableBytes: Math.min(Number(-start), count) };
  const byteAt = (offset: number) => {
    try {
      return Number(cellAt(start + BigInt(offset)).scalar);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  const bytes: number[] = [];
  while (bytes.length < count) {
    const byte = byteAt(bytes.length);
    if (byte === undefined) break;
    bytes.push(byte);
  }
  const rest = count - bytes.length;
  let gap = 0;
  while (gap < Math.min(rest, MAX_GAP) && byteAt(bytes.length + gap) === undefined) gap++;
  const unreadableBytes = gap === MAX_GAP ? rest : gap || undefined;
  return { address: showAddress(start), data: Buffer.from(bytes).toString("base64"), unreadableBytes };
}
