// The target, as objects and executables store it.
import { MAX_UNIT_BITS } from "../support/bit-field.ts";
import type { Ident } from "./container.ts";
import type { AddressSpace, TargetInfo } from "./model.ts";
import { type RecordReader, RecordVersion, type RecordWriter } from "./record.ts";

const BYTE_ORDERS = ["little", "big"] as const;

export function identFor({ memories }: TargetInfo): Ident {
  return { is64: memories.some(({ addressBits }) => addressBits > 32), isLittle: memories[0].endian === "little" };
}

const IMPORTS_FIRST = 1;
const ZERO_PAGE = 2;
const FLAT = 4;

export function writeTarget(record: RecordWriter, target: TargetInfo): void {
  record.text(target.name);
  record.list(target.description ?? [], ({ name, text }) => {
    record.text(name);
    record.text(text);
  });
  record.list(target.memories, (memory) => {
    record.text(memory.name);
    record.number(memory.unitBits);
    record.choice(BYTE_ORDERS, memory.endian);
    record.number(memory.addressBits);
    record.value(memory.size - 1n); // 2^64 is no value.
    if (record.version >= RecordVersion.banks) record.flag(memory.isFromLayout === true);
  });
  record.number(target.dataMemory === undefined ? 0 : target.dataMemory + 1);
  record.value(target.origin);
  record.number(
    (target.importsFirst ? IMPORTS_FIRST : 0) | (target.hasZeroPage ? ZERO_PAGE : 0) | (target.isFlat ? FLAT : 0),
  );
  record.number(target.elfMachine);
  record.number(target.elfFlags);
}

export function readTarget(record: RecordReader): TargetInfo {
  const name = record.text();
  const description = record.list(() => ({ name: record.text(), text: record.text() }));
  for (const { text } of description) record.container.charge(text.length);
  const memories = record.list(() => readMemory(record));
  if (memories.length === 0) throw record.invalid("list of memories");
  const dataMemory = record.number("memory", 0, memories.length) - 1;
  return {
    name,
    ...(description.length > 0 && { description }),
    memories,
    ...(dataMemory >= 0 && { dataMemory }),
    origin: record.address(),
    ...readPlacement(record),
    elfMachine: record.number("machine", 0, 0xffff),
    elfFlags: record.number("set of flags", 0, 0xffffffff),
  };
}

function readPlacement(record: RecordReader): Pick<TargetInfo, "importsFirst" | "hasZeroPage" | "isFlat"> {
  const flags = record.number("rule of placement", 0, IMPORTS_FIRST | ZERO_PAGE | FLAT);
  return {
    ...((flags & IMPORTS_FIRST) !== 0 && { importsFirst: true }),
    ...((flags & ZERO_PAGE) !== 0 && { hasZeroPage: true }),
    ...((flags & FLAT) !== 0 && { isFlat: true }),
  };
}

function readMemory(record: RecordReader): AddressSpace {
  const memory = {
    name: record.text(),
    unitBits: record.number("unit width", 1, MAX_UNIT_BITS),
    endian: record.choice("byte order", BYTE_ORDERS),
    addressBits: record.number("address width", 1, 64),
    size: record.address() + 1n,
    ...(record.version >= RecordVersion.banks && record.flag() && { isFromLayout: true }),
  };
  if (memory.size > 1n << BigInt(memory.addressBits)) throw record.invalid("memory size");
  return memory;
}
