// Puts an executable into memory, and finds the source of an address in it.
import type { AddressSource } from "../elf/address-index.ts";
import type { AddressSpace, ElfSymbol, Executable } from "../elf/model.ts";
import { storedRuns } from "../elf/stored.ts";
import { MAX_WIDTH } from "../isa/check/constants.ts";
import type { Isa } from "../isa/model.ts";
import { MachineFault } from "../machine/result.ts";
import { hexBits } from "../support/bytes.ts";
import { inputError } from "../support/diagnostics.ts";
import { banksOf } from "./program-banks.ts";
import type { SparseMemory } from "./state/memory.ts";

const describeSpace = ({ name, unitBits, addressBits, endian, size }: AddressSpace): string =>
  `${name}: unit ${unitBits}, address ${addressBits}, ${endian}, size ${hexBits(size)}`;

export function checkTarget(isa: Isa, { target, elfMachine, entry, sections }: Executable, path: string): void {
  const { name, memories, codeMemory, options } = isa;
  if (target) {
    const [built, described] = [target.memories.filter(({ isFromLayout }) => !isFromLayout), memories].map((spaces) =>
      spaces.map(describeSpace).join("; "),
    );
    if (built !== described) {
      throw inputError(path, `it was built for '${target.name}' with (${built}), but '${name}' has (${described})`);
    }
  } else if (elfMachine !== options.elfMachine) {
    throw inputError(path, `it is for ELF machine ${elfMachine}, but '${name}' is machine ${options.elfMachine}`);
  } else if (codeMemory.unitBits !== 8) {
    throw inputError(path, `it is addressed in bytes, but '${name}' has units of ${codeMemory.unitBits} bits`);
  }
  if (sections.every(({ contents }) => contents.length === 0))
    throw inputError(path, "there is nothing to run: it holds no code");
  if (entry >= codeMemory.size) throw inputError(path, `its entry ${hexBits(entry)} lies outside '${codeMemory.name}'`);
}

/** Refuses a description that serves only to assemble and disassemble. */
export function checkRunnable({ name, forms, memories, events }: Isa, path: string): void {
  const isSimulated = forms.some((form) => form.kind === "instruction" && form.unsimulated === undefined);
  if (!isSimulated && !events().reset && !events().undefined) {
    throw inputError(path, `it cannot be run: the description of '${name}' gives no instruction a behaviour`);
  }
  const wide = memories.find(({ unitBits }) => unitBits > MAX_WIDTH);
  if (wide) {
    const limit = `the simulator holds at most ${MAX_WIDTH}`;
    throw inputError(path, `it cannot be run: a unit of '${wide.name}' has ${wide.unitBits} bits, and ${limit}`);
  }
}

/** Refuses banks that the description's windows cannot show. */
export function checkBanks(isa: Isa, executable: Executable, path: string): void {
  const { target, sections } = executable;
  const store = sections
    .map(({ memory, loadMemory = memory }) => target?.memories[loadMemory])
    .find((it) => it?.isFromLayout);
  if (store) {
    const remedy = `describe the board, with a memory '${store.name}' and a window that shows it`;
    throw inputError(path, `it cannot be run: nothing in '${isa.name}' maps in its banks; ${remedy}`);
  }
  const misplaced = banksOf(isa, executable).findMisplaced();
  if (!misplaced) return;
  const { section, window } = misplaced;
  const stored = `section ${section.name} is stored at ${hexBits(section.loadAddress)} in '${window.store.name}'`;
  const shown = `no bank of the window '${window.register.name}' shows that at ${hexBits(section.address)}`;
  throw inputError(path, `${stored}, but ${shown}; its banks have ${hexBits(BigInt(window.size))} units`);
}

export function loadSections({ sections }: Executable, memories: readonly SparseMemory[], path: string): void {
  const spaces = memories.map(({ space }) => space);
  for (const { name, memory: index, address: loadAddress, size, contents } of storedRuns(sections, spaces)) {
    const memory = memories[index];
    if (!memory || loadAddress + BigInt(size) > memory.space.size) {
      throw inputError(path, `section ${name}, of ${size} units at ${hexBits(loadAddress)}, lies outside the memory`);
    }
    try {
      memory.fill(loadAddress, contents);
    } catch (error) {
      throw error instanceof MachineFault ? inputError(path, `cannot load section ${name}: ${error.message}`) : error;
    }
  }
}

export const nameAddress = ({ name, value }: ElfSymbol, address: bigint): string =>
  address > value ? `${name}+${hexBits(address - value)}` : name;

/** Text such as " in main+0x8 (main.s:12)", or nothing. */
export function describeSource({ symbol, entry }: AddressSource, address: bigint): string {
  return (symbol ? ` in ${nameAddress(symbol, address)}` : "") + (entry ? ` (${entry.file}:${entry.line})` : "");
}
