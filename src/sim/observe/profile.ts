// Profiles a described processor.
import type { Executable } from "../../elf/model.ts";
import type { Isa } from "../../isa/model.ts";
import { inBank } from "../../machine/banked-address.ts";
import type { Locate, Profiler } from "../../machine/profile/profiler.ts";
import type { Observer } from "../processor.ts";
import { banksOf } from "../program-banks.ts";
import { toBigInt } from "../state/bits.ts";
import { CallTracker } from "./calls.ts";

/** Gives each address its routine. A local label, `owner.name`, counts as part of `owner`. */
export function locateInExecutable(isa: Isa, executable: Executable): Locate {
  const names = new Set(executable.symbols.map(({ name }) => name));
  return (address) => {
    const { symbol, entry } = banksOf(isa, executable).find(BigInt(address));
    const label = symbol?.name ?? "(no symbol)";
    const [owner] = label.split(".");
    const name = owner && symbol?.type !== "function" && names.has(owner) ? owner : label;
    return [{ key: name, name, file: entry?.file, line: entry?.line }];
  };
}

export function observeFor(profiler: Profiler): Observer {
  const tracker = new CallTracker(profiler);
  return (thread, slot, next, cause) => {
    profiler.switchTo(thread);
    if (cause === "start") profiler.endThread();
    if (cause === "step")
      profiler.step(slot.bank === undefined ? slot.address : inBank(toBigInt(slot.address), slot.bank));
    tracker.observe(thread, slot, next, cause);
  };
}
