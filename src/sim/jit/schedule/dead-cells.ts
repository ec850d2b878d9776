// Finds the cells that need not be stored, because they are overwritten before anything can look at them.
//
// That must also hold if a guard fails on the way and the interpreter goes on. So the way may lead only through
// instructions that cannot fault, store or call the host, and past no test of the fuel: the test before has then shown
// that no limit, interrupt or switch of threads comes first.
import type { Leave, Step, Write } from "../ir/actions.ts";
import type { Cell } from "../ir/term.ts";

export function maskOf(cells: readonly Cell[]): number {
  let mask = 0;
  for (let index = 0; index < cells.length; index++) mask |= cells[index].bit;
  return mask;
}

export function maskOfWrites(writes: readonly Write[]): number {
  let mask = 0;
  for (let index = 0; index < writes.length; index++) mask |= writes[index].cell.bit;
  return mask;
}

/** Gives the dead cells before each step. `deadAfter` gives those at a leave's destination, and `kept` are never dead. */
export function findDeadCells(steps: readonly Step[], deadAfter: (leave: Leave) => number, kept: number): number[] {
  const dead = new Array<number>(steps.length).fill(0);
  for (let index = steps.length - 1; index >= 0; index--) {
    const { writes, reads, leaves, stores, mayFault } = steps[index];
    if (stores || mayFault) continue;
    let after = index + 1 < steps.length ? dead[index + 1] | maskOfWrites(writes) : -1;
    for (let at = 0; at < leaves.length; at++) after &= deadAfter(leaves[at]) | maskOfWrites(leaves[at].writes);
    dead[index] = after & ~maskOf(reads) & ~kept;
  }
  return dead;
}
