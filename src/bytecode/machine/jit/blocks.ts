// The blocks of a function, and the methods and calls that they belong to.
import type { Body, Result } from "./bodies.ts";

/** The function's own method, or one inlined copy of another. */
export class Scope {
  readonly blocks = new Map<number, Block>();
  readonly depth: number;
  /** Where its frame starts in that of the function, in words. The writer sets this when it comes to the call. */
  base = 0;

  constructor(
    readonly body: Body,
    readonly caller?: { readonly scope: Scope; readonly address: number; readonly returnAddress: number },
  ) {
    this.depth = caller ? caller.scope.depth + 1 : 0;
  }

  /** True for an argument of an inlined method that stays where the caller has it, since nothing changes it. */
  isBorrowed(slot: number): boolean {
    return this.caller !== undefined && slot < this.body.entry.argumentWords && !this.body.stored.has(slot);
  }

  isWithin(body: Body): boolean {
    return this.body === body || (this.caller?.scope.isWithin(body) ?? false);
  }
}

export interface Target {
  readonly method: number;
  readonly body: Body;
  /** The class of receiver that leads to it, for a call that tests for classes. */
  readonly classIndex?: number;
  inlined?: Block;
}

export interface Call {
  /** `tables` looks the method up. It has a target only if that is inlined, since all classes so far shared it. */
  readonly kind: "direct" | "classes" | "tables";
  readonly targets: readonly Target[];
  readonly argumentWords: number;
  readonly result: Result;
}

export class Block {
  readonly addresses: number[] = [];
  /** The blocks that can run next, each as often as there are edges to it. */
  readonly next: Block[] = [];
  predecessors = 0;
  /** The one of `next` that is written straight after this block, with no branch. */
  chained: Block | undefined = undefined;
  /** For the first block of a chain: where the whole chain can branch to. */
  successors: this[] = [];
  /** The call that ends the block. */
  call: Call | undefined = undefined;
  /** The registers that are worth having loaded at its start, as a mask. */
  live = 0;
  testsFuel = false;
  /** The most instructions that can run from its start to the next test of the fuel. */
  longestPath = 0;

  constructor(
    readonly scope: Scope,
    /** Its address. */
    readonly rank: number,
  ) {}
}
