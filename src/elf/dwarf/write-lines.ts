// Writes one unit of `.debug_line`, which holds one sequence.

import { Content, ExtendedOpcode, Form, LAST_OPCODE, Opcode } from "./constants.ts";
import type { DwarfWriter } from "./dwarf-writer.ts";
import { type DwarfVersion, type LineDetail, LineFlag, type LineSequence } from "./lines.ts";

const LINE_BASE = -5;
const LINE_RANGE = 14;
/** Of the standard opcodes, from 1 on. */
const OPERAND_COUNTS = Uint8Array.of(0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1);
const FIRST_SPECIAL = OPERAND_COUNTS.length + 1;

/** A line of assembly, and also the state in which a line program starts. */
const PLAIN: LineDetail = { column: 0, flags: LineFlag.statement, discriminator: 0, isa: 0 };

/** `files` numbers the paths from 1, in order. */
export function writeLineUnit(
  out: DwarfWriter,
  sequence: LineSequence,
  files: ReadonlyMap<string, number>,
  version: DwarfVersion,
): void {
  out.counted(() => {
    out.u16(version);
    if (version >= 5) out.bytes(Uint8Array.of(out.addressSize, 0));
    out.counted(() => {
      const [addressStep, operations, isStatement] = [1, 1, 1];
      out.bytes(Uint8Array.of(addressStep, operations, isStatement, LINE_BASE, LINE_RANGE, FIRST_SPECIAL));
      out.bytes(OPERAND_COUNTS);
      (version >= 5 ? writeDescribedLists : writePlainLists)(out, [...files.keys()]);
    });
    writeProgram(out, sequence, files);
  });
}

function writePlainLists(out: DwarfWriter, paths: readonly string[]): void {
  out.u8(0); // No folders.
  for (const path of paths) {
    out.string(path);
    out.zeros(3); // Its folder, time and size.
  }
  out.u8(0);
}

/** The one folder is ".", so that the file does not depend on where it was built. File 0 repeats file 1. */
function writeDescribedLists(out: DwarfWriter, paths: readonly string[]): void {
  out.bytes(Uint8Array.of(1, Content.path, Form.string, 1));
  out.string(".");
  out.bytes(Uint8Array.of(2, Content.path, Form.string, Content.directory, Form.unsigned));
  out.unsigned(paths.length + 1);
  for (const path of [paths[0], ...paths]) {
    out.string(path);
    out.unsigned(0);
  }
}

function writeProgram(out: DwarfWriter, { address, size, entries }: LineSequence, files: ReadonlyMap<string, number>) {
  out.bytes(Uint8Array.of(Opcode.extended, 1 + out.addressSize, ExtendedOpcode.setAddress));
  out.address(address);
  let last = { offset: 0, file: entries[0].file, line: 1, detail: PLAIN };
  for (const { offset, file, line, detail = PLAIN } of entries) {
    if (file !== last.file) writeOpcode(out, Opcode.setFile, files.get(file) ?? 1);
    writeDetail(out, detail, last.detail);
    writeRow(out, offset - last.offset, line - last.line);
    last = { offset, file, line, detail };
  }
  writeOpcode(out, Opcode.advancePc, size - last.offset);
  out.bytes(Uint8Array.of(Opcode.extended, 1, ExtendedOpcode.endSequence));
}

function writeOpcode(out: DwarfWriter, opcode: number, operand: number): void {
  out.u8(opcode);
  out.unsigned(operand);
}

function writeDetail(out: DwarfWriter, { column, flags, discriminator, isa }: LineDetail, last: LineDetail): void {
  if (column !== last.column) writeOpcode(out, Opcode.setColumn, column);
  if (isa !== last.isa) writeOpcode(out, Opcode.setIsa, isa);
  if ((flags ^ last.flags) & LineFlag.statement) out.u8(Opcode.negateStatement);
  if (flags & LineFlag.basicBlock) out.u8(Opcode.setBasicBlock);
  if (flags & LineFlag.prologueEnd) out.u8(Opcode.setPrologueEnd);
  if (flags & LineFlag.epilogueBegin) out.u8(Opcode.setEpilogueBegin);
  if (discriminator !== 0) {
    writeOpcode(out, Opcode.extended, 1 + Math.ceil(discriminator.toString(2).length / 7));
    writeOpcode(out, ExtendedOpcode.setDiscriminator, discriminator);
  }
}

/** A special opcode makes a row and takes small steps of both kinds. A larger step needs an opcode of its own. */
function writeRow(out: DwarfWriter, addressStep: number, lineStep: number): void {
  const isNear = lineStep >= LINE_BASE && lineStep < LINE_BASE + LINE_RANGE;
  if (!isNear) {
    out.u8(Opcode.advanceLine);
    out.signed(lineStep);
  }
  const inPlace = FIRST_SPECIAL + (isNear ? lineStep : 0) - LINE_BASE;
  const special = inPlace + LINE_RANGE * addressStep;
  if (special > LAST_OPCODE) writeOpcode(out, Opcode.advancePc, addressStep);
  out.u8(special > LAST_OPCODE ? inPlace : special);
}
