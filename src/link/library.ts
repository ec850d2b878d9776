// An archive as the linker searches it. Only the symbol table of a member is read until the member is taken.
import { isElf } from "../elf/container.ts";
import type { ObjectFile } from "../elf/model.ts";
import type { Diagnostic } from "../support/diagnostics.ts";
import { getOrCreate } from "../support/maps.ts";
import { exportsOf } from "./archives/exports.ts";
import type { Archive, Member } from "./archives/read-archive.ts";
import type { LinkInput } from "./inputs.ts";

export class Library {
  readonly warnings: Diagnostic[] = [];
  /** For each name, the numbers of the members that define it, in order. */
  private readonly definers = new Map<string, number[]>();
  private readonly inputs = new Map<number, LinkInput>();

  constructor(
    private readonly archive: Archive,
    private readonly read: (member: Member) => ObjectFile,
  ) {
    const others = archive.members.filter(({ bytes }) => !isElf(bytes));
    if (others.length > 0) {
      const message = "this member is not an ELF object, so it is not searched";
      const more = others.length > 1 ? `; nor are ${others.length - 1} more` : "";
      this.warnings.push({ severity: "warning", place: others[0].path, message: message + more });
    }
    // The members of a thin archive may all be one large file.
    const known = new Set<Uint8Array>();
    for (const [number, member] of archive.members.entries()) {
      if (!isElf(member.bytes) || known.has(member.bytes)) continue;
      known.add(member.bytes);
      for (const name of exportsOf(member)) getOrCreate(this.definers, name, () => []).push(number);
    }
  }

  membersDefining(name: string): readonly number[] {
    return this.definers.get(name) ?? [];
  }

  member(number: number): LinkInput {
    const member = this.archive.members[number];
    return getOrCreate(this.inputs, number, () => ({ path: member.path, object: this.read(member) }));
  }
}
