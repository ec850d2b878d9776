// Cuts a unit's instructions into traces, and nests those into loops.
//
// A trace is entered only at its start, and may be left after any of its instructions. Within it, values pass from one
// instruction to the next without being stored.
import { type Block, blocksIfInnermost, type Item, nestLoops } from "../../../machine/regions/loops.ts";
import type { Slot } from "../../interpreter/code-cache.ts";
import type { Gathered } from "./gather.ts";
import type { Course, Site, Unit } from "./sites.ts";

/** Counted as shapes count. It bounds the locals that a trace needs. */
const MAX_TRACE_SIZE = 1200;

export interface Trace extends Block {
  /** None for a switch: the table look-up that computed jumps with common targets share. Its successors are those. */
  readonly courses: Course[];
  readonly successors: this[];
  size: number;
  predecessors: number;
}

export interface Layout {
  readonly items: readonly Item<Trace>[];
  readonly entries: ReadonlySet<Trace>;
  readonly starts: ReadonlyMap<Slot, Trace>;
  readonly switches: ReadonlyMap<Course, Trace>;
}

export const startOf = ({ courses }: Trace): Site | undefined => courses.at(0)?.site;

export function layOut(unit: Gathered): Layout {
  const starts = basicBlocks(unit);
  const switches = shareSwitches([...starts.values()], starts);
  const blocks = [...new Set([...starts.values(), ...switches.values()])];
  const entries = new Set<Trace>();
  for (const block of starts.values()) {
    const last = block.courses[block.courses.length - 1];
    const shared = switches.get(last);
    block.successors.push(...tracesAt(last.onward, starts));
    if (shared) block.successors.push(shared);
    // The calls under way are forgotten whenever compiled code returns, so it must be able to go on after each.
    const continuation = last.returnsTo && starts.get(last.returnsTo);
    if (continuation) entries.add(continuation);
    if (isEnteredFromOutside(block.courses[0].site, unit)) entries.add(block);
  }
  for (const block of blocks) for (const next of block.successors) next.predecessors++;
  for (const shared of switches.values()) for (const next of shared.successors) entries.add(next);

  // A loop's header is the block of it that ran first. Compiled code returns there when its fuel is used up.
  const nested = nestLoops(blocks, new Set(blocks));
  for (const header of headersIn(nested)) if (startOf(header)) entries.add(header);
  for (const block of starts.values()) if (block.predecessors === 0) entries.add(block);
  // A further entry would slow an innermost loop down, and the interpreter soon comes to its header.
  const root = starts.get(unit.roots[0].slot);
  if (root && !isInInnermostLoop(root, nested)) entries.add(root);
  return { items: joinBlocks(nested, entries, starts), entries, starts, switches };
}

function isEnteredFromOutside(site: Site, { absorbed, rejoined }: Gathered): boolean {
  if (site.isWanted || (rejoined.size > 0 && rejoined.has(site))) return true;
  return site.jumpers !== undefined && hasOtherUnit(site.jumpers, absorbed);
}

const hasOtherUnit = (units: readonly Unit[], absorbed: ReadonlySet<Unit>): boolean =>
  units.some((unit) => unit.isAlive && !absorbed.has(unit));

function tracesAt(slots: readonly Slot[], starts: ReadonlyMap<Slot, Trace>): Trace[] {
  const traces: Trace[] = [];
  for (let index = 0; index < slots.length; index++) {
    const trace = starts.get(slots[index]);
    if (trace && !traces.includes(trace)) traces.push(trace);
  }
  return traces;
}

const headersIn = (items: readonly Item<Trace>[]): Trace[] =>
  items.flatMap((item) => ("header" in item ? [item.header, ...headersIn(item.items)] : []));

const isInInnermostLoop = (trace: Trace, items: readonly Item<Trace>[]): boolean =>
  items.some((item) => {
    if ("block" in item) return false;
    return blocksIfInnermost(item)?.includes(trace) ?? isInInnermostLoop(trace, item.items);
  });

const emptyTrace = (rank: number): Trace => ({ courses: [], successors: [], rank, size: 0, predecessors: 0 });

function basicBlocks(unit: Gathered): Map<Slot, Trace> {
  const courses = new Map<Slot, Course>();
  const leaders = new Set(unit.roots.map(({ slot }) => slot));
  const followers = new Set<Slot>();
  unit.members.forEach((course, site) => {
    const { slot } = site;
    courses.set(slot, course);
    if (isEnteredFromOutside(site, unit)) leaders.add(slot);
    if (course.branches) for (const next of course.cases.concat(course.onward)) leaders.add(next);
    else (followers.has(slot.following) ? leaders : followers).add(slot.following);
  });
  const blocks = new Map<Slot, Trace>();
  for (const first of leaders) {
    let course = courses.get(first);
    if (!course) continue;
    const block = emptyTrace(first.serial);
    blocks.set(first, block);
    while (course) {
      block.courses.push(course);
      block.size += course.shape.size;
      const { following }: Slot = course.site.slot;
      if (course.branches) break;
      if (block.size > MAX_TRACE_SIZE) leaders.add(following);
      course = leaders.has(following) ? undefined : courses.get(following);
    }
  }
  return blocks;
}

/** Jumps that have a target in common share a switch. Otherwise threaded code would need a table for each handler. */
function shareSwitches(blocks: readonly Trace[], starts: ReadonlyMap<Slot, Trace>): Map<Course, Trace> {
  const switches = new Map<Course, Trace>();
  for (const { courses } of blocks) {
    const last = courses[courses.length - 1];
    const cases = tracesAt(last.cases, starts);
    if (cases.length === 0) continue;
    const sharing = [...switches.values()].find(({ successors }) => successors.some((each) => cases.includes(each)));
    const shared = sharing ?? emptyTrace(last.site.slot.serial + 0.5);
    shared.successors.push(...cases.filter((each) => !shared.successors.includes(each)));
    switches.set(last, shared);
  }
  return switches;
}

/** Appends to each block a successor in the same loop that only it leads to, and so on. */
function joinBlocks(items: readonly Item<Trace>[], entries: ReadonlySet<Trace>, starts: Map<Slot, Trace>) {
  const free = new Set(items.flatMap((item) => ("block" in item ? item.block : [])));
  const extend = (trace: Trace) => {
    for (let last = trace.courses.at(-1); last; last = trace.courses.at(-1)) {
      const candidates = tracesAt(last.onward, starts);
      const next = candidates.find((each) => each.predecessors === 1 && free.has(each) && !entries.has(each));
      if (!next || trace.size + next.size > MAX_TRACE_SIZE) return;
      free.delete(next);
      starts.delete(next.courses[0].site.slot);
      trace.courses.push(...next.courses);
      trace.size += next.size;
      trace.successors.splice(trace.successors.indexOf(next), 1);
      trace.successors.push(...next.successors.filter((each) => !trace.successors.includes(each)));
    }
  };
  return items.flatMap((item): Item<Trace>[] => {
    if ("header" in item) return [{ header: item.header, items: joinBlocks(item.items, entries, starts) }];
    if (!free.delete(item.block)) return [];
    extend(item.block);
    return [item];
  });
}
