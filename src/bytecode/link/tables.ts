// The class table of a linked program, and the method and interface tables that it points into.
import { argumentWords } from "../../java/classfile/descriptor.ts";
import { Access, type ClassDef, has, type MethodDef } from "../../java/classfile/model.ts";
import { ARRAY_SUPERTYPES, isInterface } from "../../java/program/classes/hierarchy.ts";
import { resolveMethod } from "../../java/program/classes/resolution.ts";
import { OBJECT, RuntimeCall } from "../../java/program/classes/runtime.ts";
import type { Program } from "../../java/program/closed-program.ts";
import { type ClassLayout, notLinked } from "../../java/program/image/class-layout.ts";
import { DispatchTables } from "../../java/program/image/dispatch-tables.ts";
import { getOrCreate } from "../../support/maps.ts";
import { PackedRows } from "../../support/packed-rows.ts";
import { arrayClassFields, type ClassEntry } from "../model/bytecode-program.ts";

/** A dispatched call holds its number of argument words in 6 bits. */
const MAX_DISPATCHED_WORDS = 63;

export class Tables {
  readonly dispatch: DispatchTables;
  readonly classes: ClassEntry[];
  /** By method index. */
  readonly methods: MethodDef[];
  readonly firstStaticMethod: number;
  readonly implementedInterfaces: number[][] = [];
  readonly interfaceTable: number[];
  private readonly indices = new Map<MethodDef, number>();
  /** Each interface's column of the interface table. Interfaces share a column if no class implements both. */
  private readonly columns = new Map<ClassDef, number>();
  private readonly interfaceSets = new Map<string, number>();

  /** With `callsDirectly`, a selector that has only one target gets no slot. */
  constructor(
    private readonly program: Program,
    private readonly layout: ClassLayout,
    boot: MethodDef,
    private readonly callsDirectly: boolean,
  ) {
    const selectors = [...program.dispatched.keys()].filter((method) => !this.directTarget(method));
    this.dispatch = new DispatchTables(program, layout, selectors);
    const bodies = [boot, ...program.methods.keys()];
    const numbers = new Map(bodies.map((method, number) => [method, number]));
    const numberedTable = (receiver: ClassDef, declarer: ClassDef) =>
      this.dispatch.table(receiver, declarer).map((method) => method && numbers.get(method));

    const receivers = layout.classes.filter((type) => program.instantiated.has(type));
    const methodRows = new PackedRows([0]);
    const ownStarts = methodRows.addAll(receivers.map((type) => numberedTable(type, type)));
    const blocks = this.assignColumns(receivers).flatMap((interfaces, receiver) =>
      interfaces.map((declarer) => ({ receiver, declarer })),
    );
    // The interface table holds unsigned offsets from a class's own table.
    const blockStarts = methodRows.addAll(
      blocks.map(({ receiver, declarer }) => numberedTable(receivers[receiver], declarer)),
      blocks.map(({ receiver }) => ownStarts[receiver]),
    );
    const offsets = receivers.map((): number[] => []);
    blocks.forEach(({ receiver, declarer }, block) => {
      offsets[receiver][this.columnOf(declarer)] = blockStarts[block] - ownStarts[receiver];
    });
    const interfaceRows = new PackedRows();
    const rowStarts = interfaceRows.addAll(offsets);
    this.interfaceTable = interfaceRows.entries.map((offset) => offset ?? 0);
    const starts = new Map(receivers.map((type, index) => [type, ownStarts[index]]));
    const rows = new Map(receivers.map((type, index) => [type, rowStarts[index]]));

    this.methods = this.withInstanceMethods(methodRows.entries.map((number) => bodies[number ?? -1]));
    this.firstStaticMethod = this.methods.length;
    for (const method of program.methods.keys()) if (has(method, Access.static)) this.methods.push(method);
    this.methods.forEach((method, index) => {
      const isInItsPart = has(method, Access.static) === index >= this.firstStaticMethod;
      if (isInItsPart && !this.indices.has(method)) this.indices.set(method, index);
    });

    const { hierarchy } = program;
    const classes = layout.classes.map((type) => ({
      flags: 0,
      size: layout.shapeOf(type).size,
      superclass: layout.indexOf(type.superName ?? OBJECT),
      implemented: this.interfaceSet(hierarchy.supertypes(type)),
      interfaceRow: rows.get(type) ?? 0,
      firstMethod: starts.get(type) ?? 0,
    }));
    const implemented = this.interfaceSet(ARRAY_SUPERTYPES.map((name) => hierarchy.get(name)));
    const arrays = layout.arrays.map((name) => arrayClassFields(name, (element) => layout.indexOf(element)));
    this.classes = [
      ...classes,
      ...arrays.map((array) => ({ ...array, implemented, firstMethod: classes[0].firstMethod })),
    ];
  }

  indexOf(method: MethodDef): number {
    return this.indices.get(method) ?? notLinked(`${method.owner.name}.${method.name}`);
  }

  /** For an interface that no instantiated class implements, any column will do. */
  columnOf(type: ClassDef): number {
    return this.columns.get(type) ?? 0;
  }

  /** The method to call in place of dispatching on this one, if there is no need to dispatch. */
  directTarget(selector: MethodDef): MethodDef | undefined {
    const isWanted = this.callsDirectly || argumentWords(selector.descriptor, false) > MAX_DISPATCHED_WORDS;
    return isWanted ? this.program.soleTarget(selector) : undefined;
  }

  /** Adds the instance methods that are in no class's table, first in the gaps of those tables. */
  private withInstanceMethods(entries: readonly (MethodDef | undefined)[]): MethodDef[] {
    const { methods, hierarchy } = this.program;
    const present = new Set(entries);
    const rest = [...methods.keys()].filter((method) => !has(method, Access.static) && !present.has(method));
    const filler = resolveMethod(hierarchy, RuntimeCall.abstractMethod);
    let placed = 0;
    const filled = entries.map((method) => method ?? rest[placed++] ?? filler);
    return [...filled, ...rest.slice(placed)];
  }

  /** Colours the interfaces greedily. Gives, for each class, those of its interfaces through which a call is made. */
  private assignColumns(receivers: readonly ClassDef[]): ClassDef[][] {
    const interfacesOf = receivers.map((type) =>
      [...this.program.hierarchy.supertypes(type)].filter(
        (other) => isInterface(other) && this.dispatch.table(type, other).length > 0,
      ),
    );
    const neighbours = new Map<ClassDef, Set<ClassDef>>();
    for (const interfaces of interfacesOf) {
      for (const type of interfaces) {
        for (const other of interfaces) getOrCreate(neighbours, type, () => new Set()).add(other);
      }
    }
    for (const [type, others] of neighbours) {
      const taken = new Set([...others].map((other) => this.columns.get(other)));
      let column = 0;
      while (taken.has(column)) column++;
      this.columns.set(type, column);
    }
    return interfacesOf;
  }

  private interfaceSet(supertypes: Iterable<ClassDef>): number {
    const set = [...supertypes].filter(isInterface).map(({ name }) => this.layout.indexOf(name));
    set.sort((a, b) => a - b);
    return getOrCreate(this.interfaceSets, set.join(), () => this.implementedInterfaces.push(set) - 1);
  }
}
