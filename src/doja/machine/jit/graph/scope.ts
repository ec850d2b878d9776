// The method that is being compiled, or one inlined copy of a method.
import { RESERVED_SLOTS } from "../../../isa/abi.ts";
import type { Method } from "../methods.ts";
import type { Header } from "./header.ts";
import type { Node } from "./nodes.ts";
import type { Path } from "./path.ts";

/** What the method's frame is made from. `framePointer` is the caller's, as an offset. */
export interface Link {
  readonly framePointer: number;
  readonly callerFrame: Node;
  readonly returnAddress: Node;
}

export class Scope {
  readonly headers: Header[] = [];
  readonly depth: number;
  /** The paths that wait to go on. The lowest position comes first, so that most ways to a place are known by then. */
  private waiting: Path[] = [];
  lowestWaiting = Number.POSITIVE_INFINITY;

  /** `base` is the offset of the method's frame. `loops` has the last position of the loop at each header. */
  constructor(
    readonly method: Method,
    readonly loops: ReadonlyMap<number, number>,
    readonly base: number,
    readonly link: Link,
    readonly caller?: Scope,
  ) {
    this.depth = caller ? caller.depth + 1 : 0;
  }

  wait(path: Path): void {
    this.waiting.push(path);
    this.lowestWaiting = Math.min(this.lowestWaiting, path.position);
  }

  /** Takes the next paths, all of which `canJoin` the first. */
  takeWaiting(canJoin: (one: Path, other: Path) => boolean): Path[] {
    const taken: Path[] = [];
    const { waiting, lowestWaiting } = this;
    this.waiting = [];
    this.lowestWaiting = Number.POSITIVE_INFINITY;
    for (const path of waiting) {
      if (path.position === lowestWaiting && (taken.length === 0 || canJoin(taken[0], path))) taken.push(path);
      else this.wait(path);
    }
    return taken;
  }

  copiesOf(method: Method): number {
    return Number(method === this.method) + (this.caller?.copiesOf(method) ?? 0);
  }

  /** Compiled code never changes the words that link its frames, so it knows where each return goes. */
  touchesLink(offset: number, words: number): boolean {
    if (offset + words > this.base && offset < this.base + RESERVED_SLOTS) return true;
    return this.caller?.touchesLink(offset, words) ?? false;
  }
}
