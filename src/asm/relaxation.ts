// Relaxation: chooses the size of every gap.
//
// An instruction's form depends on distances, which depend on the forms of others. All start at their first form.
// Each round places the fragments, and moves on the instructions that no longer fit. None ever moves back, so this
// ends. But a chain of branches that each push the next out of reach takes a round apiece. So after some rounds,
// every instruction is fitted to the layout in which all have their last form, which no later growth can exceed.
// That does not hold for pools of constants, which move, nor for the addresses of a whole program, whose sections may
// jump over fixed ones. If those still change some rounds later, all instructions take that last form.
import type { Assembler } from "./core/assembler.ts";
import { longestFit, nextFit } from "./core/fit-lines.ts";
import type { Deferred, Gap, Leb128Gap } from "./core/gaps.ts";
import { sizeOfLeb128 } from "./core/leb128.ts";
import type { Section } from "./core/section.ts";
import { ignoringErrors } from "./errors/reporter.ts";
import type { Pools } from "./pools/pools.ts";
import type { FastPath } from "./stencils/fast-path.ts";
import { offsetOf } from "./values/section-layout.ts";
import { soleTerm } from "./values/values.ts";

/** Until then a LEB128 number may shrink too. Afterwards it is padded instead, so that its size settles. */
const SHRINKING_ROUNDS = 8;
const EXACT_ROUNDS = 24;
const LAST_FORMS_ROUND = 36;
const MAX_ROUNDS = 2 * EXACT_ROUNDS;

/** What relaxation needs of a source that has been read. */
export interface Relaxable {
  readonly asm: Assembler;
  readonly pools: Pools | undefined;
  readonly fastPath: FastPath | undefined;
}

/**
 * Throws if the sizes do not settle. Several modules are relaxed together if `relink` is given. It is called whenever
 * their fragments have been placed, and sets `linked` in each.
 */
export function relax(modules: readonly Relaxable[], relink?: () => void): void {
  const all = modules.map((module) => new Relaxation(module, relink !== undefined));
  // A count is computed while the fragments are placed, so the first round may have used later ones too early.
  const leastRounds = all.some(({ hasCounts }) => hasCounts) ? 2 : 1;
  for (let round = 1; ; round++) {
    for (const each of all) each.place(round);
    relink?.();
    for (const each of all) each.refit(round);
    const unsettled = all.find(({ changed }) => changed);
    if (!unsettled && round >= leastRounds) return;
    if (unsettled?.changed && round === MAX_ROUNDS) {
      const { reporter } = unsettled.module.asm;
      reporter.error(unsettled.changed.site, `the size of this still changes after ${MAX_ROUNDS} rounds of layout`);
      reporter.stop();
    }
  }
}

class Relaxation {
  /** A gap whose size has changed in this round, if any. */
  changed: Gap | undefined;
  readonly hasCounts: boolean;
  private readonly instructions: readonly Deferred[];
  private readonly numbers: readonly Leb128Gap[];
  private readonly lastDistances: Float64Array;

  constructor(
    readonly module: Relaxable,
    private readonly isLinked: boolean,
  ) {
    const gaps = module.asm.sections.flatMap((section) => section.gaps);
    this.hasCounts = gaps.some(({ kind }) => kind === "space");
    this.instructions = gaps.filter((gap) => gap.kind === "deferred");
    this.numbers = gaps.filter((gap) => gap.kind === "leb128");
    this.lastDistances = new Float64Array(this.instructions.length).fill(Number.NaN);
    module.pools?.prepare();
  }

  place(round: number): void {
    const { asm, pools, fastPath } = this.module;
    const longest = (item: Deferred) => fastPath?.longestFit(item) ?? longestFit(asm, item);
    if (round === EXACT_ROUNDS)
      for (const item of this.instructions) item.size = Math.max(item.size, longest(item)?.size ?? 0);
    if (round === LAST_FORMS_ROUND && (pools || this.isLinked))
      for (const item of this.instructions) item.fit = longest(item) ?? item.fit;
    this.changed = undefined;
    asm.symbols.layoutChanged();
    for (const section of asm.sections) this.changed = placeFragments(asm, section, pools) ?? this.changed;
    asm.symbols.layoutChanged();
  }

  refit(round: number): void {
    const { instructions, lastDistances } = this;
    const { asm, pools, fastPath } = this.module;
    for (let index = 0; index < instructions.length; index++) {
      const item = instructions[index];
      const isByDistance = !this.isLinked && !asm.fitter.hasNamedSymbols;
      const distance = isByDistance ? (fastPath?.distanceOf(item) ?? distanceOf(item)) : Number.NaN;
      const stillFits = distance === lastDistances[index] || item.fit.isFinal;
      lastDistances[index] = distance;
      if (item.size === item.fit.size && stillFits) continue;
      if (!fastPath?.refit(item)) item.fit = nextFit(asm, item) ?? item.fit;
      if (item.size !== item.fit.size) this.changed = item;
      item.size = item.fit.size;
    }
    for (const gap of this.numbers) {
      const size = Math.max(sizeOfLeb128(asm, gap), round > SHRINKING_ROUNDS ? gap.size : 0);
      if (size !== gap.size) this.changed = gap;
      gap.size = size;
    }
    this.changed = pools?.followForms() ?? this.changed;
  }
}

/**
 * If a line's one unknown operand is a label of its own section, which the linker places, its form depends only on the
 * distance to that label's fragment. NaN for any other line.
 */
function distanceOf(item: Deferred): number {
  const { section } = item.fragment;
  const unknowns = item.parses[0].filter((value) => typeof value !== "bigint");
  if (item.parses.length > 1 || unknowns.length !== 1 || section.header.address !== undefined) return Number.NaN;
  const [target] = unknowns;
  const base = soleTerm(target)?.unknown;
  const fragment = base?.kind === "symbol" && base.isPlaced && target.addend === 0n ? base.fragment : base;
  return fragment?.kind === "fragment" && fragment.section === section ? fragment.offset - offsetOf(item) : Number.NaN;
}

/** Also sizes the gaps that depend on their address. Returns one whose size has changed, if any. */
function placeFragments({ symbols }: Assembler, section: Section, pools: Pools | undefined): Gap | undefined {
  const { fragments, gaps } = section;
  let changed: Gap | undefined;
  let shift = 0;
  for (let index = 0; index < gaps.length; index++) {
    const gap = gaps[index];
    const next = fragments[index + 1];
    let { size } = gap;
    if (gap.kind === "padding") {
      const padding = section.paddingAt(next.start + shift, gap.alignment);
      size = padding <= gap.limit ? padding : 0;
    } else if (gap.kind === "space") {
      symbols.layoutChanged();
      size = (ignoringErrors(() => symbols.knownSize(gap.count, "the count")) ?? 0) * gap.pattern.units;
    } else if (gap.kind === "pool" && pools) {
      size = pools.sizeOf(gap, next.start + shift);
    }
    if (size !== gap.size) changed = gap;
    gap.size = size;
    shift += size;
    next.offset = next.start + shift;
  }
  section.size = section.length + shift;
  return changed;
}
