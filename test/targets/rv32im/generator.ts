// Random assembly programs, which are compared byte for byte and never run.

const REGISTERS = [
  ..."zero ra sp gp tp fp t0 t1 t2 t3 t4 t5 t6 a0 a1 a2 a3 a4 a5 a6 a7".split(" "),
  ...Array.from({ length: 12 }, (_, index) => `s${index}`),
  ...Array.from({ length: 32 }, (_, index) => `x${index}`),
];
const ACCESSES = "w r rw o ow or orw i iw ir irw io iow ior iorw".split(" ");
const WORD_EDGES = [0, 0x7ff, 0x800, 0xfff, 0x1000, 0x7ffff7ff, 0x7ffff800, 0x80000000, 0xfffff7ff, 0xfffff800];
const CODE_LABELS = 24;
const DATA_LABELS = 12;

/** Mnemonics, and the ways to write their operands. Each capital word is filled in by `operands`. */
const SYNTAXES: [mnemonics: string, ...operands: string[]][] = [
  ["sub mul mulh mulhsu mulhu div divu rem remu sgt sgtu", "R, R, R"],
  ["add slt sltu xor or and", "R, R, R", "R, R, SMALL"],
  ["sll srl sra", "R, R, R", "R, R, COUNT"],
  ["addi slti sltiu xori ori andi", "R, R, SMALL", "R, R, %lo(SYMBOL)", "R, R, %lo(WORD)"],
  ["slli srli srai", "R, R, COUNT"],
  ["lui", "R, UPPER", "R, %hi(SYMBOL)", "R, %hi(WORD)"],
  ["auipc", "R, UPPER"],
  ["lb lh lw lbu lhu", "R, SMALL(R)", "R, (R)", "R, %lo(SYMBOL)(R)", "R, SYMBOL"],
  ["sb sh sw", "R, SMALL(R)", "R, (R)", "R, %lo(SYMBOL)(R)", "R, SYMBOL, R"],
  ["beq bne blt bge bltu bgeu bgt ble bgtu bleu", "R, R, LABEL"],
  ["beqz bnez bltz bgez bgtz blez", "R, LABEL"],
  ["mv not neg seqz snez sltz sgtz zext.b zext.h sext.b sext.h", "R, R"],
  ["li", "R, WORD", "R, SMALL", "R, UPPER << 12", "zero, WORD"],
  ["la lla", "R, SYMBOL", "R, WORD"],
  ["jal", "LABEL", "R, LABEL"],
  ["j", "LABEL"],
  ["call", "SYMBOL", "R, SYMBOL"],
  ["tail", "SYMBOL"],
  ["jump", "SYMBOL, R"],
  ["jr jalr", "R", "(R)", "SMALL(R)", "R, SMALL"],
  ["jalr", "R, R", "R, (R)", "R, SMALL(R)", "R, R, SMALL"],
  ["fence", "", "ACCESS, ACCESS"],
  ["nop ret ecall ebreak unimp fence.tso fence.i", ""],
];

const INSTRUCTIONS = SYNTAXES.flatMap(([mnemonics, ...operands]) =>
  mnemonics.split(" ").flatMap((mnemonic) => operands.map((text) => `${mnemonic} ${text}`)),
);
export const GENERATED_MNEMONICS = new Set(INSTRUCTIONS.map((line) => line.split(" ")[0]));

// Code stays a multiple of 4 bytes long: GNU as would mend a shorter gap with a compressed instruction.
const CODE_DIRECTIVES = [
  ".align POWER",
  ".balign 16",
  ".p2align POWER",
  ".space GAP",
  ".word SYMBOL, WORD",
  "push R, R",
  "spin R, COUNT",
  ".rept 3; addi R, R, SMALL; .endr",
  ".if SMALL > 0; nop; .else; ret; .endif",
];
const DATA_DIRECTIVES = [
  ".byte BYTE, BYTE, 'a'",
  ".half SMALL",
  ".short SMALL, 0xffff",
  ".word WORD, SYMBOL",
  ".long LABEL - LABEL, SYMBOL - .",
  ".quad WORD * 0x10001",
  '.ascii "a#b;c\\t\\"\\\\\\101"',
  '.asciz "text\\n"',
  '.string ""',
  ".float 1.5, -0.1",
  ".double 2.5e-3",
  ".zero COUNT + 1",
  ".space COUNT + 1, BYTE",
  ".align POWER",
  ".balign 8, 0xee",
];
const MACROS = `
.macro push first, second
  addi sp, sp, -8; sw \\first, (sp); sw \\second, 4(sp)
.endm
.macro spin counter, times
  li \\counter, \\times
1: addi \\counter, \\counter, -1
  bnez \\counter, 1b
.endm`;

/** Every instruction in every syntax, and every directive, once each and in random order. */
export function randomProgram(seed: number): string {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const below = (limit: number) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
  const pick = <Item>(items: readonly Item[]) => items[below(items.length)];
  const between = (low: number, high: number) => pick([low, high, low + below(high - low), low + below(high - low)]);
  const spell = (value: number) => pick([`${value}`, `${value < 0 ? "-" : ""}0x${Math.abs(value).toString(16)}`]);
  const word = () => pick([pick(WORD_EDGES), below(2 ** 32), 2 ** 32 - 1 - below(3)]);

  const operands: Record<string, () => string> = {
    R: () => pick(REGISTERS),
    ACCESS: () => pick(ACCESSES),
    BYTE: () => spell(between(-128, 255)),
    COUNT: () => spell(between(0, 31)),
    SMALL: () => spell(between(-2048, 2047)),
    UPPER: () => spell(between(0, 0xfffff)),
    WORD: () => spell(pick([word(), word() | 0])),
    POWER: () => spell(between(2, 6)),
    GAP: () => spell(4 * between(500, 1100)),
    LABEL: () => `code${below(CODE_LABELS)}`,
    SYMBOL: () => pick([`code${below(CODE_LABELS)}`, `data${below(DATA_LABELS)}`, `data0 + ${below(5000)}`]),
  };
  const section = (templates: readonly string[], label: string, labels: number) => {
    const lines = Array.from({ length: labels }, (_, index) => `${label}${index}:`);
    for (const template of templates) {
      const line = template.replace(/\b[A-Z]+\b/g, (name) => operands[name]());
      lines.splice(below(lines.length + 1), 0, `\t${pick([line, line.replaceAll(", ", ",")])}`);
    }
    // GNU as pads the end of a section to its alignment.
    return `${lines.join("\n")}\n.balign 64`;
  };
  const code = section([...INSTRUCTIONS, ...CODE_DIRECTIVES], "code", CODE_LABELS);
  const data = section(DATA_DIRECTIVES, "data", DATA_LABELS);
  return `${MACROS}\n.text\n.globl _start\n_start:\n${code}\n.data\n${data}\n`;
}
