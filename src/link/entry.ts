// Finds where the program starts.
import type { ElfSymbol, Executable, TargetInfo } from "../elf/model.ts";
import { hex } from "../support/bytes.ts";
import { inputError } from "../support/diagnostics.ts";
import { didYouMean } from "../support/suggest.ts";
import { describeMemory } from "./area.ts";
import { endOf, type InputSection, isEmpty, type LinkedModule } from "./inputs.ts";
import type { SymbolTable } from "./symbols.ts";

export const DEFAULT_ENTRY = "_start";
const ADDRESS = /^(\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/i;

export const isAddress = (entry: string): boolean => ADDRESS.test(entry);

interface EntryContext {
  readonly table: SymbolTable;
  readonly firstModule: LinkedModule;
  readonly modules: readonly LinkedModule[];
  readonly target: TargetInfo;
  /** Where the linker started to place code. */
  readonly origin: bigint;
}

/** `wanted` is a symbol or an address. */
export function findEntry(wanted: string | undefined, context: EntryContext): bigint {
  const { target, origin } = context;
  if (wanted !== undefined) return within(target, given(wanted, context));
  return within(target, symbolEntry(DEFAULT_ENTRY, context) ?? entrySection(context, origin)?.address ?? origin);
}

/** The same for a program that is already linked. It may have no symbols. */
export function findEntryIn({ symbols }: Executable, wanted: string, target: TargetInfo): bigint {
  if (ADDRESS.test(wanted)) return within(target, BigInt(wanted));
  const labels = symbols.filter(({ type, section }) => type !== "section" && section !== "undefined");
  const named = labels.filter(({ name }) => name === wanted);
  const symbol = named.find(({ binding }) => binding !== "local") ?? named.at(0);
  if (symbol) return within(target, symbol.value);
  if (labels.length === 0) throw inputError(undefined, `the file has no symbols; give the address of '${wanted}'`);
  throw notDefined(wanted, labels);
}

function within({ memories: [memory] }: TargetInfo, entry: bigint): bigint {
  if (entry >= 0n && entry < memory.size) return entry;
  throw inputError(undefined, `the entry ${hex(entry)} is outside ${describeMemory(memory)}`);
}

function given(wanted: string, context: EntryContext): bigint {
  const entry = ADDRESS.test(wanted) ? BigInt(wanted) : symbolEntry(wanted, context);
  if (entry !== undefined) return entry;
  const symbols = context.table.definitions().map(({ symbol }) => symbol);
  throw notDefined(wanted, symbols);
}

function notDefined(wanted: string, symbols: readonly ElfSymbol[]): Error {
  const names = symbols.map(({ name }) => name);
  return inputError(undefined, `the entry symbol '${wanted}' is not defined${didYouMean(wanted, names)}`);
}

function symbolEntry(name: string, { table, firstModule }: EntryContext): bigint | undefined {
  const global = table.global(name);
  if (global) return global.value;
  const locals = table.locals(name);
  if (locals.length <= 1 || locals[0].owner === firstModule) return locals.at(0)?.value;
  const message = `several files define the entry '${name}' for themselves; export one with '.globl ${name}'`;
  throw inputError(locals[0].place, message, [{ place: locals[1].place, message: "another one is here" }]);
}

/** The section that holds the address or, without one, the section with which the program's code starts. */
export function entrySection(
  { modules, firstModule, target }: Pick<EntryContext, "modules" | "firstModule" | "target">,
  origin: bigint,
  address?: bigint,
): InputSection | undefined {
  const isCode = ({ section, isRemoved }: InputSection) => section.kind === "code" && !isRemoved;
  const inputs = modules
    .flatMap(({ inputSections }) => inputSections)
    .filter((input) => input.section.memory === 0 && !isEmpty(input) && !input.isRemoved);
  if (address !== undefined) return inputs.find((input) => input.address <= address && address < endOf(input));
  // What `.org` put below the origin is more likely a table of vectors than the program.
  const own = firstModule.inputSections.find((input) => isCode(input) && input.address >= origin);
  if (target.importsFirst && own) return own;
  const code = inputs.filter(isCode).sort((a, b) => Number(a.address - b.address));
  return code.find((input) => input.address >= origin) ?? code.at(0);
}
