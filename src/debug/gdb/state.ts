// Reads and changes registers and memory, in the protocol's notation. A change becomes part of the run.

import type { GdbLayout, GdbTarget } from "../gdb-target.ts";
import type { Timeline } from "../timeline.ts";
import { bytesOfHex, ErrorNumber, hexOfBytes, PACKET_SIZE, Refusal } from "./packets.ts";
import { type Runner, targetOf } from "./runner.ts";

export class MachineState {
  private readonly layout: GdbLayout;

  constructor(
    private readonly timeline: Timeline,
    private readonly runner: Runner,
  ) {
    this.layout = this.target.layout;
  }

  readRegister(thread: number, number: number): string {
    const size = this.sizeOf(number);
    const bits = this.target.readRegister(thread, number);
    if (bits === undefined) return "xx".repeat(size);
    const bytes = Uint8Array.from({ length: size }, (_, index) => Number((bits >> BigInt(8 * index)) & 0xffn));
    return hexOfBytes(this.layout.isLittleEndian ? bytes : bytes.reverse());
  }

  readRegisters(thread: number): string {
    return this.layout.registers.map((_, number) => this.readRegister(thread, number)).join("");
  }

  writeRegister(thread: number, number: number, digits: string): void {
    const { name } = this.layout.registers[number] ?? {};
    const [size, bytes] = [this.sizeOf(number), bytesOfHex(digits)];
    if (bytes.length !== size)
      throw new Refusal(ErrorNumber.invalid, `'${name}' has ${size} bytes, not ${bytes.length}`);
    const bits = BigInt(`0x${hexOfBytes(this.layout.isLittleEndian ? bytes.reverse() : bytes)}`);
    // After a call, GDB puts back every register. Writing `pc` anew would cancel a delayed jump.
    if (bits === (this.target.readRegister(thread, number) ?? 0n)) return;
    if (!this.edit((target) => target.writeRegister(thread, number, bits)))
      throw new Refusal(ErrorNumber.invalid, `'${name}' cannot take this value`);
  }

  writeRegisters(thread: number, digits: string): void {
    const old = this.readRegisters(thread);
    if (digits.length !== old.length)
      throw new Refusal(ErrorNumber.invalid, `the registers take ${old.length} hex digits, not ${digits.length}`);
    bytesOfHex(digits.replaceAll("xx", "")); // Checks all before any is written.
    let end = 0;
    for (const number of this.layout.registers.keys()) {
      const start = end;
      end += 2 * this.sizeOf(number);
      // Only what GDB has changed is written, since one write may change other registers, as a switch of mode does.
      const own = digits.slice(start, end);
      if (own !== old.slice(start, end) && !own.includes("x")) this.writeRegister(thread, number, own);
    }
  }

  /** Gives fewer bytes where the memory ends or the packet is full. */
  readMemory(address: bigint, length: bigint): string {
    const count = Math.min(Number(length), Number(this.target.extent(address)), PACKET_SIZE / 2);
    if (count === 0) throw new Refusal(ErrorNumber.badAddress);
    return hexOfBytes(this.target.readMemory(address, count));
  }

  writeMemory(address: bigint, length: bigint, bytes: Uint8Array): void {
    if (length !== BigInt(bytes.length))
      throw new Refusal(ErrorNumber.invalid, `it announces ${length} bytes, but holds ${bytes.length}`);
    if (length === 0n) return;
    if (length > this.target.extent(address)) throw new Refusal(ErrorNumber.badAddress);
    if (!this.edit((target) => target.writeMemory(address, bytes)))
      throw new Refusal(ErrorNumber.noMemory, "the machine has no more storage");
  }

  private get target(): GdbTarget {
    return targetOf(this.timeline.debuggee);
  }

  private sizeOf(number: number): number {
    const register = this.layout.registers[number];
    if (!register) throw new Refusal(ErrorNumber.invalid, `there is no register ${number}`);
    return register.bits / 8;
  }

  /** A change that fails may have done a part of its work, so it is repeated with the run like any other. */
  private edit(change: (target: GdbTarget) => boolean): boolean {
    let isDone = false;
    this.runner.undoFault();
    this.timeline.edit((debuggee) => {
      isDone = change(targetOf(debuggee));
    });
    return isDone;
  }
}
