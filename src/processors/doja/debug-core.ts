// DOJA's frames, registers and values in flight.

import type { DebuggeeFactory, GuestEnvironment, Variable } from "../../debug/debuggee.ts";
import { bitsValue, checkIndex } from "../../debug/values.ts";
import { RETURN_ADDRESS_OFFSET } from "../../doja/isa/abi.ts";
import { INSTRUCTION_BYTES } from "../../doja/isa/encoding.ts";
import type { Width } from "../../doja/isa/operation.ts";
import { DojaMachine, type MachineOptions } from "../../doja/machine/machine.ts";
import { addressOf } from "../../doja/machine/state/code-cache.ts";
import type { DojaThread } from "../../doja/machine/state/thread.ts";
import { valueIndex } from "../../doja/machine/state/transfers.ts";
import { showInstruction, showValue } from "../../doja/machine/trace.ts";
import { isInstructionAddress } from "../../doja/nax/format.ts";
import { CODE_ADDRESS, type Image } from "../../doja/nax/image.ts";
import { jumpTargetsAt, methodIndexAt } from "../../doja/nax/methods.ts";
import type { Activation, JavaCore } from "../common/java/debug/core.ts";
import { startJava } from "../common/java/debug/debuggee.ts";

/** How far a return address may still be from the instruction that takes it. */
const MAX_ADDRESS_DISTANCE = 4;

export const startDoja = (
  bytes: Uint8Array,
  image: Image,
  options: Omit<MachineOptions, keyof GuestEnvironment>,
): DebuggeeFactory =>
  startJava((environment) => new DojaCore(new DojaMachine(bytes, { ...options, ...environment }), image));

class DojaCore implements JavaCore<DojaThread> {
  readonly isHighFirst = { inFrames: true, inObjects: true };

  constructor(
    readonly machine: DojaMachine,
    private readonly image: Image,
  ) {}

  isAtTrap(): boolean {
    const { code, context } = this.machine.processor;
    const instruction = code.decoded[context.position] ?? code.instructionAt(context.position);
    return instruction !== undefined && code.isTrap(instruction.operation);
  }

  *activations(thread: DojaThread): Iterable<Activation> {
    const { stack } = thread;
    const pc = addressOf(thread.position);
    const returnAddress = this.returnAddressInFlight(thread);
    let isEmpty = returnAddress === undefined;
    if (!isEmpty) yield { address: pc, base: stack.stackPointer, hasFrame: false };
    for (const [base, address] of stack.frames(returnAddress ?? pc)) {
      isEmpty = false;
      yield { address, base, hasFrame: true };
    }
    if (isEmpty) yield { address: pc, base: 0, hasFrame: false };
  }

  bodyOf(start: number): number {
    const entered = (start - CODE_ADDRESS) / INSTRUCTION_BYTES + RETURN_ADDRESS_OFFSET;
    const makesFrame = this.machine.processor.code.instructionAt(entered)?.operation.mnemonic.startsWith("invoke_fs");
    return makesFrame ? addressOf(entered + 1) : start;
  }

  writeMemory(address: number, word: number): void {
    this.machine.processor.writePhysical(address, word);
  }

  registers(thread: DojaThread): Variable[] {
    const { stack } = thread;
    const pointer = (name: string, field: "framePointer" | "stackPointer") => ({
      name,
      value: bitsValue(BigInt(stack[field]), 32, `$${name}`, (bits) => {
        stack[field] = checkIndex(bits, stack.words.length, "the stack");
      }),
    });
    const jump = (bits: bigint) => {
      thread.position = this.machine.processor.code.positionOf(Number(bits));
      this.machine.processor.isAtBreakpoint = false;
    };
    const pc = { name: "pc", value: bitsValue(BigInt(addressOf(thread.position)), 24, "$pc", jump) };
    return [pc, pointer("fp", "framePointer"), pointer("sp", "stackPointer")];
  }

  pending({ transfers, turn }: DojaThread): Variable[] {
    const show = (name: string, cells: Int32Array, at: number, width: Width) => ({
      name,
      value: { text: showValue(cells, at, width) },
    });
    const inFlight = transfers
      .list(turn)
      .map(({ distance, port, row, width }) =>
        show(`${distance}:${port}`, transfers.values, valueIndex(row, port), width),
      );
    const { duplicate, duplicateWidth } = transfers;
    return duplicateWidth === 0 ? inFlight : [...inFlight, show("kept", duplicate, 0, duplicateWidth)];
  }

  instructionAt(address: bigint) {
    const { code } = this.machine.processor;
    const isValid = isInstructionAddress(Number(address), this.image.code.length);
    const instruction = isValid ? code.instructionAt(code.positionOf(Number(address))) : undefined;
    return instruction && { text: showInstruction(instruction), next: address + BigInt(INSTRUCTION_BYTES) };
  }

  /** At both ends of a method the return address is in flight, and the frame pointer is the caller's. */
  private returnAddressInFlight({ position, transfers, turn }: DojaThread): number | undefined {
    for (let distance = 0; distance <= MAX_ADDRESS_DISTANCE; distance++) {
      const operation = this.machine.processor.code.instructionAt(position + distance)?.operation;
      const isReturn = operation?.role === "return" && !jumpTargetsAt(this.image, addressOf(position + distance));
      if (isReturn || operation?.mnemonic.startsWith("invoke_fs")) {
        const arrived = transfers.list(turn).find((each) => each.distance === distance && each.port === 0);
        const address = arrived && transfers.values[valueIndex(arrived.row, 0)];
        return address !== undefined && methodIndexAt(this.image, address) >= 0 ? address : undefined;
      }
      if (operation?.role === "jump" || operation?.role === "branch" || operation?.role === "invoke") break;
    }
    return undefined;
  }
}
