// Writes the values that DWARF is made of, in its 32-bit format.
import { ByteWriter } from "../../support/bytes.ts";

const encoder = new TextEncoder();

export interface AddressFormat {
  readonly is64: boolean;
  readonly isLittle: boolean;
}

export class DwarfWriter extends ByteWriter {
  readonly addressSize: number;

  constructor({ is64, isLittle }: AddressFormat) {
    super(isLittle);
    this.addressSize = is64 ? 8 : 4;
  }

  address(address: bigint): void {
    if (this.addressSize === 8) this.u64(address);
    else this.u32(Number(address));
  }

  unsigned(value: number): void {
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) this.u8((rest % 0x80) | 0x80);
    this.u8(rest);
  }

  signed(value: number): void {
    let rest = value;
    for (; rest < -0x40 || rest >= 0x40; rest = Math.floor(rest / 0x80)) this.u8((rest & 0x7f) | 0x80);
    this.u8(rest & 0x7f);
  }

  string(text: string): void {
    this.bytes(encoder.encode(text));
    this.u8(0);
  }

  /** Puts the length of what `write` writes before it. */
  counted(write: () => void): void {
    const at = this.length;
    this.u32(0);
    write();
    this.patchU32(at, this.length - at - 4);
  }
}
