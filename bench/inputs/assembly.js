// Seeded RV32IM sources for the benchmarks of the assembler and the linker. GNU as accepts them too.

const REGISTERS = "ra sp t0 t1 t2 t3 t4 t5 t6 s0 s1 s2 s3 s4 s5 s6 s7 s8 a0 a1 a2 a3 a4 a5 a6 a7".split(" ");
const ON_REGISTERS = "add add add sub and or xor sll srl sra slt sltu mul mulh div remu".split(" ");
const ON_IMMEDIATES = "addi addi addi addi andi ori xori slti".split(" ");
const SHIFTS = ["slli", "srli", "srai"];
const ACCESSES = "lw lw lw lw sw sw sw lbu lh sb".split(" ");
const BRANCHES = ["beq", "bne", "blt", "bge", "bltu", "bgeu"];

/** Xorshift, so that every run gets the same text. */
class Random {
  constructor(seed) {
    this.state = seed;
  }

  below(limit) {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) % limit;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }
}

/** The mix of a compiler's output: mostly arithmetic, loads and stores, with some pseudo-instructions. */
function straightInstruction(random) {
  const register = () => random.pick(REGISTERS);
  const percent = random.below(100);
  if (percent < 28) return `${random.pick(ON_REGISTERS)} ${register()}, ${register()}, ${register()}`;
  if (percent < 48) return `${random.pick(ON_IMMEDIATES)} ${register()}, ${register()}, ${random.below(4096) - 2048}`;
  if (percent < 55) return `${random.pick(SHIFTS)} ${register()}, ${register()}, ${random.below(32)}`;
  if (percent < 85) return `${random.pick(ACCESSES)} ${register()}, ${4 * random.below(128)}(${register()})`;
  if (percent < 92) return `mv ${register()}, ${register()}`;
  if (percent < 97) return `li ${register()}, ${random.below(1000)}`;
  if (percent < 99) return `li ${register()}, 0x${random.below(2 ** 31).toString(16)}`;
  return `lui ${register()}, ${random.below(2 ** 20)}`;
}

function blockEnd(random, target, callee, table) {
  const register = () => random.pick(REGISTERS);
  const percent = random.below(100);
  if (percent < 55) return `${random.pick(BRANCHES)} ${register()}, ${register()}, ${target}`;
  if (percent < 70) return `${random.pick(["beqz", "bnez"])} ${register()}, ${target}`;
  if (percent < 82) return `j ${target}`;
  return percent < 95 ? `call ${callee()}` : `la ${register()}, ${table}`;
}

/** The lines of a function of about a hundred lines, and of its data. `callee` gives a name to call. */
function functionLines(random, name, callee) {
  const blocks = 4 + random.below(12);
  const label = (block) => `.L${name}_${block}`;
  const table = `${name}_table`;
  const lines = ["\t.text", `\t.globl ${name}`, `${name}:`, "\taddi sp, sp, -32", "\tsw ra, 28(sp)  # Save the link."];
  for (let block = 0; block < blocks; block++) {
    lines.push(`${label(block)}:`);
    for (let left = 2 + random.below(11); left > 0; left--) lines.push(`\t${straightInstruction(random)}`);
    lines.push(`\t${blockEnd(random, label(random.below(blocks)), callee, table)}`);
  }
  const words = Array.from({ length: 4 }, () => random.below(100_000));
  lines.push("\tlw ra, 28(sp)", "\taddi sp, sp, 32", "\tret", "");
  lines.push("\t.data", "\t.balign 4", `${table}:`, `\t.word ${words.join(", ")}`, `\t.asciz "in ${name}\\n"`);
  return lines;
}

const START = ["\t.text", "\t.globl _start", "_start:"];
const textOf = (lines) => `${lines.join("\n")}\n`;

/** A program of exactly `lines` lines, or of three if that is more. */
export function realisticAssembly(lines) {
  const random = new Random(1);
  const all = [...START];
  for (let index = 0; ; index++) {
    const next = functionLines(random, `f${index}`, () => `f${random.below(index + 1)}`);
    if (all.length + next.length >= lines) break;
    all.push(...next);
  }
  if (all.length < lines) all.push("\t.text");
  while (all.length < lines) all.push(`\t${straightInstruction(random)}`);
  return textOf(all);
}

/**
 * `count` branches that all need their long form. Half are plainly too far from their targets. The others are one
 * chain: each just reaches its target, until a branch between the two grows, and the last one cannot reach.
 */
export function longBranches(count) {
  const random = new Random(2);
  const branch = (target) => `\t${random.pick(BRANCHES)} ${random.pick(REGISTERS)}, zero, ${target}`;
  const lines = [...START];

  const far = Math.floor(count / 2);
  const FAR_AHEAD = 1100;
  for (let index = 0; index < far + FAR_AHEAD; index++) {
    lines.push(`.Lfar${index}:`, index < far ? branch(`.Lfar${index + FAR_AHEAD}`) : "\tnop");
  }

  // A link takes 256 bytes, and its label is 252 bytes in. The 15th label ahead is thus 4092 bytes away, the limit.
  const links = count - far;
  const LINKS_AHEAD = 15;
  for (let index = 0; index < links + LINKS_AHEAD; index++) {
    if (index === links + LINKS_AHEAD - 1) lines.push("\tnop");
    lines.push(index < links ? branch(`.Llink${index + LINKS_AHEAD}`) : "\tnop");
    lines.push("\t.space 248", `.Llink${index}:`, "\tnop");
  }
  return textOf(lines);
}

/** `count` sources that call each other's functions. The first defines `_start`. */
export function linkableSources(count) {
  const random = new Random(3);
  return Array.from({ length: count }, (_, index) => {
    const lines = functionLines(random, `f${index}`, () => `f${random.below(count)}`);
    return textOf(index === 0 ? [...START, ...lines] : lines);
  });
}
