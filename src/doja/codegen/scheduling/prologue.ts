// The start of a method. The return address arrives at the third instruction, which must create the frame.
import { RESERVED_SLOTS, RETURN_ADDRESS_OFFSET } from "../../isa/abi.ts";
import { type BackEndContext, fits } from "../ir/context.ts";
import { type MachineBlock, numbered } from "../ir/machine-code.ts";
import { InstructionWriter } from "./instruction-writer.ts";
import { findIllegalTransfers } from "./legality.ts";
import type { MachineMethod } from "./schedule.ts";

export function addPrologue({ blocks: [entry], slots: { frameSize } }: MachineMethod, context: BackEndContext): void {
  if (fits(context, "invoke_fs_i", frameSize)) addShortPrologue(entry, frameSize, context);
  else addLongPrologue(entry, frameSize, context);
}

/** The two instructions before the frame exists make the body's first constants, if those can wait so long. */
function addShortPrologue(entry: MachineBlock, frameSize: number, context: BackEndContext): void {
  const body = entry.instructions;
  const firstCall = body.findIndex(({ operation }) => operation.role === "invoke");
  const beforeCalls = firstCall < 0 ? body : body.slice(0, firstCall);
  const hoisted = beforeCalls.filter(({ operation }) => operation.mnemonic === "imm").slice(0, RETURN_ADDRESS_OFFSET);
  for (; ; hoisted.pop()) {
    const writer = new InstructionWriter(context);
    writer.instructions = [...hoisted];
    pad(writer);
    writer.add("invoke_fs_i", [], frameSize);
    entry.instructions = numbered([...writer.instructions, ...body.filter((each) => !hoisted.includes(each))]);
    if (hoisted.length === 0 || findIllegalTransfers(entry.instructions, context.config).transfers.length === 0) return;
  }
}

function addLongPrologue(entry: MachineBlock, frameSize: number, context: BackEndContext): void {
  const writer = new InstructionWriter(context);
  const size = fits(context, "imm", frameSize) ? writer.number(frameSize) : undefined;
  pad(writer);
  if (size) {
    writer.add("invoke_fs", [undefined, size]);
  } else {
    // Two instructions cannot make this size. A frame that is dropped at once keeps the return address meanwhile.
    writer.add("invoke_fs_i", [], RESERVED_SLOTS);
    writer.add("invoke_fs", [writer.add("return_fs_i"), writer.number(frameSize)]);
  }
  entry.instructions = numbered([...writer.instructions, ...entry.instructions]);
}

function pad(writer: InstructionWriter): void {
  while (writer.instructions.length < RETURN_ADDRESS_OFFSET) writer.add("nop");
}
