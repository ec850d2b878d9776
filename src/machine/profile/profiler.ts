// Counts every instruction of a run, on any processor, and follows calls and returns to know on whose behalf it ran.
//
// A routine's total grows while it is anywhere in a thread's chain of calls. Each thread keeps a running cost, and a
// routine is charged the difference when its outermost call ends. So a step costs the same at any depth, and recursion
// counts once.
import { getOrCreate } from "../../support/maps.ts";

type Address = number | bigint;

/** A method, or the code from one symbol to the next. */
export interface Frame {
  /** Identifies the routine, since two may have the same name. */
  readonly key: string;
  readonly name: string;
  readonly file?: string;
  readonly line?: number;
}

/** Gives an instruction's frames: first those of inlined methods, and last that of the routine whose code holds it. */
export type Locate = (address: Address) => readonly Frame[];

export class Cost {
  instructions = 0;
  cycles = 0;

  add(other: Cost, times = 1): void {
    this.instructions += times * other.instructions;
    this.cycles += times * other.cycles;
  }
}

export interface Routine {
  readonly name: string;
  readonly number: number;
  readonly total: Cost;
}

interface Edge {
  readonly to: Site;
  count: number;
}

const MAX_EDGES_SEARCHED = 8;

/** An instruction that has run. */
export class Site extends Cost {
  /** How often a call or a thread started with this instruction. */
  entries = 0;
  /** What ran next in the same frame, and how often. After a call, that is where the call came back. */
  readonly edges: Edge[] = [];
  /** The same by address, once there are too many to search. A jump through a table may have thousands. */
  edgesByAddress: Map<Address, Edge> | undefined;

  /** `routines` has the routine of each frame. */
  constructor(
    readonly address: Address,
    readonly frames: readonly Frame[],
    readonly routines: readonly Routine[],
  ) {
    super();
  }
}

function edgeTo({ edges, edgesByAddress }: Site, address: Address): Edge | undefined {
  if (edgesByAddress) return edgesByAddress.get(address);
  for (const edge of edges) if (edge.to.address === address) return edge;
  return undefined;
}

class Thread extends Cost {
  last: Site | undefined;
  readonly calls: { readonly site: Site | undefined; readonly frame: number }[] = [];
  /** By routine number: how many times the routine is in this thread's chain of calls. */
  private readonly depths: number[] = [];

  /** Adds the site's routines to the chain of calls (1), or takes them out (-1). */
  changeDepth(site: Site | undefined, change: 1 | -1): void {
    for (const { number, total } of site?.routines ?? []) {
      const before = this.depths[number] ?? 0;
      this.depths[number] = before + change;
      if (before === 0 || before + change === 0) total.add(this, -change);
    }
  }
}

export class Profiler {
  private readonly sites = new Map<Address, Site>();
  private readonly routines = new Map<string, Routine>();
  private readonly threads: Thread[] = [];
  private thread = new Thread();
  private cycles = 0;

  /** Gives the cycles of the run so far, if a timing model counts them. */
  clock: (() => number) | undefined;

  constructor(private readonly locate: Locate) {}

  /** The events that follow belong to this thread. */
  switchTo(number: number): void {
    this.threads[number] ??= new Thread();
    this.thread = this.threads[number];
  }

  /** The instruction at this address has run, and the timing model has seen it. */
  step(address: Address): void {
    const { thread } = this;
    const site = thread.last ? this.follow(thread.last, address) : this.siteAt(address);
    if (!thread.last) site.entries++;
    this.moveTo(site);
    site.instructions++;
    thread.instructions++;
    if (this.clock) this.chargeCycles(this.clock());
  }

  /** The last instruction was a call. `frame` is the caller's place in the stack, which grows upwards. */
  call(frame: number): void {
    const { thread } = this;
    thread.calls.push({ site: thread.last, frame });
    thread.last = undefined;
  }

  /** The last instruction led back to this frame, which ends every call made from there on. */
  returnTo(frame: number): void {
    const { thread } = this;
    const { calls } = thread;
    while (calls.length > 0 && calls[calls.length - 1].frame >= frame) {
      thread.changeDepth(thread.last, -1);
      thread.last = calls.pop()?.site;
    }
  }

  /** Ends the current thread's calls. The next instruction under its number starts a new thread. */
  endThread(): void {
    this.returnTo(Number.NEGATIVE_INFINITY);
    this.moveTo(undefined);
  }

  /** Ends the run. Gives the sites in the order in which they first ran. */
  finish(): Site[] {
    if (this.clock) this.chargeCycles(this.clock());
    for (const thread of this.threads.filter(Boolean)) {
      this.thread = thread;
      this.endThread();
    }
    return [...this.sites.values()];
  }

  private moveTo(site: Site | undefined): void {
    const { thread } = this;
    const { last } = thread;
    const staysInRoutine =
      last?.routines.length === 1 && site?.routines.length === 1 && last.routines[0] === site.routines[0];
    if (!staysInRoutine) {
      thread.changeDepth(site, 1);
      thread.changeDepth(last, -1);
    }
    thread.last = site;
  }

  private chargeCycles(now: number): void {
    const { thread } = this;
    const site = thread.last ?? thread.calls.at(-1)?.site;
    if (site) site.cycles += now - this.cycles;
    thread.cycles += now - this.cycles;
    this.cycles = now;
  }

  private follow(from: Site, address: Address): Site {
    const edge = edgeTo(from, address) ?? this.addEdge(from, address);
    edge.count++;
    return edge.to;
  }

  private addEdge(from: Site, address: Address): Edge {
    const edge = { to: this.siteAt(address), count: 0 };
    if (from.edges.push(edge) > MAX_EDGES_SEARCHED) {
      from.edgesByAddress ??= new Map(from.edges.map((each) => [each.to.address, each]));
      from.edgesByAddress.set(address, edge);
    }
    return edge;
  }

  private siteAt(address: Address): Site {
    return getOrCreate(this.sites, address, () => {
      const frames = this.locate(address);
      const routines = frames.map(({ key, name }) =>
        getOrCreate(this.routines, key, () => ({ name, number: this.routines.size, total: new Cost() })),
      );
      return new Site(address, frames, routines);
    });
  }
}
