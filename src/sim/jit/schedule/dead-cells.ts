// Finds the cells that need not be stored, because they are overwritten before anything can look at them.
//
// That must also hold if a guard fails on the way and the interpreter goes on. So the way may lead only through
// instructions that cannot fault, store or call the host, and past no test of the fuel: the test before has then shown
// that no limit, interrupt or switch of threads comes first.
import { type Action, type Leave, listsOf, type Step } from "../ir/actions.ts";
import type { Cell } from "../ir/term.ts";

export function maskOf(cells: Iterable<Cell>): number {
  let mask = 0;
  for (const { bit } of cells) mask |= bit;
  return mask;
}

/** Gives the dead cells before each step. `deadAfter` gives those at a leave's destination. */
export function findDeadCells(steps: readonly Step[], deadAfter: (leave: Leave) => number): number[] {
  const dead = steps.map(() => 0);
  for (let index = steps.length - 1; index >= 0; index--) {
    const { actions, writes, reads, leaves, stores } = steps[index];
    if (stores || actions.some(mayFault)) continue;
    let after = index + 1 < steps.length ? dead[index + 1] | maskOf(writes.keys()) : -1;
    for (const leave of leaves) after &= deadAfter(leave) | maskOf(leave.writes.keys());
    dead[index] = after & ~maskOf(reads);
  }
  return dead;
}

/** Where only a property of an address is not as hoped, the instruction still runs to its end. */
const mayFault = (action: Action): boolean =>
  action.kind === "guard" ? !action.checks : listsOf(action).some((list) => list.some(mayFault));
