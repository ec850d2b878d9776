// Writes the class files that javac will not, from text:
//
//   .class Sample 49                       // The version is at most 49, which needs no stack maps.
//   .field static count I
//   .method static twice (I)I
//     start: iload_0, dup, iadd            // Commas or line ends part instructions.
//     end:   ireturn
//     .catch java/lang/Error start end end // Or `any`.
//
// Members are written `Owner.name descriptor`; constants 1, 1L, 1f, 1d or "word"; switches `0:label … default:label`;
// wide forms `wide iload 300`. Everything is public. Nothing is verified here: `java` does that when it runs the class.

import { mnemonics, namesLocal } from "./opcodes.ts";

type Bytes = readonly number[];

const u2 = (value: number) => [(value >> 8) & 0xff, value & 0xff];
const u4 = (value: number) => [...u2(value >> 16), ...u2(value)];
const table = (entries: readonly Bytes[]) => [...u2(entries.length), ...entries.flat()];

function bigEndian(values: Float32Array | Float64Array | BigInt64Array): Bytes {
  return [...new Uint8Array(values.buffer)].reverse();
}

class ConstantPool {
  private readonly indices = new Map<string, number>();
  private readonly entries: Bytes[] = [];
  private next = 1;

  text(text: string): number {
    const encoded = new TextEncoder().encode(text);
    return this.add([1, ...u2(encoded.length), ...encoded]);
  }

  type(name: string): number {
    return this.add([7, ...u2(this.text(name))]);
  }

  member(qualifiedName: string, descriptor: string): number {
    const [owner, name] = qualifiedName.split(".");
    const nameAndType = this.add([12, ...u2(this.text(name)), ...u2(this.text(descriptor))]);
    return this.add([descriptor.startsWith("(") ? 10 : 9, ...u2(this.type(owner)), ...u2(nameAndType)]);
  }

  literal(literal: string): number {
    const digits = literal.slice(0, -1);
    if (literal.endsWith('"')) return this.add([8, ...u2(this.text(JSON.parse(literal)))]);
    if (literal.endsWith("f")) return this.add([4, ...bigEndian(Float32Array.of(Number(digits)))]);
    if (literal.endsWith("L")) return this.add([5, ...bigEndian(BigInt64Array.of(BigInt(digits)))], 2);
    if (literal.endsWith("d")) return this.add([6, ...bigEndian(Float64Array.of(Number(digits)))], 2);
    return this.add([3, ...u4(Number(literal))]);
  }

  bytes(): Bytes {
    return [...u2(this.next), ...this.entries.flat()];
  }

  private add(entry: Bytes, slots = 1): number {
    const known = this.indices.get(entry.join());
    if (known !== undefined) return known;
    const index = this.next;
    this.indices.set(entry.join(), index);
    this.entries.push(entry);
    this.next += slots;
    return index;
  }
}

/** A statement split into words. */
type Statement = readonly string[];

/** Where an instruction stands, and how to find what it names. */
interface Site {
  readonly offset: number;
  readonly pool: ConstantPool;
  offsetOf(label: string): number;
}

const primitiveArrays = ["boolean", "char", "float", "double", "byte", "short", "int", "long"];

function opcodeOf(mnemonic: string): number {
  if (!mnemonics.includes(mnemonic)) throw new Error(`no JVM instruction is named ${mnemonic}`);
  return mnemonics.indexOf(mnemonic);
}

function switchOperands([mnemonic, ...cases]: Statement, site: Site): Bytes {
  const keys = cases.slice(0, -1).map((entry) => u4(Number(entry.split(":")[0])));
  const targets = cases.map((entry) => u4(site.offsetOf(entry.split(":")[1]) - site.offset));
  const header = [...Array(3 - (site.offset % 4)).fill(0), ...targets[keys.length]];
  if (mnemonic === "tableswitch")
    return [...header, ...keys[0], ...keys[keys.length - 1], ...targets.slice(0, -1).flat()];
  return [...header, ...u4(keys.length), ...keys.flatMap((key, index) => [...key, ...targets[index]])];
}

function operands(statement: Statement, site: Site): Bytes {
  const [mnemonic, ...words] = statement;
  const [first, second] = words;
  if (mnemonic === "wide") return [opcodeOf(first), ...words.slice(1).map(Number).flatMap(u2)];
  if (mnemonic === "bipush" || namesLocal(mnemonic)) return words.map((word) => Number(word) & 0xff);
  if (mnemonic === "sipush") return u2(Number(first));
  if (mnemonic === "ldc") return [site.pool.literal(first)];
  if (mnemonic === "newarray") return [4 + primitiveArrays.indexOf(first)];
  if (/^ldc2?_w$/.test(mnemonic)) return u2(site.pool.literal(first));
  if (/^(goto|jsr)_w$/.test(mnemonic)) return u4(site.offsetOf(first) - site.offset);
  if (/^(if|goto|jsr)/.test(mnemonic)) return u2(site.offsetOf(first) - site.offset);
  if (/switch$/.test(mnemonic)) return switchOperands(statement, site);
  if (/^(get|put|invoke(static|special|virtual))/.test(mnemonic)) return u2(site.pool.member(first, second));
  if (/^(new|anewarray|checkcast|instanceof)$/.test(mnemonic)) return u2(site.pool.type(first));
  if (words.length > 0) throw new Error(`cannot write the operands of ${statement.join(" ")}`);
  return [];
}

// Any bound at least as large as the need is valid.
const maxStack = 32;
const fewestLocals = 32;

function codeAttribute(body: readonly Statement[], pool: ConstantPool): Bytes {
  const labels = new Map<string, number>();
  const encode = (offsetOf: Site["offsetOf"]) => {
    const code: number[] = [];
    for (const statement of body.filter(([word]) => word !== ".catch")) {
      const [word] = statement;
      if (word.endsWith(":")) labels.set(word.slice(0, -1), code.length);
      else code.push(opcodeOf(word), ...operands(statement, { offset: code.length, pool, offsetOf }));
    }
    return code;
  };
  const offsetOf = (label: string) => {
    const offset = labels.get(label);
    if (offset === undefined) throw new Error(`no label is named ${label}`);
    return offset;
  };
  encode(() => 0); // No size depends on a distance, so one pass places every label.
  const code = encode(offsetOf);
  const handlers = body
    .filter(([word]) => word === ".catch")
    .map(([, type, ...places]) => [...places.map(offsetOf), type === "any" ? 0 : pool.type(type)].flatMap(u2));
  const locals = body.flatMap((words) => words.filter((_, index) => namesLocal(words[index - 1] ?? "")).map(Number));
  const maxLocals = Math.max(fewestLocals, ...locals.map((local) => local + 2));
  const content = [...u2(maxStack), ...u2(maxLocals), ...u4(code.length), ...code, ...table(handlers), ...table([])];
  return [...u2(pool.text("Code")), ...u4(content.length), ...content];
}

const accessFlags = { public: 0x01, static: 0x08, synchronized: 0x20 };

function memberHeader([, ...words]: Statement, pool: ConstantPool): Bytes {
  const flags = words.slice(0, -2).reduce((all, word) => all | accessFlags[word], accessFlags.public);
  return [flags, ...words.slice(-2).map((word) => pool.text(word))].flatMap(u2);
}

export function writeClass(text: string): Uint8Array {
  const [[, name, version], ...statements] = text
    .replace(/\/\/.*/g, "")
    .split(/[,\n]|(?<=:) /)
    .map((statement) => statement.trim().split(/\s+/))
    .filter(([word]) => word !== "");
  const pool = new ConstantPool();
  const fields: Bytes[] = [];
  const methods: Statement[][] = [];
  for (const statement of statements) {
    if (statement[0] === ".field") fields.push([...memberHeader(statement, pool), ...table([])]);
    else if (statement[0] === ".method") methods.push([statement]);
    else methods[methods.length - 1].push(statement);
  }
  const afterPool = [
    ...[accessFlags.public, pool.type(name), pool.type("java/lang/Object")].flatMap(u2),
    ...table([]),
    ...table(fields),
    ...table(methods.map(([head, ...body]) => [...memberHeader(head, pool), ...table([codeAttribute(body, pool)])])),
    ...table([]),
  ];
  const minorVersion = version === "45" ? 3 : 0;
  return Uint8Array.from([
    ...u4(0xcafebabe),
    ...u2(minorVersion),
    ...u2(Number(version)),
    ...pool.bytes(),
    ...afterPool,
  ]);
}
