// Gives symbols their values in a linked program.

import type { MemberRef } from "../../java/classfile/bytecode.ts";
import type { FieldDef, MethodDef } from "../../java/classfile/model.ts";
import { resolveField, resolveMethod } from "../../java/program/classes/resolution.ts";
import type { Program } from "../../java/program/closed-program.ts";
import { ClassLayout } from "../../java/program/image/class-layout.ts";
import { ConstantObjects, splitWords } from "../../java/program/image/constant-objects.ts";
import { DispatchTables } from "../../java/program/image/dispatch-tables.ts";
import { getOrCreate } from "../../support/maps.ts";
import { type AssemblyBody, shortFormSymbols, symbolsOf } from "../asm/body.ts";
import type { Linkage, LinkSymbol } from "../code/symbols.ts";
import { NON_RETURNING } from "./routines.ts";

/** How many AMTIs fit in the immediate of `inv_static_i`. */
const SHORT_CALLS = 64;

export class ProgramLinkage implements Linkage {
  readonly layout: ClassLayout;
  readonly dispatch: DispatchTables;
  readonly objects: ConstantObjects;
  /** The AMTI of each method that is called directly. These methods start the method table. */
  readonly amtis = new Map<MethodDef, number>();
  /** The methods that go into the image. It grows as code asks for their indices. */
  readonly needed = new Set<MethodDef>();
  /** The methods that the code in the image dispatches on. */
  readonly selectors = new Set<MethodDef>();
  readonly pool: number[] = [];
  private readonly poolIndices = new Map<number | bigint, number>();

  /** The most used methods and statics get low numbers. Those in assembly go first, as it has no longer form to use. */
  constructor(
    private readonly program: Program,
    bodies: readonly AssemblyBody[],
    isAlwaysInlined: (method: MethodDef) => boolean,
  ) {
    const shortSymbols = bodies.flatMap(shortFormSymbols);
    const allSymbols = [...shortSymbols, ...bodies.flatMap(symbolsOf).map(({ value }) => value)];
    const favouredFields = allSymbols.flatMap((symbol) => (symbol.kind === "OFF" ? this.fieldOf(symbol) : []));
    this.layout = new ClassLayout(program, favouredFields);
    this.dispatch = new DispatchTables(program, this.layout, [...program.dispatched.keys()]);
    this.objects = new ConstantObjects(program, this.layout);

    const resolve = (reference: MemberRef) => resolveMethod(program.hierarchy, reference);
    const calledBy = (symbols: readonly LinkSymbol[]) =>
      symbols.flatMap((symbol) => (symbol.kind === "AMTI" ? resolve(symbol.method) : []));
    const byCalls = [...program.methods]
      .filter(([method, calls]) => calls > 0 && !isAlwaysInlined(method))
      .sort(([, a], [, b]) => b - a)
      .map(([method]) => method);
    const ranks = [
      NON_RETURNING.map(resolve),
      calledBy(shortSymbols),
      byCalls.slice(0, SHORT_CALLS),
      calledBy(allSymbols),
      byCalls,
    ];
    for (const method of ranks.flat()) this.amtiOf(method);
  }

  valueOf(symbol: LinkSymbol): number {
    const { hierarchy } = this.program;
    switch (symbol.kind) {
      case "AMTI": {
        const method = resolveMethod(hierarchy, symbol.method);
        this.needed.add(method);
        return this.amtiOf(method);
      }
      case "RMTI":
      case "INT": {
        const method = resolveMethod(hierarchy, symbol.method);
        this.addSelector(method);
        const place = this.dispatch.slotOf(method);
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

  reservePool(words: number): number {
    for (let count = 0; count < words; count++) this.pool.push(0);
    return this.pool.length - words;
  }

  private addSelector(method: MethodDef): void {
    if (this.selectors.has(method)) return;
    this.selectors.add(method);
    for (const target of this.dispatch.targetsOf(method)) this.needed.add(target);
  }

  private amtiOf(method: MethodDef): number {
    return getOrCreate(this.amtis, method, () => this.amtis.size);
  }

  private fieldOf({ owner, name, descriptor }: LinkSymbol & { kind: "OFF" }): FieldDef {
    return resolveField(this.program.hierarchy, owner, name, descriptor);
  }
}
