// Works out where a call goes, or guesses it from the classes that the interpreter has seen there.
import { HardwareException, MachineFault } from "../../../java/machine/faults.ts";
import { positionAt } from "../state/code-cache.ts";
import type { Tables } from "../state/tables.ts";

export type CallKind = "static" | "virtual" | "interface";

export const callKindOf = (mnemonic: string): CallKind =>
  mnemonic.startsWith("inv_static") ? "static" : mnemonic.startsWith("inv_virt") ? "virtual" : "interface";

/** All classes from `first` to `last` lead to the callee at `position`. */
export interface Guess {
  readonly position: number;
  readonly first: number;
  readonly last: number;
}

/** How far from a class that was seen its range may stretch. */
const MAX_STRETCH = 32;

export class Callees {
  constructor(
    private readonly tables: Tables,
    private readonly kind: CallKind,
    private readonly selector: number,
  ) {}

  /** Undefined if the call fails. The interpreter reports that, if it is ever made. */
  positionFor(classIndex: number): number | undefined {
    const { tables, kind, selector } = this;
    try {
      if (kind === "static") return positionAt(tables.staticMethod(selector));
      if (kind === "virtual") return positionAt(tables.virtualMethod(classIndex, selector));
      return tables.hasInterface(classIndex, selector >>> 16)
        ? positionAt(tables.interfaceMethod(classIndex, selector))
        : undefined;
    } catch (error) {
      if (error instanceof MachineFault || error instanceof HardwareException) return undefined;
      throw error;
    }
  }

  /** Subclasses are numbered after their parent, so those that inherit one method mostly form one range. */
  guessesFor(classes: readonly number[]): Guess[] {
    const guesses: Guess[] = [];
    for (const seen of classes) {
      const position = this.positionFor(seen);
      if (position === undefined || guesses.some(({ first, last }) => first <= seen && seen <= last)) continue;
      let [first, last] = [seen, seen];
      if (classes.some((other) => other !== seen && this.positionFor(other) === position)) {
        while (seen - first < MAX_STRETCH && this.positionFor(first - 1) === position) first--;
        while (last - seen < MAX_STRETCH && this.positionFor(last + 1) === position) last++;
      }
      guesses.push({ position, first, last });
    }
    return guesses;
  }
}
