// The assembly spelling of symbols and names. The assembler reads each back as it was.
import type { MemberRef } from "../../java/classfile/bytecode.ts";
import { descriptorOfClass } from "../../java/classfile/descriptor.ts";
import type { LinkSymbol } from "../code/symbols.ts";
import { formatString } from "../isa/string-literal.ts";
import { isBareDescriptor, isBareName } from "./lexer.ts";
import { UNKNOWN_SIGNATURE } from "./names.ts";

export function formatSymbol(symbol: LinkSymbol): string {
  switch (symbol.kind) {
    case "AMTI":
    case "RMTI":
    case "INT":
      return `${symbol.kind} ${formatMethod(symbol.method)}`;
    case "OFF":
      return `OFF ${formatName(`${symbol.owner}/${symbol.name}`)}`;
    case "CTI":
    case "CLASS":
      return `${symbol.kind} ${formatClassType(symbol.className)}`;
    case "SIZE":
      return `SIZE ${formatName(symbol.className)}`;
    case "string":
      return formatString(symbol.value);
  }
}

export function formatMethod({ owner, name, descriptor }: MemberRef): string {
  return formatName(`${owner}/${name}`) + formatDescriptor(descriptor);
}

export const formatName = (name: string): string => (isBareName(name) ? name : formatString(name));

export const formatClassType = (className: string): string => formatDescriptor(descriptorOfClass(className));

export function formatDescriptor(descriptor: string): string {
  return descriptor === UNKNOWN_SIGNATURE || isBareDescriptor(descriptor) ? descriptor : formatString(descriptor);
}

/** The shortest literal for the bits of a float (a number) or a double (a bigint), if it is finite. */
export function formatFloatBits(bits: number | bigint): string | undefined {
  const isDouble = typeof bits === "bigint";
  const [value] = isDouble
    ? new Float64Array(BigInt64Array.of(bits).buffer)
    : new Float32Array(Int32Array.of(bits).buffer);
  if (!Number.isFinite(value)) return undefined;
  let digits = 1;
  while (!isDouble && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  const text = Object.is(value, -0) ? "-0" : String(isDouble ? value : Number(value.toPrecision(digits)));
  return text + (isDouble ? "d" : "f");
}
