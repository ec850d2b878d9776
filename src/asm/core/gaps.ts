// The parts of a section whose size is chosen by relaxation, after the whole source has been read.

import type { Memory } from "../../isa/model.ts";
import type { Site } from "../errors/site.ts";
import type { FillPattern } from "../forms/data.ts";
import type { Fit, Line } from "../forms/fit.ts";
import type { InstructionSet } from "../forms/instruction-set.ts";
import type { Position } from "../values/section-layout.ts";
import type { Value } from "../values/values.ts";

/** An instruction or datum with an operand that is not known yet. It is a gap only if it has forms left to try. */
export interface Deferred extends Position, Line {
  readonly kind: "deferred";
  readonly site: Site;
  /** The forms chosen so far. Its operand values may be out of date, or another line's, until the line is encoded. */
  fit: Fit;
  size: number;
  /** The instructions of its decoder mode, if the processor has modes. */
  set?: InstructionSet;
}

export interface Padding {
  readonly kind: "padding";
  readonly site: Site;
  readonly alignment: number;
  /** If alignment would take more units than this, nothing is padded. */
  readonly limit: number;
  readonly pattern: FillPattern | undefined;
  size: number;
}

/** A `.space` or `.fill` whose count is not known yet. */
interface Space {
  readonly kind: "space";
  readonly site: Site;
  readonly count: Value;
  readonly pattern: FillPattern;
  size: number;
}

/** A `.uleb128` or `.sleb128` whose value is not known yet. */
export interface Leb128Gap {
  readonly kind: "leb128";
  readonly site: Site;
  readonly value: Value;
  readonly isSigned: boolean;
  readonly memory: Memory;
  size: number;
}

/** Room for a pool of constants and the jump over it, before or after an instruction. Most stay empty. */
export interface PoolGap {
  readonly kind: "pool";
  readonly site: Site;
  /** Its offset in the section and its size, as the pools were last planned. */
  offset: number;
  plannedSize: number;
  size: number;
}

export type Gap = Deferred | Padding | Space | Leb128Gap | PoolGap;
