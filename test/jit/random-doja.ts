// Random DOJA code that mostly runs, for the sample image.
//
// A pattern is drawn backwards: each instruction gives a value that a later one needs, and may need others. It is then
// written several times with different operations. All copies have the same values in flight at the same place, so a
// branch can go to that place in any of them.
import { defaultConfig } from "../../src/doja/isa/config.ts";
import { BlockingOperation, Device, SchedulerOperation, WIDE_ARRAY_BIT } from "../../src/java/machine/abi.ts";
import { apply, write } from "../doja/machine/harness.ts";
import { Class, Handle } from "../doja/nax/sample-image.ts";

export const FRAME_WORDS = 14;
/** Slots 2 to 9 hold anything, at any width. */
export const HANDLE_SLOTS = { 10: Handle.dog, 11: Handle.ints, 12: Handle.longs };

// biome-ignore format: one line for each kind
export const POOL = [
  Class.Longs | WIDE_ARRAY_BIT, 0, 1 << 16, 33 << 16,
  -1, -1, 1 << 31, 0, 0x7fffffff, 0x7f800000, 0x7ff00000, 0, 0x7fc00123, 0x3fc00000, 0x4f000000, 0x43e00000, 1,
];
const SELECTORS = [1, 2, 3];

const LONG_ARITHMETIC = "ladd|lsub|lmul|land|lor|lxor|dadd|dsub|dmul|ddiv";

/** The kind of the result, the kinds of the operands by port, and the operations. */
// biome-ignore format: one line for each rule
const RULES = [
  ["int", "", "imm $int|read $slot|read $slot"],
  ["int", "int int", "add|sub|cmp|mul|and|or|xor|shl|shra|shrl|fadd|fsub|fcmp|fmul|fdiv"],
  ["int", "int int", "add|sub|cmp|xor|fcmp"],
  ["int", "int divisor", "div|rem"],
  ["int", "int", "add_i $small|neg|i2b|i2s|i2c|fneg|f2i|i2f|writer $slot|fwd"],
  ["int", "long", "l2i|d2f|d2i|l2f"],
  ["int", "long long", "lcmp|dcmp"],
  ["int", "- pool", "const32"],
  ["int", "- slot", "load32"],
  ["int", "dog index", "getfield|getfieldh"],
  ["int", "dog", "getfield_i $index|getfieldh_i $index|getsize|getcti|fwd"],
  ["int", "ints index", "getarray|getarrayh"],
  ["int", "longs", "getsize|getcti|fwd"],
  ["int", "class class", "instanceof"],
  ["long", "", "read64 $slot"],
  ["long", "long long", LONG_ARITHMETIC],
  ["long", "long longDivisor", "ldiv|lrem"],
  ["long", "long int", "lshl|lshra|lshrl"],
  ["long", "long", "lneg|dneg|d2l|l2d|writer64 $slot|fwd64"],
  ["long", "int", "i2l|f2d|f2l|i2d"],
  ["long", "- pool", "const64"],
  ["long", "- slot", "load64"],
  ["long", "dog index", "getfield64"],
  ["long", "longs index", "getarray64"],
  ["divisor", "", "imm -1|imm 7|imm -3|imm $index"],
  ["longDivisor", "divisor", "i2l"],
  ["index", "", "imm $index"],
  ["size", "", "imm 3|imm 4|imm 15|imm $size"],
  ["slot", "", "imm $slot"],
  ["pool", "", "imm $pool"],
  ["class", "", "imm $class"],
  ["class", "dog", "getcti"],
  ["dogClass", "", `imm ${Class.Dog}`],
  ["intsClass", "", `imm ${Class.Ints}|imm ${Class.Objects}`],
  ["zero", "", "imm 0"],
  ["longsClass", "- zero", "const32"],
  ["dog", "", `read 10|read 10|imm ${Handle.dog}`],
  ["dog", "dogClass size", "alloc_obj"],
  ["ints", "", `read 11|read 11|imm ${Handle.ints}`],
  ["ints", "intsClass size", "alloc_obj"],
  ["longs", "", `read 12|read 12|imm ${Handle.longs}`],
  ["longs", "longsClass size", "alloc_obj"],
  ["", "int", "write $slot"],
  ["", "int", "write $slot"],
  ["", "long", "write64 $slot"],
  ["", "int slot", "store32"],
  ["", "long slot", "store64"],
  ["", "dog", "write 10|write $slot"],
  ["", "ints", "write 11|write $slot"],
  ["", "longs", "write 12"],
  ["", "dog index int", "putfield"],
  ["", "dog - ints", "putfield_i $index"],
  ["", "dog index long", "putfield64"],
  ["", "ints index int", "putarray"],
  ["", "longs index long", "putarray64"],
  ["", "int long", "nop"],
].map(([result, operands, operations]) => ({ result, operands: operands ? operands.split(" ") : [], operations }));

const BRANCHES = [
  { result: "", operands: ["int"], operations: "breq|brne|brg|brl|brle|brge", isBranch: true },
  { result: "", operands: [], operations: "goto", isBranch: true },
];

const scheduling = (mnemonic, code) => `imm 0; i2l -> 2:2; ${apply(mnemonic, code, 0)}`;

/** These need nothing else to be in flight, or leave the stack as they found it. */
const STATEMENTS = [
  "read $slot; push32; imm 0 -> 0:1; inv_static -> 2:0; write $slot",
  `readpush32 $slot; ${apply("inv_virt -> 2:0", Class.Animal, 0)}; nop`,
  `push32_i 9; imm ${Class.Animal}; inv_virt_i 0 -> 2:0; write $slot`,
  "inv_static_i $method -> 2:0; write $slot",
  `imm ${Class.Dog} -> 2:0; imm $selector -> 0:1; const32 -> 0:1; inv_interface -> 2:0; write $slot`,
  "read64 $slot; push64; pop32; write $slot; pop32; write $slot",
  "readpush32 10; readpush32 $slot; pop64; write64 $slot",
  "read 11 -> 3:0; readpush32 10; pop32; write $slot; write $slot",
  `${apply("invoke_fs", 7, 70)}; read -3; write 30; imm 0 -> 0:1; return_fs; write $slot`,
  "read 11 -> 1:0; imm $index -> 0:1; arraycopy1; read 10 -> 2:0; imm $index -> 1:1; imm 2 -> 0:2; arraycopy2",
  "read 10; monitorenter; read 10; monitorexit",
  "read 11; lockobj; phyread; write $slot; read 11; lockobj; nop; read 10; flushref; read 12; invalidateref",
  `imm ${Device.consoleOut} -> 1:0; read $slot -> 0:2; phywrite`,
  `imm ${Device.nanoTimeHigh}; phyread; nop; imm ${Device.nanoTimeLow}; phyread; write $slot`,
  "imm 16; phyread; write $slot",
  write(Device.collect, 0),
  `${scheduling("inv_scheduler", SchedulerOperation.currentObject)}; write $slot`,
  `imm 500; i2l -> 2:2; ${apply("binv_scheduler", BlockingOperation.sleep, 0)}`,
];

const named = new Set(
  [...RULES, ...BRANCHES]
    .map(({ operations }) => operations)
    .concat(STATEMENTS)
    .join(" ")
    .match(/\w+/g),
);
const kindOf = { 0: "-", 32: "int", 64: "long" };

/** All other operations, with operands of the right widths. Most of them are machine faults. */
const ODD_RULES = [...defaultConfig.operations.values()]
  .filter(({ mnemonic }) => !named.has(mnemonic))
  .map(({ mnemonic, ports, result }) => ({
    result: result ? kindOf[result] : "",
    operands: ports.map((width) => kindOf[width]),
    operations: mnemonic,
  }));

const isWide = (kind) => kind === "long" || kind === "longDivisor";

function drawPattern(dice) {
  const pattern = [];
  const needs = [];
  /** The kind that a `send_again` waits for. */
  let duplicate: string | undefined;
  const length = 8 + dice.below(14);

  const drawRule = (result, test = () => true) => {
    const rules = (dice.oneIn(500) ? ODD_RULES : RULES).filter((rule) => rule.result === result && test(rule));
    return rules.length > 0 ? dice.pick(rules) : undefined;
  };
  const give = ({ kind, port, at }) => {
    const receiver = { offset: pattern.length - at - 1, port };
    const isCrowded = needs.length >= 2 || pattern.length >= length;
    if (duplicate === kind) {
      duplicate = undefined;
      const forwarding = { operands: [kind], operations: isWide(kind) ? "fwd64" : "fwd" };
      return {
        ...((!isCrowded && drawRule(kind, ({ operands }) => operands.length > 0)) || forwarding),
        receiver,
        keep: true,
      };
    }
    if (!duplicate && pattern.length < length && (kind === "int" || kind === "long") && dice.oneIn(6)) {
      duplicate = kind;
      return { operands: [], operations: isWide(kind) ? "send_again64" : "send_again", receiver };
    }
    const leaf = isCrowded && drawRule(kind, ({ operands }) => operands.length === 0);
    return { ...(leaf || drawRule(kind) || RULES.find(({ result }) => result === kind)), receiver };
  };
  const next = () => {
    const isPressing = needs.length > 2 || pattern.length - needs[0]?.at > 5;
    if (!isPressing && pattern.length < length && dice.oneIn(9)) return BRANCHES[Number(dice.oneIn(5))];
    if (isPressing) return give(needs.shift());
    if (needs.length > 0 && (pattern.length >= length || !dice.oneIn(5)))
      return give(needs.splice(dice.below(needs.length), 1)[0]);
    if (pattern.length >= length) return { operands: [duplicate], operations: "nop" };
    return drawRule("");
  };

  while (pattern.length < length || needs.length > 0 || duplicate) {
    const rule = next();
    const redirects = rule.operands.length === 1 && dice.oneIn(6);
    for (const [port, kind] of rule.operands.entries()) {
      if (kind === "-") continue;
      const isWild = !isWide(kind) && dice.oneIn(150);
      needs.push({ kind: isWild ? "int" : kind, port: redirects ? dice.below(4) : port, at: pattern.length });
    }
    pattern.push(rule);
  }
  return pattern.reverse();
}

function fillIn(text, dice) {
  const mostly = (usual, rare) => dice.pick(dice.oneIn(40) ? rare : usual);
  const draw = {
    int: () => dice.pick([0, 1, -1, 31, 32, 64, dice.below(16384) - 2048]),
    small: () => dice.below(64) - 32,
    slot: () => (dice.oneIn(400) ? dice.pick([-1, 13, 14]) : 2 + dice.below(7)),
    index: () => mostly([0, 1, 1], [2, 3, 5]),
    size: () => mostly([3, 5, 40], [0, -1, 9000]),
    pool: () => dice.below(POOL.length - (dice.oneIn(20) ? 0 : 1)),
    class: () => mostly(Object.values(Class), [-1, Class.IntGrid + 1]),
    method: () => mostly([1, 2, 3, 3], [4, 5]),
    selector: () => mostly(SELECTORS, [4, POOL.length - 1]),
  };
  return text.replace(/\$(\w+)/g, (_, name) => draw[name]());
}

const COPIES = 3;

function writePattern(name, dice, mayLoop) {
  const pattern = drawPattern(dice);
  const lines = [];
  for (let copy = 0; copy < COPIES; copy++) {
    for (const [index, { operations, receiver, keep, isBranch }] of pattern.entries()) {
      const first = mayLoop && operations !== "goto" && dice.oneIn(3) ? 0 : copy;
      const target = isBranch ? ` ${name}_${first + dice.below(COPIES - first)}_${index + 1}` : "";
      const port = dice.oneIn(1500) ? dice.below(4) : receiver?.port;
      const sending = receiver ? ` -> ${receiver.offset}:${port}${keep ? "+" : ""}` : "";
      lines.push(`${name}_${copy}_${index}: ${dice.pick(operations.split("|"))}${target}${sending}`);
    }
    lines.push(`${name}_${copy}_${pattern.length}: nop`);
  }
  return lines;
}

/** At each of `restarts`, which are positions in the boot method, nothing is in flight. */
export function randomDoja(dice) {
  const lines = ["imm 0", `invoke_fs_i ${FRAME_WORDS}`];
  const restarts = [];
  for (let part = 0; part < 5; part++) {
    restarts.push(lines.length);
    lines.push(
      ...writePattern(`p${part}`, dice, true),
      ...`${dice.pick(STATEMENTS)}; ${dice.pick(STATEMENTS)}`.split(";"),
    );
  }
  lines.push("goto p0_0_0");

  const handles = Object.entries(HANDLE_SLOTS).map(([slot, handle]) => `imm ${handle}; write ${slot}`);
  const callee = [
    `nop; nop; invoke_fs_i ${FRAME_WORDS}; read -1; write $slot`,
    ...handles,
    ...writePattern("callee", dice, false),
    "read $slot -> 2:0; return_fs_i 1; return_tm",
  ];
  return { boot: fillIn(lines.join("\n"), dice), callee: fillIn(callee.join("\n"), dice), restarts };
}
