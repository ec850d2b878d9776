// The 24-bit instruction word, stored high byte first.
//
//   bits  23:22  21  20:14    13:8   7     6:2     1:0
//   R     00     0   funct7   imm6   keep  offset  port
//   I     01     0   imm14 ..............  offset  port
//   J     10     0   imm21 ............................
//   B     11     0   funct3 (20:18), imm18 ............
import type { DojaConfig, Operation } from "./operation.ts";

export const INSTRUCTION_BYTES = 3;
const IMMEDIATE_BIAS = 6144;

export interface Instruction {
  readonly operation: Operation;
  /** The operand's value, without the bias. For a jump or branch, the distance in bytes from its own address. */
  readonly immediate: number;
  /** The receiver of the result: instructions to pass over (0 is the next one executed), and its port. */
  readonly offset: number;
  readonly port: number;
  readonly keep: boolean;
}

export interface Range {
  readonly min: number;
  readonly max: number;
}

const IMMEDIATE_BITS = { R: 6, I: 14, J: 21, B: 18 } as const;

export const immediateRange = (operation: Operation): Range => ({
  min: leastOf(operation),
  max: greatestOf(operation),
});

export const fitsImmediate = (operation: Operation, value: number): boolean =>
  value >= leastOf(operation) && value <= greatestOf(operation);

function valueCount({ format, immediate }: Operation): number {
  return immediate === "none" ? 1 : 1 << IMMEDIATE_BITS[format];
}

function leastOf(operation: Operation): number {
  const { immediate } = operation;
  if (immediate === "none" || immediate === "unsigned") return 0;
  return (immediate === "biased" ? IMMEDIATE_BIAS : 0) - (valueCount(operation) >> 1);
}

const greatestOf = (operation: Operation): number => leastOf(operation) + valueCount(operation) - 1;

/** The caller has checked the fields, so one that does not fit is a fault of the tool. */
export function encodeInstruction({ operation, immediate, offset, port, keep }: Instruction): number {
  if (!fitsImmediate(operation, immediate) || offset >>> 5 || port >>> 2 || (keep && operation.format !== "R")) {
    throw new Error(`cannot encode ${operation.mnemonic} ${immediate} -> ${offset}:${port}`);
  }
  const receiver = (offset << 2) | port;
  switch (operation.format) {
    case "R":
      return (operation.opcode << 14) | ((immediate & 0x3f) << 8) | (keep ? 0x80 : 0) | receiver;
    case "I":
      return 0x400000 | (((immediate - IMMEDIATE_BIAS) & 0x3fff) << 7) | receiver;
    case "J":
      return 0x800000 | (immediate & 0x1fffff);
    case "B":
      return 0xc00000 | (operation.opcode << 18) | (immediate & 0x3ffff);
  }
}

export function readInstructionWord(code: Uint8Array, at: number): number {
  return (code[at] << 16) | (code[at + 1] << 8) | code[at + 2];
}

/** Gives undefined for a word that no instruction encodes to. `disc` and `disc64` read back as `nop`. */
export type Decoder = (word: number) => Instruction | undefined;

export function createDecoder(config: DojaConfig): Decoder {
  const formats = ["R", "I", "J", "B"] as const;
  const byOpcode: (Operation | undefined)[][] = formats.map(() => []);
  for (const operation of config.operations.values()) {
    const isAlias = operation.role === "discard" && operation.ports[0] !== 0;
    if (!isAlias) byOpcode[formats.indexOf(operation.format)][operation.opcode] = operation;
  }
  return (word) => {
    const type = word >>> 22;
    const format = formats[type];
    const opcode = format === "R" ? (word >> 14) & 0x7f : format === "B" ? (word >> 18) & 7 : 0;
    const operation = byOpcode[type][opcode];
    if (!operation) return undefined;
    const sends = operation.result !== 0;
    const instruction = {
      operation,
      immediate: decodeImmediate(operation, word),
      offset: sends ? (word >> 2) & 31 : 0,
      port: sends ? word & 3 : 0,
      keep: sends && format === "R" && (word & 0x80) !== 0,
    };
    // Encoding again shows whether a reserved or unused bit was set.
    return encodeInstruction(instruction) === word ? instruction : undefined;
  };
}

function decodeImmediate(operation: Operation, word: number): number {
  if (operation.immediate === "none") return 0;
  const unusedBits = 32 - IMMEDIATE_BITS[operation.format];
  const lowestBit = operation.format === "R" ? 8 : operation.format === "I" ? 7 : 0;
  const field = (word >> lowestBit) << unusedBits;
  if (operation.immediate === "unsigned") return field >>> unusedBits;
  return (field >> unusedBits) + (operation.immediate === "biased" ? IMMEDIATE_BIAS : 0);
}
