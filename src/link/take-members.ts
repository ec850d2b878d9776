// Takes from archives the members that define what is still undefined.
//
// The order is that of GNU ld with all inputs in one group, so that the same member wins where several define a name.
// Inputs are visited in order, and an archive is swept from its first member to its last until it gives no more. Then
// all archives are visited again, until none does. A sweep does not look at every member, which would be quadratic for
// a chain of references that runs backwards: it jumps to the next one that defines a wanted name.
import { PriorityQueue } from "../support/priority-queue.ts";
import type { LinkInput } from "./inputs.ts";
import type { Library } from "./library.ts";
import { referencesOf } from "./references.ts";

export type ObjectOrLibrary = LinkInput | Library;

export interface Need {
  readonly name: string;
  /** For the map, such as "used by main.o". */
  readonly reason: string;
}

export interface TakenMember extends Need {
  readonly path: string;
}

interface Candidate {
  readonly sweep: number;
  readonly member: number;
  readonly need: Need;
}

export const isObject = (input: ObjectOrLibrary): input is LinkInput => "object" in input;

/** `given` has the names that the layout defines. */
export function takeMembers(inputs: readonly ObjectOrLibrary[], roots: readonly Need[], given: readonly string[]) {
  const search = new MemberSearch(given);
  for (const root of roots) search.want(root);
  for (const input of inputs) {
    if (isObject(input)) search.add(input);
    else search.sweep(input);
  }
  const libraries = inputs.flatMap((input) => (isObject(input) ? [] : input));
  for (let count = -1; count !== search.taken.length; ) {
    count = search.taken.length;
    for (const library of libraries) search.sweep(library);
  }
  return { objects: search.objects, taken: search.taken };
}

class MemberSearch {
  readonly objects: LinkInput[] = [];
  readonly taken: TakenMember[] = [];
  private readonly defined: Set<string>;
  private readonly wanted = new Set<string>();
  private readonly needs: Need[] = [];
  /** How many of the needs each library has been asked for. */
  private readonly asked = new Map<Library, number>();

  constructor(given: readonly string[]) {
    this.defined = new Set(given);
  }

  want(need: Need): void {
    if (this.defined.has(need.name) || this.wanted.has(need.name)) return;
    this.wanted.add(need.name);
    this.needs.push(need);
  }

  /** A weak definition is enough to leave a member where it is, and a weak use is not enough to take one. */
  add(input: LinkInput): void {
    const { path, object } = input;
    this.objects.push(input);
    for (const module of [object, ...object.imports]) {
      for (const { name, binding, section } of module.symbols) {
        if (binding !== "local" && section !== "undefined") this.defined.add(name);
      }
      for (const name of referencesOf(module).needs) this.want({ name, reason: `used by ${path}` });
    }
  }

  sweep(library: Library): void {
    const queue = new PriorityQueue<Candidate>((a, b) => a.sweep - b.sweep || a.member - b.member);
    const taken = new Set<number>();
    let last = { sweep: 0, member: -1 };
    let asked = this.asked.get(library) ?? 0;
    for (;;) {
      for (; asked < this.needs.length; asked++) {
        const need = this.needs[asked];
        for (const member of library.membersDefining(need.name)) {
          queue.add({ sweep: member > last.member ? last.sweep : last.sweep + 1, member, need });
        }
      }
      const next = queue.takeLeast();
      if (!next) break;
      if (this.defined.has(next.need.name) || taken.has(next.member)) continue;
      const input = library.member(next.member);
      taken.add(next.member);
      this.taken.push({ ...next.need, path: input.path });
      this.add(input);
      last = next;
    }
    this.asked.set(library, asked);
  }
}
