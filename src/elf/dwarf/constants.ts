// The numbers of "DWARF Debugging Information Format, Version 5", chapter 7, as far as line tables need them.

export const Opcode = {
  extended: 0,
  copy: 1,
  advancePc: 2,
  advanceLine: 3,
  setFile: 4,
  setColumn: 5,
  negateStatement: 6,
  setBasicBlock: 7,
  constAddPc: 8,
  fixedAdvancePc: 9,
  setPrologueEnd: 10,
  setEpilogueBegin: 11,
  setIsa: 12,
} as const;

export const LAST_OPCODE = 255;

export const ExtendedOpcode = { endSequence: 1, setAddress: 2, defineFile: 3, setDiscriminator: 4 } as const;

/** What a field of a directory or file says, from version 5 on. */
export const Content = { path: 1, directory: 2 } as const;

export const Tag = { compileUnit: 0x11, subprogram: 0x2e } as const;
export const UnitType = { compile: 1, skeleton: 4 } as const;
export const Language = { c: 0x0c, cPlusPlus: 0x04, assembly: 0x8001 } as const;

export const Attribute = {
  name: 0x03,
  lineTable: 0x10,
  lowPc: 0x11,
  highPc: 0x12,
  language: 0x13,
  folder: 0x1b,
  file: 0x3a,
  line: 0x3b,
  external: 0x3f,
} as const;

export const Form = {
  address: 0x01,
  data2: 0x05,
  data4: 0x06,
  data8: 0x07,
  string: 0x08,
  block: 0x09,
  block1: 0x0a,
  data1: 0x0b,
  flag: 0x0c,
  signed: 0x0d,
  stringOffset: 0x0e,
  unsigned: 0x0f,
  sectionOffset: 0x17,
  flagPresent: 0x19,
  data16: 0x1e,
  lineStringOffset: 0x1f,
  implicitConstant: 0x21,
} as const;
