// What each instruction does, after The RISC-V Instruction Set Manual, Volume I.
//
// A case is code that leaves its result in a0. It starts with s0 at the bytes 80 7f ff 01 02 83 04 85, which lie 2048
// bytes from either end of a buffer.

export interface Case {
  readonly code: string;
  readonly expected: number;
}

type Row = readonly [a: number, b: number, result: number];

const MIN = -0x80000000;
const MAX = 0x7fffffff;

// biome-ignore format: a table
export const REGISTER_OPERATIONS: Record<string, Row[]> = {
  add: [[2, 3, 5], [MAX, 1, MIN], [-1, -1, -2]],
  sub: [[2, 3, -1], [MIN, 1, MAX], [0, MIN, MIN]],
  sll: [[1, 31, MIN], [3, 32, 3], [3, 33, 6], [3, -1, MIN]],
  srl: [[MIN, 31, 1], [-1, 32, -1], [-1, 33, MAX]],
  sra: [[MIN, 31, -1], [MAX, 30, 1], [-8, 33, -4], [-8, 32, -8]],
  slt: [[-1, 0, 1], [MAX, MIN, 0], [5, 5, 0]],
  sltu: [[-1, 0, 0], [MAX, MIN, 1], [5, 5, 0]],
  sgt: [[-1, 0, 0], [MAX, MIN, 1], [5, 5, 0]],
  sgtu: [[-1, 0, 1], [MAX, MIN, 0], [5, 5, 0]],
  xor: [[0b1100, 0b1010, 0b0110], [-1, MAX, MIN]],
  or: [[0b1100, 0b1010, 0b1110], [MIN, MAX, -1]],
  and: [[0b1100, 0b1010, 0b1000], [-1, MIN, MIN]],
  mul: [[-3, 7, -21], [0x10001, 0x10001, 0x20001], [MAX, MAX, 1]],
  mulh: [[-1, -1, 0], [-1, 1, -1], [MIN, MIN, 0x40000000], [MAX, MAX, 0x3fffffff]],
  mulhsu: [[-1, -1, -1], [2, -1, 1], [MIN, -1, MIN]],
  mulhu: [[-1, -1, 0xfffffffe], [-1, 1, 0], [MIN, 2, 1]],
  div: [[7, -2, -3], [-7, 2, -3], [5, 0, -1], [-5, 0, -1], [MIN, -1, MIN]],
  divu: [[-1, 2, MAX], [5, 0, 0xffffffff], [MIN, -1, 0]],
  rem: [[7, -2, 1], [-7, 2, -1], [-5, 0, -5], [MIN, -1, 0]],
  remu: [[-1, 10, 5], [-5, 0, -5], [MIN, -1, MIN]],
};

// biome-ignore format: a table
const IMMEDIATE_OPERATIONS: Record<string, Row[]> = {
  addi: [[0, -2048, -2048], [MAX, 2047, MIN + 2046]],
  slti: [[-2049, -2048, 1], [0, -1, 0], [7, 7, 0]],
  sltiu: [[0x1000, -1, 1], [-1, -1, 0], [MIN, 2047, 0]],
  xori: [[0xff, -2048, 0xfffff8ff], [-1, 2047, -2048]],
  ori: [[0x801, -2048, 0xfffff801], [MIN, 2047, MIN + 2047]],
  andi: [[MAX, -2048, 0x7ffff800], [-1, 2047, 2047]],
  slli: [[3, 31, MIN], [3, 0, 3]],
  srli: [[MIN, 31, 1], [-1, 0, -1]],
  srai: [[MIN, 31, -1], [MAX, 1, 0x3fffffff]],
};

// biome-ignore format: a table
const UNARY_OPERATIONS: Record<string, [a: number, result: number][]> = {
  mv: [[MIN, MIN]],
  not: [[MAX, MIN]],
  neg: [[5, -5], [MIN, MIN]],
  seqz: [[0, 1], [1, 0], [-1, 0]],
  snez: [[0, 0], [-1, 1]],
  sltz: [[-1, 1], [0, 0], [1, 0]],
  sgtz: [[-1, 0], [0, 0], [1, 1]],
  "zext.b": [[-2, 0xfe]],
  "zext.h": [[-2, 0xfffe]],
  "sext.b": [[0x180, -128], [-129, 127]],
  "sext.h": [[0x18000, -32768], [-32769, 32767]],
};

/** Whether each branch is taken for -1 and 0, for 0 and 0, and for 1 and 0. */
// biome-ignore format: a table
export const BRANCHES = {
  beq: "010", bne: "101", blt: "100", bge: "011", bgt: "001", ble: "110",
  bltu: "000", bgeu: "111", bgtu: "101", bleu: "010",
};
const ZERO_BRANCHES = { beqz: "010", bnez: "101", bltz: "100", bgez: "011", bgtz: "001", blez: "110" };

/** Gives 1 if the jump to `1f` is taken. */
const taken = (jump: string, gap = 0) => `li a0, 1; ${jump}; li a0, 0; j 1f; .space ${gap + 4}; 1:`;
/** Gives the distance from the jump's first instruction to the address that it links. */
const linked = (jump: string, link: string) =>
  `la t2, 1f; auipc t3, 0; ${jump}; unimp; 1: sub a0, ${link}, t3; addi a0, a0, -4`;
const systemCall = (number: number, file: number) => `li a7, ${number}; li a0, ${file}; mv a1, s0; li a2, 1; ecall`;

const OTHERS: [code: string, expected: number][] = [
  ["lui a0, 0xfffff", 0xfffff000],
  ["auipc a1, 0; auipc a0, 0x80001; sub a0, a0, a1", 0x80001004],
  ["li a0, 0x7ffff800", 0x7ffff800],
  ["li a0, 0xffffffff", -1],
  ["la a0, bytes; sub a0, a0, s0", 0],
  ["lla a0, bytes + 0x800; sub a0, a0, s0", 0x800],
  ["lui a0, %hi(bytes); lbu a0, %lo(bytes)(a0)", 0x80],
  ["li a0, 9; nop; fence; fence r, w; fence.tso; fence.i", 9],
  ["li a0, 9; addi zero, a0, 1; lw zero, (s0); mv a0, zero", 0],

  ["lb a0, 0(s0)", -128],
  ["lb a0, 1(s0)", 127],
  ["lbu a0, 2(s0)", 255],
  ["lh a0, 0(s0)", 0x7f80],
  ["lh a0, 4(s0)", 0xffff8302],
  ["lhu a0, 6(s0)", 0x8504],
  ["lw a0, 4(s0)", 0x85048302],
  ["lw a0, 1(s0)", 0x0201ff7f],
  ["lw a0, bytes", 0x01ff7f80],
  ["addi a0, s0, -2047; lw a0, 2047(a0)", 0x01ff7f80],
  ["li a1, -1; sw a1, -2048(s0); sb zero, -2047(s0); lw a0, -2048(s0)", 0xffff00ff],
  ["li a1, 0x12345678; sw zero, 2044(s0); sh a1, 2045(s0); lw a0, 2044(s0)", 0x00567800],
  ["li a1, 0x12345678; sw a1, bytes + 8, t0; lbu a0, 11(s0)", 0x12],

  [taken("j 1f"), 1],
  [taken("la t0, 1f; jr t0"), 1],
  [taken("la ra, 1f; ret"), 1],
  [taken("jump 1f, t0", 5000), 1],
  [`li ra, 7; ${taken("tail 1f")} add a0, a0, ra`, 8],
  [linked("jal 1f", "ra"), 4],
  [linked("jal t0, 1f", "t0"), 4],
  [linked("jalr t2", "ra"), 4],
  // The target's lowest bit is cleared, and its register is read before the link is written.
  [linked("jalr t2, 1(t2)", "t2"), 4],
  [linked("addi t2, t2, 2047; jalr t0, t2, -2047", "t0"), 8],
  [linked("call 1f", "ra"), 8],
  [linked("call t0, 1f", "t0"), 8],
  ["li a0, 0; li a1, 3; 1: addi a0, a0, 5; addi a1, a1, -1; bnez a1, 1b", 15],
  [taken("li a1, 1; li a2, -1; bltu a1, a2, 1f"), 1],
  [taken("li a1, 1; li a2, -1; bgeu a1, a2, 1f"), 0],

  // Linux: the end of the input, EBADF twice, and ENOSYS.
  [systemCall(63, 0), 0],
  [systemCall(63, 99), -9],
  [systemCall(64, 99), -9],
  [systemCall(4000, 0), -38],
];

function casesOf<Item>(
  table: Record<string, Iterable<Item>>,
  toCase: (name: string, item: Item, index: number) => Case,
) {
  return Object.entries(table).flatMap(([name, items]) => [...items].map((item, index) => toCase(name, item, index)));
}

function branchCases(table: Record<string, string>, operands: string, gap: number): Case[] {
  return casesOf(table, (name, digit, index) => ({
    code: taken(`li a1, ${index - 1}; li a2, 0; ${name} ${operands}, 1f`, gap),
    expected: Number(digit),
  }));
}

export const onRegisters = (name: string, a: number, b: number) => `li a1, ${a}; li a2, ${b}; ${name} a0, a1, a2`;
export const onBranch = (name: string, a: number, b: number) => taken(`li a1, ${a}; li a2, ${b}; ${name} a1, a2, 1f`);

export const CASES: Case[] = [
  ...casesOf(REGISTER_OPERATIONS, (name, [a, b, expected]) => ({ code: onRegisters(name, a, b), expected })),
  ...casesOf(IMMEDIATE_OPERATIONS, (name, [a, b, expected]) => ({
    code: `li a1, ${a}; ${name} a0, a1, ${b}`,
    expected,
  })),
  ...casesOf(UNARY_OPERATIONS, (name, [a, expected]) => ({ code: `li a1, ${a}; ${name} a0, a1`, expected })),
  ...branchCases(BRANCHES, "a1, a2", 0),
  ...branchCases(BRANCHES, "a1, a2", 4096),
  ...branchCases(ZERO_BRANCHES, "a1", 0),
  ...OTHERS.map(([code, expected]) => ({ code, expected })),
];

/** A program that runs each piece of code, and prints its a0 on a line in hex. */
export function programOf(codes: readonly string[]): string {
  return `
        .globl _start
_start: la s0, bytes
${codes.map((code) => `${code}\ncall show`).join("\n")}
        li a0, 0; li a7, 93; ecall

show:   la a1, line; addi t0, a1, 8; la t1, digits
1:      andi t2, a0, 15; add t2, t2, t1; lbu t2, (t2)
        addi t0, t0, -1; sb t2, (t0); srli a0, a0, 4
        bne t0, a1, 1b
        li a0, 1; li a2, 9; li a7, 64; ecall
        ret

        .data
digits: .ascii "0123456789abcdef"
        .space 2048
bytes:  .byte 0x80, 0x7f, 0xff, 0x01, 0x02, 0x83, 0x04, 0x85
        .space 2040
line:   .ascii "00000000\\n"
`;
}
