// What the JIT keeps for each instruction that it has looked at, and where control goes from there.
import type { ProbedRoutine } from "../../behaviour/probes.ts";
import type { CodeCache, Slot } from "../../interpreter/code-cache.ts";
import { judgeJump } from "../../interpreter/jumps.ts";
import { toBits } from "../../state/bits.ts";
import { Shape } from "./shape.ts";

/** The most that a unit may hold, as shapes count. The host's optimiser gives up on much larger functions. */
export const MAX_UNIT_SIZE = 9000;
/** A computed jump that has had more targets than this finds them in a table. */
const MAX_TESTED_TARGETS = 2;

/** Instructions that are compiled together, as one WebAssembly function. An instruction is in one unit at most. */
export class Unit {
  isAlive = true;
  readonly entries: Site[] = [];
  /** The instructions outside it that it jumps to. */
  readonly exits = new Set<Site>();
  /** How much compiling its running time would pay for, and how much that must be before the JIT takes a look. */
  heat = 0;
  hotAt: number;

  constructor(
    readonly members: readonly Site[],
    readonly size: number,
  ) {
    this.hotAt = size;
  }
}

export class Site {
  unit: Unit | undefined = undefined;
  /** The units that jump here from outside. */
  jumpers: Unit[] | undefined = undefined;
  /** Set once control is known to come here often from outside its unit. */
  isWanted = false;
  /** Set once hopeful checks have failed here too often. */
  isCareful = false;
  /** How often it was overwritten while compiled, and the instruction count until which it is therefore left alone. */
  rewrites = 0;
  restsUntil = 0;
  /** Its course when it was last looked at, and how many targets it had had then. */
  course: Course | undefined = undefined;
  targets = 0;
  private compiledParts = 0;

  constructor(readonly slot: Slot) {}

  /** True if parts of its behaviour have run that its unit leaves out. */
  get hasNewParts(): boolean {
    return this.compiledParts !== reachedIn(this.slot.routine);
  }

  /** Arrivals count anew for each unit. */
  assign(unit: Unit | undefined): void {
    this.unit = unit;
    this.compiledParts = reachedIn(this.slot.routine);
    this.slot.hotness = 0;
    this.slot.hotAt = 0;
  }
}

/** An instruction that can be compiled, with the places that it has led to so far. */
export interface Course {
  readonly site: Site;
  readonly routine: ProbedRoutine;
  readonly shape: Shape;
  /** True unless it just goes on to the next instruction. */
  readonly branches: boolean;
  /** The instructions of the same function that it may go to. */
  readonly onward: readonly Slot[];
  /** Of those, the ones that a computed jump has had. */
  readonly tested: readonly Slot[];
  /** The targets of a computed jump that has had many. They are not in `onward`. */
  readonly cases: readonly Slot[];
  /** Set for a call. It is in `onward`, and the callees are not. */
  readonly returnsTo: Slot | undefined;
  readonly callees: readonly Slot[];
}

const reachedIn = (routine: ProbedRoutine | undefined): number => routine?.probes?.reached ?? 0;

const NONE: readonly Slot[] = [];

export class Sites {
  /** By the number of the slot. */
  private readonly all: (Site | undefined)[] = [];
  private readonly shapes = new Map<ProbedRoutine, Shape>();

  constructor(
    private readonly code: CodeCache,
    private readonly addressBits: number,
  ) {}

  at(slot: Slot): Site {
    const { all } = this;
    while (all.length <= slot.number) all.push(undefined);
    const site = all[slot.number] ?? new Site(slot);
    all[slot.number] = site;
    return site;
  }

  known(slot: Slot): Site | undefined {
    return this.all[slot.number];
  }

  clear(): void {
    for (const site of this.all.splice(0)) {
      site?.assign(undefined);
      if (site) site.slot.entry = undefined;
    }
    this.shapes.clear();
  }

  slotAt(address: bigint, mode: number, due: number): Slot {
    return this.code.slotAt(toBits(address, this.addressBits), mode, due);
  }

  /** Undefined if the instruction must be left to the interpreter. `now` is the instruction count. */
  courseOf(site: Site, now: number): Course | undefined {
    const { slot } = site;
    const { routine } = slot;
    if (!routine || slot.isBreakpoint || slot.isBrief || now < site.restsUntil) return undefined;
    const targets = slot.targets?.size ?? 0;
    if (
      site.course?.routine !== routine ||
      site.targets !== targets ||
      site.course.shape.reached !== reachedIn(routine)
    ) {
      site.course = this.findCourse(site, routine);
      site.targets = targets;
    }
    return site.course.shape.size > MAX_UNIT_SIZE ? undefined : site.course;
  }

  private shapeOf(routine: ProbedRoutine): Shape {
    const known = this.shapes.get(routine);
    if (known?.reached === reachedIn(routine)) return known;
    const shape = new Shape(routine);
    this.shapes.set(routine, shape);
    return shape;
  }

  private findCourse(site: Site, routine: ProbedRoutine): Course {
    const { following, switches } = site.slot;
    const shape = this.shapeOf(routine);
    if (shape.jumps || switches) return this.branchingCourse(site, routine, shape);
    const onward = [following];
    return {
      site,
      routine,
      shape,
      branches: false,
      onward,
      tested: NONE,
      cases: NONE,
      returnsTo: undefined,
      callees: NONE,
    };
  }

  private branchingCourse(site: Site, routine: ProbedRoutine, shape: Shape): Course {
    const { slot } = site;
    const { following, switches } = slot;
    // Which slot a switch leads to is known only from running it.
    const fixed = switches ? NONE : shape.fixedTargets.map((address) => this.slotAt(address, slot.mode, 0));
    const seen = slot.targets ? [...slot.targets] : NONE;
    const isNext = ({ address }: Slot) => address === following.address;
    const callees = this.isCall(slot) ? fixed.concat(seen).filter((each) => !isNext(each)) : NONE;
    if (callees.length > 0) {
      const tested = seen.filter(isNext);
      const onward = [following, ...tested];
      return { site, routine, shape, branches: true, onward, tested, cases: NONE, returnsTo: following, callees };
    }
    // What follows a call is reached by a return, and so lies in another function.
    const own = seen.filter((each) => isNext(each) || !each.preceding || !this.isCall(each.preceding));
    const plain = own.filter(({ mode, due }) => mode === slot.mode && due === 0);
    const cases = plain.length > MAX_TESTED_TARGETS ? plain : NONE;
    const tested = own.filter((each) => !cases.includes(each));
    const onward = (switches || shape.alwaysJumps ? NONE : [following]).concat(fixed, tested);
    return { site, routine, shape, branches: true, onward, tested, cases, returnsTo: undefined, callees };
  }

  private isCall(slot: Slot): boolean {
    const shape = slot.routine && this.shapeOf(slot.routine);
    if (!shape?.jumps || !(shape.writes || slot.due !== 0)) return false;
    const earlier = (back: number) => {
      let found: Slot | undefined = slot;
      for (let left = back; found && left > 0; left--) found = this.code.slotAt(found.address, found.mode).preceding;
      return found;
    };
    return judgeJump(slot, earlier).links;
  }
}
