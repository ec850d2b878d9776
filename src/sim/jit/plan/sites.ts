// What the JIT keeps for each instruction that it has looked at, and where control goes from there.
import type { Routine } from "../../../isa/behaviour.ts";
import type { CodeCache, Slot } from "../../interpreter/code-cache.ts";
import { judgeJump } from "../../observe/jumps.ts";
import { toBits } from "../../state/bits.ts";
import { type Shape, shapeOf } from "./shape.ts";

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
  /** An estimate of how many instructions it has run, and the count at which the JIT next takes a look. */
  heat = 0;
  hotAt = 0;

  constructor(
    readonly members: ReadonlySet<Site>,
    readonly size: number,
  ) {}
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

  constructor(readonly slot: Slot) {}
}

/** An instruction that can be compiled, with the places that it has led to so far. */
export interface Course {
  readonly site: Site;
  readonly routine: Routine;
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

const NONE: readonly Slot[] = [];

export class Sites {
  private readonly bySlot = new Map<Slot, Site>();

  constructor(
    private readonly code: CodeCache,
    private readonly addressBits: number,
  ) {}

  at(slot: Slot): Site {
    let site = this.bySlot.get(slot);
    if (!site) {
      site = new Site(slot);
      this.bySlot.set(slot, site);
    }
    return site;
  }

  known(slot: Slot): Site | undefined {
    return this.bySlot.get(slot);
  }

  clear(): void {
    for (const slot of this.bySlot.keys()) slot.entry = undefined;
    this.bySlot.clear();
  }

  slotAt(address: bigint, mode: number, due: number): Slot {
    return this.code.slotAt(toBits(address, this.addressBits), mode, due);
  }

  /** Undefined if the instruction must be left to the interpreter. `now` is the instruction count. */
  courseOf(site: Site, now: number): Course | undefined {
    const { slot } = site;
    const { routine, following, switches } = slot;
    if (!routine || slot.isBreakpoint || slot.isBrief || now < site.restsUntil) return undefined;
    const shape = shapeOf(routine);
    if (shape.size > MAX_UNIT_SIZE) return undefined;
    const branches = shape.jumps || switches;
    let [onward, tested, cases, callees] = [[following], NONE, NONE, NONE];
    let returnsTo: Slot | undefined;
    if (branches) {
      // Which slot a switch leads to is known only from running it.
      const fixed = switches ? NONE : shape.fixedTargets.map((address) => this.slotAt(address, slot.mode, 0));
      const seen = [...(slot.targets ?? NONE)];
      const isNext = ({ address }: Slot) => address === following.address;
      if (this.isCall(slot) && ![...fixed, ...seen].every(isNext)) {
        returnsTo = following;
        callees = [...fixed, ...seen].filter((each) => !isNext(each));
        tested = seen.filter(isNext);
        onward = [following, ...tested];
      } else {
        const own = seen.filter((each) => isNext(each) || !each.preceding || !this.isCall(each.preceding));
        const isPlain = ({ mode, due }: Slot) => mode === slot.mode && due === 0;
        if (own.filter(isPlain).length > MAX_TESTED_TARGETS) cases = own.filter(isPlain);
        tested = own.filter((each) => cases.length === 0 || !isPlain(each));
        onward = [...(switches || shape.alwaysJumps ? NONE : [following]), ...fixed, ...tested];
      }
    }
    return { site, routine, shape, branches, onward, tested, cases, returnsTo, callees };
  }

  private isCall(slot: Slot): boolean {
    if (!slot.routine || !shapeOf(slot.routine).jumps) return false;
    const earlier = (back: number) => {
      let found: Slot | undefined = slot;
      for (let left = back; found && left > 0; left--) found = this.code.slotAt(found.address, found.mode).preceding;
      return found;
    };
    return judgeJump(slot, earlier).links;
  }
}
