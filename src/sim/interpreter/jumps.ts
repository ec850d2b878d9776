// Reads from specialised behaviours whether a jump is a call, and whether it may be a return.
//
// A delayed jump takes its target from a register that an earlier instruction has set, and that one is judged instead.
// The register may be the simulator's own, or one of a description that keeps its delay slots by hand. The sign of the
// latter is that the jumping instruction also updates a register on which its jump depends.
import { type Block, MAX_DELAY_SLOTS, type Routine, type Value } from "../../isa/behaviour.ts";
import { getOrCreate } from "../../support/maps.ts";
import { anyPart, fixedIndex, type Node } from "../behaviour/trees.ts";
import { toBigInt } from "../state/bits.ts";
import type { Slot } from "./code-cache.ts";

export interface Jump {
  /** The instruction that asked for it. */
  readonly site: Slot;
  readonly links: boolean;
  readonly isComputed: boolean;
}

/** `earlier` gives the instruction that ran so many steps before `slot`, which has just jumped. */
export function judgeJump(slot: Slot, earlier: (back: number) => Slot | undefined): Jump {
  const own = summaryOf(slot);
  const next = toBigInt(slot.following.address);
  // Where the low bit of a return address gives the decoder mode, it is set in some modes.
  const hasModeBit = slot.switches || slot.mode !== 0;
  const links = own.stores(next) || (hasModeBit && own.stores(next | 1n)) || own.pushesInHalves(next);
  const immediate = { site: slot, links, isComputed: own.isComputed };
  const isDelayed = (slot.due & 1) !== 0;
  if (links || (!isDelayed && own.carriers.length === 0)) return immediate;

  for (let back = 1, later = slot; back <= MAX_DELAY_SLOTS; back++) {
    const site = earlier(back);
    if (!site || (!isDelayed && site.following.address !== later.address)) break;
    later = site;
    const asker = summaryOf(site);
    const targets = (isDelayed ? [hiddenKey(back)] : own.carriers).flatMap((key) => asker.written.get(key) ?? []);
    if (targets.length === 0) continue;
    // SPARC's `call` stores its own address, and the return adds to it.
    const addresses = [toBigInt(site.address), toBigInt(site.following.address), next];
    const isLink = (address: bigint) => asker.stores(address, own.carriers);
    return { site, links: addresses.some(isLink), isComputed: targets.some(({ op }) => op !== "const") };
  }
  return immediate;
}

const hiddenKey = (index: number | undefined): string => `[${index}]`;

/** Undefined for an element of a description's array, which is never taken to carry a jump. */
function keyOf(place: Node<"register">): string | undefined {
  const { name, count, isHidden } = place.register;
  if (isHidden) return count === undefined ? undefined : hiddenKey(fixedIndex(place));
  return count === undefined ? name : undefined;
}

const summaries = new WeakMap<Routine, Summary>();

const summaryOf = ({ routine }: Slot): Summary =>
  routine ? getOrCreate(summaries, routine, () => new Summary(routine.body)) : new Summary([]);

class Summary {
  isComputed = false;
  /** The registers from which a jump that is delayed by hand takes its target. */
  readonly carriers: string[] = [];
  /** The values that each register is set to, other than those that merely step it on or pass a target along. */
  readonly written = new Map<string, Value[]>();
  private readonly stored: { readonly value: bigint; readonly key?: string }[] = [];
  /** The constants that it stores in memory, in order. */
  private readonly pushed: Node<"const">[] = [];
  private readonly updated = new Set<string>();
  private readonly locals = new Map<number, string[]>();
  private readonly jumps: { readonly target: string[]; readonly guards: string[] }[] = [];

  constructor(body: Block) {
    this.read(body, []);
    for (const { target, guards } of this.jumps) {
      if ([...target, ...guards].some((key) => this.updated.has(key))) this.carriers.push(...target);
    }
  }

  /** Whether it stores this constant, elsewhere than in the registers named. */
  stores(constant: bigint, except: readonly string[] = []): boolean {
    return this.stored.some(({ value, key }) => value === constant && (!key || !except.includes(key)));
  }

  /** Whether it stores an address in two halves, as 8-bit processors do. The 6502 stores the address before. */
  pushesInHalves(address: bigint): boolean {
    return this.pushed.slice(1).some((second, index) => {
      const first = this.pushed[index];
      const joined = [
        (first.value << BigInt(second.width)) | second.value,
        (second.value << BigInt(first.width)) | first.value,
      ];
      return joined.includes(address) || joined.includes(address - 1n);
    });
  }

  /** `guards` are the registers on which it depends whether the block runs. */
  private read(block: Block, guards: string[]): void {
    const readCall = (value: Value) => {
      if (value.op === "call") this.read(value.routine.body, guards);
      return false;
    };
    for (const statement of block) {
      if ("value" in statement && statement.value) anyPart(statement.value, readCall);
      if (statement.op === "jump") {
        this.isComputed ||= statement.target.op !== "const";
        this.jumps.push({ target: this.sourcesOf(statement.target), guards });
      } else if (statement.op === "if") {
        const inner = [...guards, ...this.sourcesOf(statement.condition)];
        this.read([...statement.ifTrue, ...statement.ifFalse], inner);
      } else if (statement.op === "while") {
        this.read(statement.body, guards);
      } else if (statement.op === "assign") {
        const { place, value } = statement;
        if (place.op === "local") this.locals.set(place.index, this.sourcesOf(value));
        else this.noteWrite(place.op === "register" ? place : undefined, value);
      }
    }
  }

  private noteWrite(place: Node<"register"> | undefined, value: Value): void {
    const key = place && keyOf(place);
    if (value.op === "const" && !place?.register.isHidden) this.stored.push({ value: value.value, key });
    if (value.op === "const" && !place) this.pushed.push(value);
    if (!key) return;
    this.updated.add(key);
    const isPassedOn = (value.op === "register" && value.register.isHidden) || this.sourcesOf(value).includes(key);
    if (!isPassedOn) getOrCreate(this.written, key, () => []).push(value);
  }

  /** The registers that a value comes from. One that was loaded from memory comes from none. */
  private sourcesOf(value: Value): string[] {
    const keys: string[] = [];
    const loads = anyPart(value, (part) => {
      const key = part.op === "register" && keyOf(part);
      if (key) keys.push(key);
      if (part.op === "local") keys.push(...(this.locals.get(part.index) ?? []));
      return part.op === "load";
    });
    return loads ? [] : keys;
  }
}
