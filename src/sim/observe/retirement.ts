// The retirement trace of a described processor.
import type { Isa } from "../../isa/model.ts";
import { type Column, FIXED_COLUMNS, type Retired, type RetiringMachine } from "../../machine/retirement/model.ts";
import { hexBits } from "../../support/bytes.ts";
import { inputError } from "../../support/diagnostics.ts";
import { nameAddress } from "../load-executable.ts";
import type { IsaMachine } from "../machine.ts";
import type { StepTrace } from "../processor.ts";
import { toBigInt } from "../state/bits.ts";
import { MAX_WRITES_KEPT } from "../state/write-log.ts";
import { showInstruction } from "../trace.ts";

export function retiringDescribed(machine: IsaMachine, isa: Isa): RetiringMachine {
  const { codeMemory } = isa;
  const all: Column[] = [
    ...isa.registers.map(({ name, width, count, zeroIndex }) => ({ name, bits: width, isArray: !!count, zeroIndex })),
    ...isa.memories.map((memory) => ({ name: memory.name, bits: memory.unitBits, memory })),
  ];
  const columns = new Map(all.filter(({ name }) => !FIXED_COLUMNS.includes(name)).map((each) => [each.name, each]));

  const traceTo = (retire: (retired: Retired) => void): StepTrace => ({
    onInstruction(thread, { address, fetched }, { entries, omitted }) {
      if (omitted > 0) {
        const limit = `the ${MAX_WRITES_KEPT} writes that a trace can hold`;
        throw inputError(undefined, `the instruction at ${hexBits(address)} makes more than ${limit}`);
      }
      const units = fetched?.units ?? [];
      const highFirst = codeMemory.endian === "big" ? units : units.toReversed();
      retire({
        thread,
        address: toBigInt(address),
        bits: highFirst.reduce((joined, unit) => (joined << BigInt(codeMemory.unitBits)) | unit, 0n),
        bitCount: units.length * codeMemory.unitBits,
        writes: entries.flatMap(({ name, index, units, value }) => {
          const column = columns.get(name);
          return column
            ? { column, index: index === undefined ? index : toBigInt(index), units, value: toBigInt(value) }
            : [];
        }),
        text: () => showInstruction({ address, fetched }, codeMemory) ?? "on undefined",
      });
    },
  });

  return {
    addressBits: codeMemory.addressBits,
    columns: [...columns.values()],
    step: (retire) => machine.run(1, traceTo(retire)),
    locate(address) {
      const { symbol, entry } = machine.banks.find(machine.banked(address));
      return { routine: symbol && nameAddress(symbol, address), file: entry?.file, line: entry?.line };
    },
  };
}
