// Field and method descriptors. Whoever reads one from outside checks it first.
import type { Kind, MemberRef } from "./bytecode.ts";
import type { ClassDef } from "./model.ts";

const TYPE = String.raw`\[{0,255}(?:[BCDFIJSZ]|L[^;.[]+;)`;
const FIELD_DESCRIPTOR = new RegExp(`^${TYPE}$`);
const METHOD_DESCRIPTOR = new RegExp(String.raw`^\((?:${TYPE})*\)(?:V|${TYPE})$`);

export const isFieldDescriptor = (text: string): boolean => FIELD_DESCRIPTOR.test(text);
export const isMethodDescriptor = (text: string): boolean => METHOD_DESCRIPTOR.test(text);

export interface Signature {
  readonly parameters: readonly string[];
  /** "V" for none. */
  readonly result: string;
}

const MAX_KNOWN_SIGNATURES = 50_000;
const knownSignatures = new Map<string, Signature>();

export function parseSignature(descriptor: string): Signature {
  let signature = knownSignatures.get(descriptor);
  if (!signature) {
    if (knownSignatures.size === MAX_KNOWN_SIGNATURES) knownSignatures.clear();
    signature = splitSignature(descriptor);
    knownSignatures.set(descriptor, signature);
  }
  return signature;
}

function splitSignature(descriptor: string): Signature {
  const parameters: string[] = [];
  let start = 1;
  while (start < descriptor.length && descriptor[start] !== ")") {
    const end = endOfType(descriptor, start);
    parameters.push(descriptor.slice(start, end));
    start = end;
  }
  return { parameters, result: descriptor.slice(start + 1) };
}

function endOfType(descriptor: string, start: number): number {
  let at = start;
  while (descriptor[at] === "[") at++;
  return (descriptor[at] === "L" ? Math.max(at, descriptor.indexOf(";", at)) : at) + 1;
}

export function kindOf(descriptor: string): Kind {
  switch (descriptor[0]) {
    case "J":
      return "long";
    case "F":
      return "float";
    case "D":
      return "double";
    case "L":
    case "[":
      return "ref";
    default:
      return "int";
  }
}

/** True for the kinds, and the types of constant, that take two words. */
export const isWide = (kind: string): boolean => kind === "long" || kind === "double";

/** The 32-bit words that a value of this type takes; 0 for "V". */
export function wordsOf(descriptor: string): 0 | 1 | 2 {
  if (descriptor.length !== 1) return 1;
  return descriptor === "V" ? 0 : descriptor === "J" || descriptor === "D" ? 2 : 1;
}

export function argumentWords(descriptor: string, isStatic: boolean): number {
  return parseSignature(descriptor).parameters.reduce((sum, type) => sum + wordsOf(type), isStatic ? 0 : 1);
}

export const isArrayClass = (className: string): boolean => className[0] === "[";

/** The class that a reference descriptor names; undefined for a primitive. */
export function classOfDescriptor(descriptor: string): string | undefined {
  if (descriptor[0] === "L") return descriptor.slice(1, -1);
  return isArrayClass(descriptor) ? descriptor : undefined;
}

export const descriptorOfClass = (className: string): string =>
  isArrayClass(className) ? className : `L${className};`;

export const PRIMITIVE_NAMES: Readonly<Record<string, string>> = {
  Z: "boolean",
  B: "byte",
  C: "char",
  S: "short",
  I: "int",
  J: "long",
  F: "float",
  D: "double",
  V: "void",
};

/** As Java source spells it: `java.lang.String[]`. */
export function displayClass(className: string): string {
  return isArrayClass(className) ? displayType(className) : className.replaceAll("/", ".");
}

export function displayType(descriptor: string): string {
  if (isArrayClass(descriptor)) return `${displayType(descriptor.slice(1))}[]`;
  return PRIMITIVE_NAMES[descriptor] ?? displayClass(descriptor.slice(1, -1));
}

/** `a.B.m(int, long)` or `a.B.field`. */
export function displayMember(member: Omit<MemberRef, "owner"> & { readonly owner: string | ClassDef }): string {
  const name = `${displayClass(typeof member.owner === "string" ? member.owner : member.owner.name)}.${member.name}`;
  if (!member.descriptor.startsWith("(")) return name;
  return `${name}(${parseSignature(member.descriptor).parameters.map(displayType).join(", ")})`;
}
