// Brings our decoded code and javap's listing into one form, with instruction indices for byte offsets.
import { readFileSync } from "node:fs";
import { readClass } from "../../src/java/classfile/read-class.ts";
import { jdkTool } from "../support/jdk.ts";
import { succeed } from "../support/process.ts";

const LETTERS = { int: "i", long: "l", float: "f", double: "d", ref: "a", byte: "b", char: "c", short: "s", void: "" };
const ARRAYS = { boolean: "Z", byte: "B", char: "C", short: "S", int: "I", long: "J", float: "F", double: "D" };

const floatOf = (bits) => new Float32Array(Int32Array.of(bits).buffer)[0];
const doubleOf = (bits) => new Float64Array(BigInt64Array.of(bits).buffer)[0];
const showNumber = (value) => (Object.is(value, -0) ? "-0" : String(value));
const showMember = ({ owner, name, descriptor }) => `${owner}.${name}:${descriptor}`;
/** javap escapes or trims everything else. */
const plain = (text) => text.replace(/[^A-Z0-9]/g, "");

function showConstant(constant) {
  if (constant.type === "float") return `float ${showNumber(floatOf(constant.bits))}`;
  if (constant.type === "double") return `double ${showNumber(doubleOf(constant.bits))}`;
  if (constant.type === "string") return `String ${plain(constant.value)}`;
  return constant.type === "null" ? "aconst_null" : `${constant.type} ${constant.value ?? constant.name}`;
}

function showBranch({ kind, operands, condition, target }) {
  if (operands === 2) return `if_${LETTERS[kind]}cmp${condition} ${target}`;
  return `if${kind === "int" ? condition : { eq: "null", ne: "nonnull" }[condition]} ${target}`;
}

function show(it) {
  const letter = LETTERS[it.kind];
  const forms = {
    const: () => showConstant(it.constant),
    load: () => `${letter}load ${it.local}`,
    store: () => `${letter}store ${it.local}`,
    iinc: () => `iinc ${it.local}, ${it.amount}`,
    arrayload: () => `${LETTERS[it.element]}aload`,
    arraystore: () => `${LETTERS[it.element]}astore`,
    stack: () => it.operation,
    binary: () => letter + it.operator,
    neg: () => `${letter}neg`,
    convert: () => `${LETTERS[it.from]}2${LETTERS[it.to]}`,
    compare: () => (it.kind === "long" ? "lcmp" : `${letter}cmp${it.unordered < 0 ? "l" : "g"}`),
    if: () => showBranch(it),
    switch: () => `switch ${it.keys.map((key, at) => `${key}:${it.targets[at]} `).join("")}default:${it.otherwise}`,
    return: () => `${letter}return`,
    invoke: () => `invoke${it.kind} ${showMember(it.method)}`,
    invokedynamic: () => `invokedynamic ${it.site.name}:${it.site.descriptor}`,
    newarray: () => `newarray ${it.className} ${it.dimensions}`,
  };
  const operand = it.field ? showMember(it.field) : (it.className ?? it.target ?? it.local ?? "");
  return forms[it.op]?.() ?? `${it.op} ${operand}`.trim();
}

function ourListing({ instructions, handlers, lines, variables }) {
  return [
    ...instructions.map((instruction, index) => `${lines[index]}: ${show(instruction)}`),
    ...handlers.map(({ start, end, target, className }) => `catch ${start} ${end} ${target} ${className ?? "any"}`),
    ...variables.map(({ start, end, local, name, descriptor }) => `var ${start} ${end} ${local} ${name} ${descriptor}`),
  ];
}

function parseConstant(type, text) {
  if (type === "String") return `String ${plain(text.replace(/\\(?:u.{4}|.)/g, ""))}`;
  if (type === "float") return `float ${showNumber(Math.fround(Number(text.slice(0, -1))))}`;
  if (type === "double") return `double ${showNumber(Number(text.slice(0, -1)))}`;
  return `${type} ${type === "long" ? text.slice(0, -1) : text.replaceAll('"', "")}`;
}

function parseInstruction(text, owner, indexOf) {
  const [, written, operands, type, comment = ""] = /^(\w+) *(.*?) *(?:\/\/ (\w+) ?(.*))?$/s.exec(text);
  const name = written.replace(/_w$/, "");
  const subject = comment.replaceAll('"', "");
  const small = /^([ilfd])const_(m?\d)$/.exec(name);
  if (small) return `${Object.keys(LETTERS).find((kind) => LETTERS[kind] === small[1])} ${small[2].replace("m", "-")}`;
  if (name.endsWith("ipush")) return `int ${operands}`;
  if (name.startsWith("ldc")) return parseConstant(type, comment);
  if (/(load|store)_\d/.test(name)) return name.replace("_", " ");
  if (/^(if|goto|jsr)/.test(name)) return `${name} ${indexOf(operands)}`;
  if (name.endsWith("switch")) {
    const cases = [...text.matchAll(/(-?\d+|default): (\d+)/g)];
    return `switch ${cases.map(([, key, target]) => `${key}:${indexOf(target)}`).join(" ")}`;
  }
  if (name === "newarray") return `newarray [${ARRAYS[operands]} 1`;
  if (name === "anewarray") return `newarray [${subject.startsWith("[") ? subject : `L${subject};`} 1`;
  if (name === "multianewarray") return `newarray ${subject} ${operands.split(" ").at(-1)}`;
  if (name === "invokedynamic") return `${name} ${subject.replace(/^#\d+:/, "")}`;
  if (type && type !== "class") return `${name} ${subject.includes(".") ? "" : `${owner}.`}${subject}`;
  return `${name} ${subject || operands}`.trim();
}

function javapListing(text, owner) {
  const rows = [...text.matchAll(/^ +(\d+): (\w+switch +\{[^}]*|[a-z][^\n]*)/gm)];
  const indices = new Map(rows.map(([, offset], index) => [Number(offset), index]));
  const indexOf = (offset) => indices.get(Number(offset)) ?? rows.length;
  const lineStarts = new Map([...text.matchAll(/^ +line (\d+): (\d+)$/gm)].map(([, line, offset]) => [offset, line]));
  let line = "0";
  return [
    ...rows.map(([, offset, instruction]) => {
      line = lineStarts.get(offset) ?? line;
      return `${line}: ${parseInstruction(instruction, owner, indexOf)}`;
    }),
    ...[...text.matchAll(/^ +(\d+) +(\d+) +(\d+) +(?:Class (\S+)|any)$/gm)].map(
      ([, start, end, target, name]) => `catch ${[start, end, target].map(indexOf).join(" ")} ${name ?? "any"}`,
    ),
    ...[...text.matchAll(/^ +(\d+) +([1-9]\d*) +(\d+) +(?!Class )(\S+) +(\S+)$/gm)].map(
      ([, start, length, ...rest]) =>
        `var ${indexOf(start)} ${indexOf(Number(start) + Number(length))} ${rest.slice(0, 3).join(" ")}`,
    ),
  ];
}

/** For each class file, the listings of its methods by us and by javap. */
export async function listBothWays(paths) {
  const { stdout } = await succeed(jdkTool("javap", ["-p", "-c", "-l", ...paths]));
  const texts = stdout.split(/^\}$/m);
  return paths.map((path, index) => {
    const { name, methods } = readClass(readFileSync(path), path);
    const bodies = texts[index].split(/^ +Code:$/m).slice(1);
    return {
      path,
      ours: methods.flatMap(({ loadCode }) => (loadCode ? [ourListing(loadCode())] : [])),
      javap: bodies.map((body) => javapListing(body, name)),
    };
  });
}
