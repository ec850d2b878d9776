// Decodes constant pool entries on demand, checking each index, kind, name and descriptor on the way.
// Results are remembered: a small file can name one long entry many thousands of times.
import { ByteCursor, FormatError } from "./byte-cursor.ts";
import type { Constant, DynamicSite, MemberRef, MethodHandle } from "./bytecode.ts";
import { argumentWords, isArrayClass, isFieldDescriptor, isMethodDescriptor } from "./descriptor.ts";
import { type RawAttribute, type RawClass, type RawConstant, Tag } from "./raw-class.ts";
import { asciiText, type Text } from "./shared-texts.ts";

const MAX_DYNAMIC_DEPTH = 64;
const MAX_ARGUMENT_WORDS = 255;

const CLASS_NAME = /^[^.;[/]+(?:\/[^.;[/]+)*$/;
const FIELD_NAME = /^[^.;[/]+$/;
const METHOD_NAME = /^(?:[^.;[/<>]+|<init>|<clinit>)$/;

/** Whether the text can name a class that is not an array. */
export const isClassName = (text: string): boolean => CLASS_NAME.test(text);

const fitsArguments = (descriptor: string): boolean =>
  descriptor.length * 2 <= MAX_ARGUMENT_WORDS || argumentWords(descriptor, true) <= MAX_ARGUMENT_WORDS;

const TEXT_RULES = {
  "class name": { bit: 1, test: (text: string) => (isArrayClass(text) ? isFieldDescriptor(text) : isClassName(text)) },
  "field name": { bit: 2, test: (text: string) => FIELD_NAME.test(text) },
  "method name": { bit: 4, test: (text: string) => METHOD_NAME.test(text) },
  "field descriptor": { bit: 8, test: isFieldDescriptor },
  "method descriptor": { bit: 16, test: (text: string) => isMethodDescriptor(text) && fitsArguments(text) },
};

type MemberTag = typeof Tag.Fieldref | typeof Tag.Methodref | typeof Tag.InterfaceMethodref;
type Bootstrap = Pick<DynamicSite, "bootstrap" | "arguments">;

export const FIELD: readonly MemberTag[] = [Tag.Fieldref];
export const CLASS_METHOD: readonly MemberTag[] = [Tag.Methodref];
export const INTERFACE_METHOD: readonly MemberTag[] = [Tag.InterfaceMethodref];
export const ANY_METHOD: readonly MemberTag[] = [Tag.Methodref, Tag.InterfaceMethodref];

/** What a method handle may refer to, for the reference kinds from 5. Kinds 1 to 4 get and put fields. */
const HANDLE_METHODS = [CLASS_METHOD, ANY_METHOD, ANY_METHOD, CLASS_METHOD, INTERFACE_METHOD];

export class ConstantPool {
  private readonly entries: RawClass["constant_pool"];
  private readonly classAttributes: readonly RawAttribute[];
  /** By index: what has been decoded. */
  private readonly texts: (Text | undefined)[];
  private readonly members = new Map<number, { readonly tag: MemberTag; readonly member: MemberRef }>();
  private bootstrapTable: readonly { handle: number; arguments: number[]; resolved?: Bootstrap }[] | undefined;

  constructor(
    private readonly bytes: Uint8Array,
    raw: RawClass,
  ) {
    this.entries = raw.constant_pool;
    this.classAttributes = raw.attributes;
    this.texts = new Array(this.entries.length);
  }

  /** The contents of the attribute of that name. */
  attribute(attributes: readonly RawAttribute[], name: string): ByteCursor | undefined {
    const found = this.findAttribute(attributes, name);
    return found && this.open(found);
  }

  findAttribute(attributes: readonly RawAttribute[], name: string): RawAttribute | undefined {
    for (const attribute of attributes) if (this.text(attribute.nameIndex) === name) return attribute;
    return undefined;
  }

  open({ nameIndex, start, end }: RawAttribute): ByteCursor {
    return new ByteCursor(this.bytes.subarray(start, end), `the ${this.text(nameIndex)} attribute`);
  }

  text(index: number): string {
    return this.textAt(index).value;
  }

  checkedText(index: number, role: keyof typeof TEXT_RULES): string {
    const text = this.textAt(index);
    const { value } = text;
    const { bit, test } = TEXT_RULES[role];
    if ((text.rulesPassed & bit) === 0) {
      if (!test(value))
        throw new FormatError(`'${value.length > 80 ? `${value.slice(0, 80)}...` : value}' is not a ${role}`);
      text.rulesPassed |= bit;
    }
    return value;
  }

  className(index: number): string {
    return this.checkedText(this.entry(index, Tag.Class).name_index, "class name");
  }

  /** Like `className`, but refuses an array class. */
  plainClassName(index: number): string {
    const name = this.className(index);
    if (isArrayClass(name)) throw new FormatError(`constant ${index} is an array type, but a class is needed`);
    return name;
  }

  member(index: number, tags: readonly MemberTag[]): MemberRef {
    const known = this.members.get(index);
    if (known && tags.includes(known.tag)) return known.member;
    const entry = this.entries.at(index) as (RawConstant & { tag: MemberTag }) | undefined;
    if (!entry || !tags.includes(entry.tag)) throw this.mismatch(index, tags.map(tagName).join(" or "));
    const { name, descriptor } = this.nameAndType(entry.name_and_type_index, tags === FIELD ? "field" : "method");
    const member = { owner: this.className(entry.class_index), name, descriptor };
    this.members.set(index, { tag: entry.tag, member });
    return member;
  }

  callSite(index: number): DynamicSite {
    const entry = this.entry(index, Tag.InvokeDynamic);
    return {
      ...this.nameAndType(entry.name_and_type_index, "method"),
      ...this.bootstrap(entry.bootstrap_method_attr_index, 0),
    };
  }

  /** `depth` counts the dynamic constants that this one is an argument of. */
  constant(index: number, depth = 0): Constant {
    const entry = this.entries.at(index);
    switch (entry?.tag) {
      case Tag.Integer:
        return { type: "int", value: entry.bytes | 0 };
      case Tag.Float:
        return { type: "float", bits: entry.bytes | 0 };
      case Tag.Long:
        return { type: "long", value: joinWords(entry.high_bytes, entry.low_bytes) };
      case Tag.Double:
        return { type: "double", bits: joinWords(entry.high_bytes, entry.low_bytes) };
      case Tag.String:
        return { type: "string", value: this.text(entry.string_index) };
      case Tag.Class:
        return { type: "class", name: this.className(index) };
      case Tag.MethodType:
        return { type: "methodType", descriptor: this.checkedText(entry.descriptor_index, "method descriptor") };
      case Tag.MethodHandle:
        return { type: "methodHandle", handle: this.methodHandle(index) };
      case Tag.Dynamic: {
        const bootstrap = this.bootstrap(entry.bootstrap_method_attr_index, depth + 1);
        return { type: "dynamic", site: { ...this.nameAndType(entry.name_and_type_index, "field"), ...bootstrap } };
      }
      default:
        throw this.mismatch(index, "a value");
    }
  }

  nameAndType(index: number, kind: "field" | "method"): Omit<MemberRef, "owner"> {
    const entry = this.entry(index, Tag.NameAndType);
    return {
      name: this.checkedText(entry.name_index, kind === "field" ? "field name" : "method name"),
      descriptor: this.checkedText(entry.descriptor_index, kind === "field" ? "field descriptor" : "method descriptor"),
    };
  }

  private textAt(index: number): Text {
    let text = this.texts[index];
    if (text === undefined) {
      const { start, end } = this.entry(index, Tag.Utf8);
      text = asciiText(this.bytes, start, end) ?? {
        value: decodeModifiedUtf8(this.bytes.subarray(start, end), index),
        rulesPassed: 0,
      };
      this.texts[index] = text;
    }
    return text;
  }

  private methodHandle(index: number): MethodHandle {
    const { reference_kind: referenceKind, reference_index: target } = this.entry(index, Tag.MethodHandle);
    const tags = referenceKind >= 1 && referenceKind <= 4 ? FIELD : HANDLE_METHODS[referenceKind - 5];
    if (!tags) throw new FormatError(`method handle ${index} has unknown kind ${referenceKind}`);
    return { referenceKind, member: this.member(target, tags) };
  }

  private bootstrap(index: number, depth: number): Bootstrap {
    if (depth > MAX_DYNAMIC_DEPTH) {
      throw new FormatError(`a dynamic constant depends on itself, or nests more than ${MAX_DYNAMIC_DEPTH} deep`);
    }
    if (!this.bootstrapTable) {
      const table = this.attribute(this.classAttributes, "BootstrapMethods");
      this.bootstrapTable =
        table?.list(() => ({ handle: table.u16(), arguments: table.list(() => table.u16()) })) ?? [];
    }
    const entry = this.bootstrapTable[index];
    if (!entry) throw new FormatError(`bootstrap method ${index} does not exist`);
    entry.resolved ??= {
      bootstrap: this.methodHandle(entry.handle),
      arguments: entry.arguments.map((argument) => this.constant(argument, depth)),
    };
    return entry.resolved;
  }

  private entry<Wanted extends RawConstant["tag"]>(index: number, tag: Wanted): RawConstant & { tag: Wanted } {
    const entry = this.entries.at(index);
    if (entry?.tag === tag) return entry as RawConstant & { tag: Wanted };
    throw this.mismatch(index, tagName(tag));
  }

  private mismatch(index: number, wanted: string): FormatError {
    const entry = this.entries.at(index);
    if (!entry) return new FormatError(`constant ${index} does not exist`);
    return new FormatError(`constant ${index} is of kind ${tagName(entry.tag)}, but ${wanted} is needed`);
  }
}

const tagName = (tag: number): string => Object.entries(Tag).find(([, value]) => value === tag)?.[0] ?? String(tag);

const joinWords = (high: number, low: number): bigint => (BigInt(high | 0) << 32n) | BigInt(low);

/** Each UTF-16 unit is encoded alone, so unpaired surrogates are legal, and zero takes two bytes. */
function decodeModifiedUtf8(bytes: Uint8Array, index: number): string {
  const units: number[] = [];
  for (let at = 0; at < bytes.length; ) {
    const first = bytes[at++];
    let isValid = first > 0 && first < 0xf0 && (first & 0xc0) !== 0x80;
    const following = first < 0x80 ? 0 : first < 0xe0 ? 1 : 2;
    let unit = following === 0 ? first : first & 0x1f;
    for (const next = at + following; at < next; at++) {
      isValid &&= (bytes[at] & 0xc0) === 0x80;
      unit = (unit << 6) | (bytes[at] & 0x3f);
    }
    if (!isValid) throw new FormatError(`constant ${index} is not valid modified UTF-8`);
    units.push(unit);
  }
  // Each argument takes stack space, so a long text is made in chunks.
  let text = "";
  for (let at = 0; at < units.length; at += 4096) text += String.fromCharCode(...units.slice(at, at + 4096));
  return text;
}
