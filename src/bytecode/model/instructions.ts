// Decodes resolved bytecode.
import { hex } from "../../support/bytes.ts";
import { OPCODES, type Opcode, WIDE_PREFIX } from "./opcodes.ts";
import { BadInstruction, Cursor, type Extent, type Fields, OPERAND_READERS } from "./operands.ts";
import { SERVICES } from "./services.ts";

export interface Instruction {
  readonly opcode: Opcode;
  /** In bytes, counting any `wide` prefix. */
  readonly length: number;
  /** Each field, or the operand that the opcode implies. For a switch, its keys. */
  readonly operands: readonly number[];
  /** The addresses that it may jump to. For a switch: the default's, then that of each key. */
  readonly targets: readonly number[];
}

const NONE: readonly number[] = [];

/** By opcode: those of one byte, which most are. */
const WITHOUT_FIELDS = OPCODES.map((opcode): Instruction | undefined => {
  if (opcode?.layout !== "none") return undefined;
  return { opcode, length: 1, operands: opcode.implied === undefined ? NONE : [opcode.implied], targets: NONE };
});

export function decodeInstruction(code: Uint8Array, address: number, method: Extent): Instruction {
  const isWithin = address >= method.codeOffset && address < method.codeOffset + method.codeLength;
  const short = isWithin && WITHOUT_FIELDS[code[address]];
  if (short) return short;
  const cursor = new Cursor(code, address, method);
  const first = cursor.unsigned(1);
  const isWide = first === WIDE_PREFIX;
  const byte = isWide ? cursor.unsigned(1) : first;
  const opcode = OPCODES[byte];
  if (!opcode) throw new BadInstruction(`${hex(byte, 2)} is not an opcode`);
  if (isWide && opcode.layout !== "local" && opcode.layout !== "increment") {
    throw new BadInstruction(`${opcode.mnemonic} has no wide form`);
  }
  const { operands = NONE, targets = NONE }: Fields = OPERAND_READERS[opcode.layout](cursor, isWide ? 2 : 1);
  return { opcode, length: cursor.position - address, operands, targets };
}

/** With their addresses. Throws `BadInstruction` at one that cannot be decoded. */
export function* instructionsOf(code: Uint8Array, method: Extent): Generator<[number, Instruction]> {
  for (let address = method.codeOffset; address < method.codeOffset + method.codeLength; ) {
    const instruction = decodeInstruction(code, address, method);
    yield [address, instruction];
    address += instruction.length;
  }
}

/** `label` gives the text for a jump's target address. */
export function formatInstruction({ opcode, operands, targets }: Instruction, label: (address: number) => string) {
  if (opcode.implied !== undefined) return opcode.mnemonic;
  if (opcode.mnemonic === "service") return `service ${SERVICES.at(operands[0])?.[0] ?? operands[0]}`;
  const fields = opcode.mnemonic.endsWith("switch")
    ? [...operands.map((key, index) => `${key}: ${label(targets[index + 1])}`), `default: ${label(targets[0])}`]
    : [...operands, ...targets.map(label)];
  return `${opcode.mnemonic} ${fields.join(", ")}`.trimEnd();
}
