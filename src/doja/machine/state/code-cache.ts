// Instructions, decoded from memory when they first run and again after a write to them.

import { COMPUTATIONS, type Computation } from "../../../java/machine/arithmetic.ts";
import { MachineFault } from "../../../java/machine/faults.ts";
import type { Memory } from "../../../java/machine/heap/memory.ts";
import { hex } from "../../../support/bytes.ts";
import { createDecoder, type Decoder, INSTRUCTION_BYTES, type Instruction } from "../../isa/encoding.ts";
import type { DojaConfig, Operation } from "../../isa/operation.ts";
import { isInstructionAddress } from "../../nax/format.ts";
import { CODE_ADDRESS } from "../../nax/image.ts";
import { arrival, expectedArrivals } from "./transfers.ts";

interface Decoded<Action> extends Instruction {
  readonly action: Action;
  readonly computation: Computation | undefined;
  /** Tallies (see transfers.ts): the one that its operands must make, or `BREAKPOINT`, and what its result adds. */
  readonly needs: number;
  readonly sends: number;
  /** All ones if port 1 is used. If not, the immediate stands in for that operand. */
  readonly port1Mask: number;
  readonly changesMethod: boolean;
}

/** No tally equals this, so a breakpoint takes the interpreter's slow path for unusual operands, at no extra cost. */
export const BREAKPOINT = -1;

export const addressOf = (position: number): number => CODE_ADDRESS + position * INSTRUCTION_BYTES;
/** Unchecked, unlike `CodeCache.positionOf`. */
export const positionAt = (address: number): number => (address - CODE_ADDRESS) / INSTRUCTION_BYTES;

/** A position is an instruction's index in the code section. */
export class CodeCache<Action> {
  /** The instructions by position, with one more entry for running off the end. */
  readonly decoded: (Decoded<Action> | undefined)[];
  /** By position: 1 once the interpreter has come to the instruction. */
  readonly hasRun: Uint8Array;
  /** Changes whenever the code does. */
  version = 0;
  private breakpoints: ReadonlySet<number> = new Set();
  private readonly decodeWord: Decoder;

  constructor(
    private readonly memory: Memory,
    private readonly codeSize: number,
    readonly config: DojaConfig,
    private readonly actionOf: (operation: Operation) => Action,
    private readonly isDebugged = false,
  ) {
    this.decoded = new Array(codeSize / INSTRUCTION_BYTES + 1).fill(undefined);
    this.hasRun = new Uint8Array(this.decoded.length);
    this.decodeWord = createDecoder(config);
  }

  positionOf(address: number): number {
    if (!isInstructionAddress(address, this.codeSize)) throw badTarget(address);
    return ((address - CODE_ADDRESS) / INSTRUCTION_BYTES) | 0;
  }

  isPosition(position: number): boolean {
    return isInstructionAddress(addressOf(position), this.codeSize);
  }

  branch(position: number, distance: number): number {
    return this.positionOf(addressOf(position) + distance);
  }

  /** Undefined where the word in memory is no instruction. */
  instructionAt(position: number): Instruction | undefined {
    return position < this.decoded.length - 1 ? this.decodeWord(this.wordAt(position)) : undefined;
  }

  /** Like `instructionAt`, but also undefined at a breakpoint and where the offset is too large. */
  compilableAt(position: number): Instruction | undefined {
    const isAllowed = Number.isInteger(position) && position >= 0 && !this.breakpoints.has(position);
    const instruction = isAllowed ? (this.decoded[position] ?? this.instructionAt(position)) : undefined;
    if (!instruction || this.isTrap(instruction.operation)) return undefined;
    return instruction.offset < this.config.resolutionCapacity ? instruction : undefined;
  }

  /** Under a debugger, `breakpoint` acts as a `nop` that has a breakpoint on it. */
  isTrap({ mnemonic }: Operation): boolean {
    return this.isDebugged && mnemonic === "breakpoint";
  }

  setBreakpoints(addresses: readonly number[]): void {
    this.breakpoints = new Set(addresses.map(positionAt));
    this.decoded.fill(undefined);
  }

  decode(position: number): Decoded<Action> {
    if (position === this.decoded.length - 1) throw new MachineFault("execution ran off the end of the code");
    const instruction = this.instructionAt(position);
    if (!instruction) throw new MachineFault(`the word ${hex(this.wordAt(position), 6)} is not an instruction`);
    const { operation, immediate, offset, port, keep } = instruction;
    const capacity = this.config.resolutionCapacity;
    if (offset >= capacity)
      throw new MachineFault(`offset ${offset} is not below the resolution capacity, ${capacity}`);

    const isTrap = this.isTrap(operation);
    const decoded = {
      operation,
      immediate,
      offset,
      port,
      keep,
      action: this.actionOf(isTrap ? { ...operation, mnemonic: "nop" } : operation),
      computation: COMPUTATIONS[operation.mnemonic],
      changesMethod: operation.role === "invoke" || operation.role === "return",
      needs: isTrap || this.breakpoints.has(position) ? BREAKPOINT : expectedArrivals(operation),
      sends: arrival(port, operation.result),
      port1Mask: operation.ports[1] === 0 ? 0 : -1,
    };
    this.decoded[position] = decoded;
    this.hasRun[position] = 1;
    return decoded;
  }

  /** Forgets the instructions that overlap the word at this address. */
  invalidate(address: number): void {
    if (address < CODE_ADDRESS || address >= CODE_ADDRESS + this.codeSize) return;
    this.version++;
    const first = Math.floor(positionAt(address));
    this.decoded.fill(undefined, first, first + 2);
  }

  wordAt(position: number): number {
    const address = addressOf(position);
    return (this.memory.byte(address) << 16) | (this.memory.byte(address + 1) << 8) | this.memory.byte(address + 2);
  }
}

function badTarget(address: number): MachineFault {
  return new MachineFault(`no instruction starts at the target address ${hex(address)}`);
}
