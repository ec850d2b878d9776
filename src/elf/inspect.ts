// An object or executable as plain data, fit for JSON. Addresses and values are hex strings, as they may have 64 bits.

import { hex } from "../support/bytes.ts";
import { isLabelOperator } from "../support/expression.ts";
import type {
  AddressSpace,
  ElfSymbol,
  Executable,
  LoadedSection,
  Module,
  ObjectFile,
  ObjectSection,
  Relocation,
  Section,
  TargetInfo,
} from "./model.ts";
import { isCopied } from "./stored.ts";

interface InspectedRelocation extends Omit<Relocation, "value"> {
  /** The expression in assembly syntax, with `.` for the address of `offset`. */
  readonly value: string;
}

interface InspectedSection extends Omit<Section, "contents"> {
  /** Absent if the linker is still to choose it. */
  readonly address?: string;
  /** Present if it is not loaded where it runs. */
  readonly loadAddress?: string;
  /** Present if it is loaded in another memory than it runs in. */
  readonly loadMemory?: number;
  readonly bank?: number;
  readonly relocations: readonly InspectedRelocation[];
}

export interface InspectedModule {
  /** The source file's name; absent for an executable. */
  readonly name?: string;
  readonly sections: readonly InspectedSection[];
  readonly symbols: readonly (Omit<ElfSymbol, "value"> & { readonly value: string })[];
}

export interface InspectedTarget {
  readonly name: string;
  /** The files of the description that is stored with it. */
  readonly description: readonly string[];
  readonly memories: readonly (Omit<AddressSpace, "size"> & { readonly size: string })[];
}

export interface ElfInspection extends InspectedModule {
  readonly kind: "object" | "executable";
  readonly target?: InspectedTarget;
  readonly elfMachine?: number;
  readonly entry?: string;
  readonly imports: readonly InspectedModule[];
}

export function inspectElf(file: ObjectFile | Executable): ElfInspection {
  const target = file.target && inspectTarget(file.target);
  if ("imports" in file)
    return { kind: "object", target, ...inspectModule(file), imports: file.imports.map(inspectModule) };
  const { elfMachine, entry } = file;
  return { kind: "executable", target, elfMachine, entry: hex(entry), ...inspectModule(file), imports: [] };
}

function inspectTarget({ name, description = [], memories }: TargetInfo): InspectedTarget {
  return {
    name,
    description: description.map((file) => file.name),
    memories: memories.map((memory) => ({ ...memory, size: hex(memory.size) })),
  };
}

function inspectModule(module: Module | Executable): InspectedModule {
  const nameOf = (index: number) => {
    const { name, type, section } = module.symbols[index];
    return type === "section" && typeof section === "number" ? module.sections[section].name : name;
  };
  return {
    name: "name" in module ? module.name : undefined,
    sections: module.sections.map((section) => inspectSection(section, nameOf)),
    symbols: module.symbols.map((symbol, index) => ({ ...symbol, name: nameOf(index), value: hex(symbol.value) })),
  };
}

function inspectSection(section: ObjectSection | LoadedSection, nameOf: (symbol: number) => string): InspectedSection {
  const { name, kind, memory, address, size, alignment } = section;
  const load = "loadAddress" in section && isCopied(section) ? section : undefined;
  return {
    name,
    kind,
    memory,
    address: address === undefined ? undefined : hex(address),
    loadAddress: load && hex(load.loadAddress),
    ...(load?.loadMemory !== undefined && { loadMemory: load.loadMemory }),
    ...("bank" in section && { bank: section.bank }),
    size,
    alignment,
    relocations: ("relocations" in section ? section.relocations : []).map(({ offset, units, field, value, place }) => {
      const { width, sign, zeroBits, wrapBits, runs } = field;
      return { offset, units, field: { width, sign, zeroBits, wrapBits, runs }, value: spell(value, nameOf), place };
    }),
  };
}

function spell(expression: Relocation["value"], nameOf: (symbol: number) => string): string {
  const inner = (part: Relocation["value"]) => {
    return part.kind === "binary" || part.kind === "choice" ? `(${spell(part, nameOf)})` : spell(part, nameOf);
  };
  switch (expression.kind) {
    case "number":
      return String(expression.value);
    case "leaf":
      return expression.leaf === "here" ? "." : nameOf(expression.leaf);
    case "unary":
      if (isLabelOperator(expression.operator)) return `%${expression.operator}(${spell(expression.operand, nameOf)})`;
      return expression.operator + inner(expression.operand);
    case "binary":
      return `${inner(expression.left)} ${expression.operator} ${inner(expression.right)}`;
    case "choice":
      return `${inner(expression.condition)} ? ${inner(expression.ifTrue)} : ${inner(expression.ifFalse)}`;
  }
}
