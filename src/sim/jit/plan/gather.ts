// Chooses the instructions of a new unit: those that have run and can be reached from a hot one without a call.
//
// So a unit is about one function of the guest. As more of a function runs, the new code becomes a unit of its own, or
// is compiled together with the units beside it, if they are small or the time lost between them has paid for that.
import { type Course, MAX_UNIT_SIZE, type Site, type Sites, type Unit } from "./sites.ts";

/** Beyond a full unit, this many instructions are searched for jumps back into it. */
const MAX_LEFT_OUT = 4000;

export interface Gathered {
  /** Every member can be reached from one of these. */
  readonly roots: readonly Site[];
  readonly members: ReadonlyMap<Site, Course>;
  readonly size: number;
  /** The units that it replaces. */
  readonly absorbed: ReadonlySet<Unit>;
  /** The other units that it jumps to, or that jump to it. */
  readonly neighbours: ReadonlySet<Unit>;
  /** The instructions that there was no room for, and the members that those lead to. */
  readonly leftOut: readonly Site[];
  readonly rejoined: ReadonlySet<Site>;
}

/**
 * `allowance` is the size of compiled code that may be compiled again, beyond twice the size of what is new.
 * Undefined if the root cannot be compiled, or is in a unit that is larger than that.
 */
export function gather(sites: Sites, root: Site, allowance: number, now: number): Gathered | undefined {
  const fresh = explore(sites, [root], new Set(), now);
  const absorbed = new Set<Unit>();
  let size = 0;
  const absorb = (unit: Unit) => {
    const isAffordable = size + unit.size <= Math.min(allowance + 2 * fresh.size, MAX_UNIT_SIZE - fresh.size);
    if (absorbed.has(unit) || !isAffordable) return;
    absorbed.add(unit);
    size += unit.size;
  };
  for (const unit of fresh.neighbours) absorb(unit);
  if (root.unit && !absorbed.has(root.unit)) return undefined;
  for (const unit of absorbed) for (const next of neighboursOf(unit)) absorb(next);

  const roots = [root, ...[...absorbed].flatMap(({ entries }) => entries)];
  const whole = absorbed.size === 0 ? fresh : explore(sites, roots, absorbed, now);
  return whole.members.has(root) ? whole : undefined;
}

export function neighboursOf(unit: Unit): Unit[] {
  const beside = [...[...unit.exits].map((site) => site.unit), ...unit.entries.flatMap(({ jumpers = [] }) => jumpers)];
  return beside.filter((other): other is Unit => other?.isAlive === true && other !== unit);
}

function explore(sites: Sites, roots: readonly Site[], absorbed: ReadonlySet<Unit>, now: number): Gathered {
  const members = new Map<Site, Course>();
  const neighbours = new Set<Unit>();
  const leftOut: Site[] = [];
  const rejoined = new Set<Site>();
  const reached = new Set(roots);
  let size = 0;
  for (const site of reached) {
    if (site.unit && !absorbed.has(site.unit)) {
      neighbours.add(site.unit);
      continue;
    }
    const course = sites.courseOf(site, now);
    if (!course) continue;
    const next = course.cases.length > 0 ? course.onward.concat(course.cases) : course.onward;
    for (let index = 0; index < next.length; index++) reached.add(sites.at(next[index]));
    if (leftOut.length > 0 || size + course.shape.size > MAX_UNIT_SIZE) {
      leftOut.push(site);
      for (const slot of next) if (members.has(sites.at(slot))) rejoined.add(sites.at(slot));
      if (leftOut.length === MAX_LEFT_OUT) break;
      continue;
    }
    size += course.shape.size;
    members.set(site, course);
    if (site.jumpers) for (const unit of site.jumpers) if (unit.isAlive) neighbours.add(unit);
  }
  return { roots: roots.filter((site) => members.has(site)), members, size, absorbed, neighbours, leftOut, rejoined };
}
