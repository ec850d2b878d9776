// Reads `.debug_line`. Each unit is a program for a small machine, whose registers make a row whenever it says so.
import { once } from "../../support/maps.ts";
import { compileFolders } from "./compile-folders.ts";
import { ExtendedOpcode, LAST_OPCODE, Opcode } from "./constants.ts";
import { type DebugFile, unsupportedLines } from "./debug-file.ts";
import { LineHeader } from "./line-header.ts";
import { type LineDetail, type LineEntry, LineFlag, type LineSequence } from "./lines.ts";
import { type UnitReader, unitsOf } from "./unit-reader.ts";

const MAX_ROWS = 1 << 22;

export function readLineSequences(file: DebugFile): LineSequence[] {
  const folders = once(() => compileFolders(file));
  const table: Table = { sequences: [], rows: 0 };
  for (const [offset, unit] of unitsOf(file, ".debug_line")) {
    new LineMachine(unit, new LineHeader(unit, () => folders().get(offset)), table).run();
  }
  return table.sequences;
}

interface Table {
  readonly sequences: LineSequence[];
  rows: number;
}

type Registers = Record<"file" | "line" | keyof LineDetail, number>;

class LineMachine {
  /** The address is `start + offset`, where `start` is that of the sequence. */
  private start = 0n;
  private offset = 0;
  private registers: Registers;
  private entries: LineEntry[] = [];

  constructor(
    private readonly input: UnitReader,
    private readonly header: LineHeader,
    private readonly table: Table,
  ) {
    this.registers = this.initialRegisters();
  }

  run(): void {
    const { input } = this;
    const { operandCounts, lineBase, lineRange } = this.header;
    while (input.remaining > 0) {
      const opcode = input.u8();
      if (opcode === Opcode.extended) {
        this.extended(input.part(input.unsigned()));
      } else if (opcode <= operandCounts.length) {
        this.standard(opcode);
      } else {
        this.advanceAs(opcode);
        this.registers.line += lineBase + ((opcode - operandCounts.length - 1) % lineRange);
        this.addRow();
      }
    }
    if (this.entries.length > 0) throw input.damaged("ends within a sequence of lines");
  }

  private initialRegisters(): Registers {
    const flags = this.header.isStatement ? LineFlag.statement : 0;
    return { file: 1, line: 1, column: 0, flags, discriminator: 0, isa: 0 };
  }

  private advanceAs(special: number): void {
    const { operandCounts, lineRange, addressStep } = this.header;
    this.offset += addressStep * Math.floor((special - operandCounts.length - 1) / lineRange);
  }

  private standard(opcode: number): void {
    const { input, header, registers } = this;
    if (opcode === Opcode.copy) this.addRow();
    else if (opcode === Opcode.advancePc) this.offset += header.addressStep * input.unsigned();
    else if (opcode === Opcode.advanceLine) registers.line += input.signed();
    else if (opcode === Opcode.setFile) registers.file = input.unsigned();
    else if (opcode === Opcode.setColumn) registers.column = input.unsigned();
    else if (opcode === Opcode.negateStatement) registers.flags ^= LineFlag.statement;
    else if (opcode === Opcode.setBasicBlock) registers.flags |= LineFlag.basicBlock;
    else if (opcode === Opcode.constAddPc) this.advanceAs(LAST_OPCODE);
    else if (opcode === Opcode.fixedAdvancePc) this.offset += input.u16();
    else if (opcode === Opcode.setPrologueEnd) registers.flags |= LineFlag.prologueEnd;
    else if (opcode === Opcode.setEpilogueBegin) registers.flags |= LineFlag.epilogueBegin;
    else if (opcode === Opcode.setIsa) registers.isa = input.unsigned();
    else for (let left = header.operandCounts[opcode - 1]; left > 0; left--) input.unsigned();
  }

  /** An extended opcode comes with its length, so one of a vendor is passed over. */
  private extended(input: UnitReader): void {
    const opcode = input.remaining > 0 ? input.u8() : undefined;
    if (opcode === ExtendedOpcode.setAddress) this.setAddress(input.sized(input.remaining));
    else if (opcode === ExtendedOpcode.setDiscriminator) this.registers.discriminator = input.unsigned();
    else if (opcode === ExtendedOpcode.defineFile) this.header.readFile(input);
    else if (opcode === ExtendedOpcode.endSequence) {
      this.restartAt(0n);
      this.registers = this.initialRegisters();
    }
  }

  /** Addresses only grow within a sequence, unless the linker has discarded its code and cleared them. */
  private setAddress(address: bigint): void {
    const offset = Number(address - this.start);
    if (this.entries.length === 0 || offset < this.offset) this.restartAt(address);
    else this.offset = offset;
  }

  private restartAt(address: bigint): void {
    const { start, offset: size, entries } = this;
    if (entries.length > 0 && size > 0) this.table.sequences.push({ address: start, size, entries });
    this.start = address;
    this.offset = 0;
    this.entries = [];
  }

  private addRow(): void {
    const { registers, offset, input } = this;
    const { file, line, column, flags, discriminator, isa } = registers;
    if (line < 0 || line > 0xffffffff) throw input.damaged(`reaches line ${line}`);
    if (++this.table.rows > MAX_ROWS) {
      throw unsupportedLines(input.file.path, `its line table has more than ${MAX_ROWS} rows`);
    }
    this.entries.push({ offset, file: this.header.file(file), line, detail: { column, flags, discriminator, isa } });
    registers.flags &= LineFlag.statement;
    registers.discriminator = 0;
  }
}
