// The ways in which operands can follow an opcode, and how each is read.
import type { MethodEntry } from "./bytecode-program.ts";

export class BadInstruction extends Error {}

export type Extent = Pick<MethodEntry, "codeOffset" | "codeLength">;
export type Fields = { readonly operands?: readonly number[]; readonly targets?: readonly number[] };

export class Cursor {
  position: number;

  constructor(
    private readonly code: Uint8Array,
    readonly address: number,
    private readonly method: Extent,
  ) {
    this.position = address;
  }

  unsigned(bytes: number): number {
    const { codeOffset, codeLength } = this.method;
    if (this.position < codeOffset || this.position + bytes > Math.min(codeOffset + codeLength, this.code.length)) {
      throw new BadInstruction("the instruction does not lie within its method");
    }
    let value = 0;
    for (let count = 0; count < bytes; count++) value = value * 256 + this.code[this.position++];
    return value;
  }

  signed(bytes: number): number {
    const unused = 32 - 8 * bytes;
    return (this.unsigned(bytes) << unused) >> unused;
  }

  target(bytes: number): number {
    return this.address + this.signed(bytes);
  }

  /** A switch's table is aligned within its method. */
  align(): void {
    this.position += (this.method.codeOffset - this.position) & 3;
  }
}

/** `localBytes` is 2 after a `wide` prefix, and otherwise 1. */
export const OPERAND_READERS = {
  none: () => ({}),
  s8: (cursor) => ({ operands: [cursor.signed(1)] }),
  s16: (cursor) => ({ operands: [cursor.signed(2)] }),
  u8: (cursor) => ({ operands: [cursor.unsigned(1)] }),
  u16: (cursor) => ({ operands: [cursor.unsigned(2)] }),
  local: (cursor, localBytes) => ({ operands: [cursor.unsigned(localBytes)] }),
  increment: (cursor, localBytes) => ({ operands: [cursor.unsigned(localBytes), cursor.signed(localBytes)] }),
  branch: (cursor) => ({ targets: [cursor.target(2)] }),
  farBranch: (cursor) => ({ targets: [cursor.target(4)] }),
  tableSwitch: (cursor) => readSwitch(cursor, true),
  lookupSwitch: (cursor) => readSwitch(cursor, false),
  virtualCall: (cursor) => ({ operands: unpackCall(cursor.unsigned(2)) }),
  interfaceCall: (cursor) => ({ operands: [...unpackCall(cursor.unsigned(2)), cursor.unsigned(2)] }),
  multiArray: (cursor) => ({ operands: [cursor.unsigned(2), cursor.unsigned(1)] }),
} satisfies Record<string, (cursor: Cursor, localBytes: number) => Fields>;

export type OperandLayout = keyof typeof OPERAND_READERS;

const unpackCall = (packed: number): number[] => [packed >> 10, packed & 0x3ff];

function readSwitch(cursor: Cursor, isTable: boolean): Fields {
  cursor.align();
  const targets = [cursor.target(4)];
  const lowest = isTable ? cursor.signed(4) : 0;
  const count = isTable ? cursor.signed(4) - lowest + 1 : cursor.signed(4);
  if (count < 0) throw new BadInstruction(`a switch cannot have ${count} cases`);
  const keys: number[] = [];
  for (let index = 0; index < count; index++) {
    keys.push(isTable ? lowest + index : cursor.signed(4));
    targets.push(cursor.target(4));
  }
  return { operands: keys, targets };
}
