// Gives symbols their values in a linked program.
import type { FieldDef, MethodDef } from "../../java/classfile/model.ts";
import { ClassLayout } from "../../java/program/class-layout.ts";
import { ConstantObjects, splitWords } from "../../java/program/constant-objects.ts";
import { DispatchTables } from "../../java/program/dispatch-tables.ts";
import type { Program } from "../../java/program/program.ts";
import { resolveField, resolveMethod } from "../../java/program/resolution.ts";
import { getOrCreate } from "../../support/maps.ts";
import { NON_RETURNING } from "./routines.ts";
import type { Linkage, LinkSymbol } from "./symbols.ts";

export class ProgramLinkage implements Linkage {
  readonly layout: ClassLayout;
  readonly dispatch: DispatchTables;
  readonly objects: ConstantObjects;
  /** The methods that are called directly. They start the method table. */
  readonly amtis = new Map<MethodDef, number>();
  readonly pool: number[] = [];
  private readonly poolIndices = new Map<number | bigint, number>();

  /** `shortSymbols` must fit in 6 bits. Otherwise the most used methods and statics get the low numbers. */
  constructor(
    private readonly program: Program,
    shortSymbols: readonly LinkSymbol[],
  ) {
    const { hierarchy } = program;
    const shortFields = shortSymbols.flatMap((symbol) => (symbol.kind === "OFF" ? this.fieldOf(symbol) : []));
    this.layout = new ClassLayout(program, shortFields);
    this.dispatch = new DispatchTables(program, this.layout);
    this.objects = new ConstantObjects(program, this.layout);

    const shortMethods = shortSymbols.flatMap((symbol) => (symbol.kind === "AMTI" ? symbol.method : []));
    for (const reference of [...NON_RETURNING, ...shortMethods]) this.amtiOf(resolveMethod(hierarchy, reference));
    const called = [...program.methods].filter(([, calls]) => calls > 0);
    for (const [method] of called.sort(([, a], [, b]) => b - a)) this.amtiOf(method);
  }

  valueOf(symbol: LinkSymbol): number {
    const { hierarchy } = this.program;
    switch (symbol.kind) {
      case "AMTI":
        return this.amtiOf(resolveMethod(hierarchy, symbol.method));
      case "RMTI":
      case "INT": {
        const method = resolveMethod(hierarchy, symbol.method);
        const place = this.dispatch.placeOf(method);
        if (symbol.kind === "RMTI") return place;
        return ((this.layout.indexOf(method.owner.name) - this.layout.firstInterface) << 16) | place;
      }
      case "OFF":
        return this.layout.offsetOf(this.fieldOf(symbol));
      case "CTI":
        return this.layout.indexOf(symbol.className);
      case "SIZE":
        return this.layout.shapeOf(hierarchy.get(symbol.className)).size;
      case "CLASS":
        return this.objects.classObject(symbol.className);
      case "string":
        return this.objects.string(symbol.value);
    }
  }

  poolIndex(value: number | bigint): number {
    return getOrCreate(this.poolIndices, value, () => {
      const index = this.pool.length;
      this.pool.push(...(typeof value === "bigint" ? splitWords(value) : [value]));
      return index;
    });
  }

  private amtiOf(method: MethodDef): number {
    return getOrCreate(this.amtis, method, () => this.amtis.size);
  }

  private fieldOf({ owner, name, descriptor }: LinkSymbol & { kind: "OFF" }): FieldDef {
    return resolveField(this.program.hierarchy, owner, name, descriptor);
  }
}
