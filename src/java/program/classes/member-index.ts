// Finds a class's fields or methods by name. A class gains generated members as its code is read, so the index
// catches up with its list at each look-up.
import { getOrCreate } from "../../../support/maps.ts";

interface Named {
  readonly name: string;
  readonly descriptor: string;
}

/** A list up to this length is quicker to search than to index. */
const MAX_SEARCHED = 16;

export class MemberIndex<Member extends Named> {
  private readonly lists = new Map<readonly Member[], { indexed: number; byName: Map<string, Member[]> }>();

  /** The last member that has this name and descriptor. */
  last(members: readonly Member[], name: string, descriptor: string): Member | undefined {
    const candidates = this.candidates(members, name);
    for (let at = candidates.length - 1; at >= 0; at--) {
      if (candidates[at].name === name && candidates[at].descriptor === descriptor) return candidates[at];
    }
    return undefined;
  }

  /** The first member that has this name, and the descriptor if one is given. */
  first(members: readonly Member[], name: string, descriptor: string | undefined): Member | undefined {
    for (const member of this.candidates(members, name)) {
      if (member.name === name && (descriptor === undefined || member.descriptor === descriptor)) return member;
    }
    return undefined;
  }

  /** At least the members with this name, in their order in `members`. */
  private candidates(members: readonly Member[], name: string): readonly Member[] {
    if (members.length <= MAX_SEARCHED) return members;
    const list = getOrCreate(this.lists, members, () => ({ indexed: 0, byName: new Map() }));
    for (; list.indexed < members.length; list.indexed++) {
      const member = members[list.indexed];
      const named = list.byName.get(member.name);
      if (named) named.push(member);
      else list.byName.set(member.name, [member]);
    }
    return list.byName.get(name) ?? [];
  }
}
