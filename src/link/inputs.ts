// Decides which modules take part in a link, and that they are for one target.
import type { ElfSymbol, Module, ObjectFile, ObjectSection, TargetInfo } from "../elf/model.ts";
import type { Diagnostics, Place } from "../support/diagnostics.ts";

export interface LinkInput {
  readonly path: string;
  readonly object: ObjectFile;
}

export interface LinkedModule {
  /** The module's name in messages. An import is named as `importer(import)`. */
  readonly path: string;
  readonly module: Module;
  readonly inputSections: readonly InputSection[];
}

/** A section of one module, and where it goes. */
export interface InputSection {
  section: ObjectSection;
  readonly path: string;
  /** Whether it is left out, as unused or as a duplicate. It then has no address. */
  isRemoved?: boolean;
  /** Whether an earlier module has its COMDAT group. Its symbols then define nothing. */
  isDuplicate?: boolean;
  address: bigint;
  /** These three are as in `LoadPlace`. */
  loadAddress: bigint;
  loadMemory?: number;
  loadSlot?: number;
  bank?: number;
  /** Set in a bank or an overlay. Sections of different layers may run at the same addresses. See banks.ts. */
  layer?: string;
}

export const endOf = ({ address, section }: InputSection): bigint => address + BigInt(section.size);

export const isRelocatable = ({ section }: InputSection): boolean => section.address === undefined;
export const isEmpty = ({ section }: InputSection): boolean => section.size === 0;

/** The section of a symbol, if it is left out as the duplicate of a COMDAT group. */
export function duplicateHolding({ inputSections }: LinkedModule, { section }: ElfSymbol): InputSection | undefined {
  return typeof section === "number" && inputSections[section].isDuplicate ? inputSections[section] : undefined;
}

export const describeInput = ({ section, path }: InputSection): string => `section '${section.name}' of ${path}`;

export function placeOfInput({ section, path }: InputSection): Place {
  const first = section.lines.at(0);
  return first ? `${first.file}:${first.line}` : path;
}

/** The inputs in order, and each import that is not among them: before its object or after all, as the target says. */
export function collectModules(inputs: readonly LinkInput[]): LinkedModule[] {
  const identities = new Set(inputs.map(({ object }) => object.identity));
  const isNew = ({ identity }: Module) => identities.size < identities.add(identity).size;
  const groups = inputs.map(({ path, object }) => ({
    own: linkedModule(path, object),
    imported: object.imports.filter(isNew).map((module) => linkedModule(`${path}(${module.name})`, module)),
  }));
  if (inputs[0].object.target.importsFirst) return groups.flatMap(({ own, imported }) => [...imported, own]);
  return [...groups.map(({ own }) => own), ...groups.flatMap(({ imported }) => imported)];
}

function linkedModule(path: string, module: Module): LinkedModule {
  const inputSections = module.sections.map((section) => {
    const address = section.address ?? 0n;
    return { section, path, address, loadAddress: address };
  });
  return { path, module, inputSections };
}

export function commonTarget(inputs: readonly LinkInput[], diagnostics: Diagnostics): TargetInfo {
  const [{ path: firstPath, object }] = inputs;
  const { target } = object;
  for (const { path, object: other } of inputs) {
    const { name } = other.target;
    if (name !== target.name) {
      diagnostics.error(path, `it is for the target '${name}', but ${firstPath} is for '${target.name}'`);
    } else if (memoriesKey(other.target) !== memoriesKey(target)) {
      diagnostics.error(path, `its target '${name}' has other memories than that of ${firstPath}; assemble both again`);
    } else if (!haveSameDescription(other.target, target)) {
      diagnostics.warning(path, `it was assembled with another description of '${name}' than ${firstPath}`);
    }
  }
  diagnostics.throwIfErrors();
  return target;
}

function memoriesKey({ memories }: TargetInfo): string {
  return memories.map(({ unitBits, endian, addressBits, size }) => [unitBits, endian, addressBits, size]).join();
}

function haveSameDescription({ description: a = [] }: TargetInfo, { description: b = [] }: TargetInfo): boolean {
  return a.length === b.length && a.every(({ text }, index) => text === b[index].text);
}
