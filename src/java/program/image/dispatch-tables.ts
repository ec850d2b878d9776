// Virtual and interface method tables.
//
// A selector is a method that some call dispatches on. A class's table has an entry for it only if such a call can
// run what the class selects. Selectors share a slot unless some class needs different entries for them, and the gaps
// that remain are left for the target to fill.
import { getOrCreate } from "../../../support/maps.ts";
import { Access, type ClassDef, has, type MethodDef } from "../../classfile/model.ts";
import { isInterface } from "../classes/hierarchy.ts";
import { resolveMethod, type Selection, selectMethod } from "../classes/resolution.ts";
import { RuntimeCall } from "../classes/runtime.ts";
import type { Program } from "../closed-program.ts";
import type { ClassLayout } from "./class-layout.ts";

/** By slot. No call reads an undefined entry. */
export type DispatchTable = (MethodDef | undefined)[];

/** What a selector runs on the instances of one class, and the table that says so. */
interface Entry {
  readonly table: DispatchTable;
  readonly target: MethodDef;
}

export class DispatchTables {
  /** By receiver, and then by the receiver itself or one of its interfaces. */
  private readonly tables = new Map<ClassDef, Map<ClassDef, DispatchTable>>();
  private readonly entries = new Map<MethodDef, Entry[]>();
  private readonly slots = new Map<MethodDef, number>();

  constructor(
    private readonly program: Program,
    layout: ClassLayout,
    selectors: readonly MethodDef[],
  ) {
    const receivers = new Map<ClassDef, ClassDef[]>();
    for (const type of layout.classes.filter((each) => program.instantiated.has(each))) {
      for (const supertype of program.hierarchy.supertypes(type))
        getOrCreate(receivers, supertype, () => []).push(type);
    }
    for (const selector of selectors) {
      this.entries.set(selector, this.findEntries(selector, receivers.get(selector.owner) ?? []));
    }
    // Those with one target go last, since most of their calls become direct.
    const rank = (selector: MethodDef) => (program.soleTarget(selector) ? 0 : this.entriesOf(selector).length);
    for (const selector of selectors.toSorted((a, b) => rank(b) - rank(a))) {
      this.slots.set(selector, chooseSlot(this.entriesOf(selector)));
      this.fill(selector);
    }
  }

  /** The method's index in the table of the class or interface that declares it. */
  slotOf(selector: MethodDef): number {
    return this.slots.get(selector) ?? 0;
  }

  targetsOf(selector: MethodDef): MethodDef[] {
    return this.entriesOf(selector).map(({ target }) => target);
  }

  /** The table of `receiver` for the methods of `declarer`, which is that class itself or one of its interfaces. */
  table(receiver: ClassDef, declarer: ClassDef): Readonly<DispatchTable> {
    return this.tables.get(receiver)?.get(declarer) ?? [];
  }

  /** Empties the entries that only other selectors need. */
  keepOnly(selectors: Iterable<MethodDef>): void {
    for (const tables of this.tables.values()) for (const table of tables.values()) table.length = 0;
    for (const selector of selectors) this.fill(selector);
  }

  private entriesOf(selector: MethodDef): readonly Entry[] {
    return this.entries.get(selector) ?? [];
  }

  private fill(selector: MethodDef): void {
    const slot = this.slotOf(selector);
    for (const { table, target } of this.entriesOf(selector)) table[slot] = target;
  }

  private findEntries(selector: MethodDef, receivers: readonly ClassDef[]): Entry[] {
    const { program } = this;
    const possible = program.dispatched.get(selector);
    if (!possible?.size) return [];
    const select = this.selecting(selector);
    const entries: Entry[] = [];
    for (const receiver of receivers) {
      const selection = select(receiver);
      if (!possible.has(selection)) continue;
      const tables = getOrCreate(this.tables, receiver, () => new Map<ClassDef, DispatchTable>());
      const table = getOrCreate(tables, isInterface(selector.owner) ? selector.owner : receiver, () => []);
      entries.push({ table, target: methodFor(program, selection) });
    }
    return entries;
  }

  /** As `selectMethod`, but most classes declare no such method, and can take their superclass's answer. */
  private selecting(selector: MethodDef): (receiver: ClassDef) => Selection {
    const { hierarchy } = this.program;
    const known = new Map<ClassDef, Selection>();
    return (receiver) => {
      for (let type: ClassDef | undefined = receiver; type; type = hierarchy.superclass(type)) {
        const declared = hierarchy.declaredMethod(type, selector.name, selector.descriptor);
        if (!declared || has(declared, Access.private | Access.static)) continue;
        const declarer = type;
        return getOrCreate(known, declarer, () => selectMethod(hierarchy, declarer, selector));
      }
      return selectMethod(hierarchy, receiver, selector);
    };
  }
}

/** A slot that already has all these entries, or else the first that has room for them. */
function chooseSlot(entries: readonly Entry[]): number {
  if (entries.length === 0) return 0;
  const hasAll = (slot: number) => entries.every(({ table, target }) => table[slot] === target);
  const shared = entries[0].table.findIndex((target, slot) => target === entries[0].target && hasAll(slot));
  if (shared >= 0) return shared;
  let slot = 0;
  while (entries.some(({ table, target }) => (table[slot] ?? target) !== target)) slot++;
  return slot;
}

/** What a call of `method` runs on a `receiver`: one of the program's methods, or else a routine that throws. */
export const dispatchTarget = (program: Program, receiver: ClassDef, method: MethodDef): MethodDef =>
  methodFor(program, selectMethod(program.hierarchy, receiver, method));

function methodFor(program: Program, selection: Selection): MethodDef {
  if (typeof selection !== "string" && program.methods.has(selection)) return selection;
  const failure = selection === "conflict" ? RuntimeCall.conflictingDefaults : RuntimeCall.abstractMethod;
  return resolveMethod(program.hierarchy, failure);
}
