// Traces a value of the application's code back to the instructions that may have made it.
//
// It looks through locals, casts, parameters, results and fields, and so through wrappers of any depth. Calls are
// matched by their names and classes, without regard to which caller a result returns to.
import { getOrCreate } from "../../../support/maps.ts";
import type { Bytecode, Code, MemberRef } from "../../classfile/bytecode.ts";
import type { MethodDef } from "../../classfile/model.ts";
import { findOperandSources, type Sources } from "../../classfile/operand-sources.ts";
import type { Program } from "../closed-program.ts";

/** A search that has looked at more places than this takes all further values for unknown. */
const MAX_STEPS = 500;
/** A longer method of a library, such as an interpreter's loop, would take seconds to look through. */
const MAX_LIBRARY_INSTRUCTIONS = 600;
/** Methods of the JDK whose result is as good as their first operand. */
const PASSING_ON = ["clone", "requireNonNull", "asSubclass"];

/** An instruction. With a negative index it is a parameter, as in `Sources`. */
export interface Point {
  readonly method: MethodDef;
  readonly code: Code;
  readonly index: number;
}

export const bytecodeAt = ({ code, index }: Point): Bytecode | undefined => code.instructions[index];

const pointsByCode = new WeakMap<Code, Point[]>();
const sourcesByCode = new WeakMap<Code, Sources[][]>();

/** A view of the program as it is now. */
export class Origins {
  /** All by the member's name. */
  private readonly calls = new Map<string, Point[]>();
  private readonly stores = new Map<string, Point[]>();
  private readonly returns = new Map<string, Point[]>();

  private steps = 0;

  constructor(private readonly program: Program) {
    const { loader, initializers } = program;
    for (const [method, code] of program.code) if (loader.isApplication(method.owner)) this.index(method, code);
    for (const type of program.classes) {
      const early = loader.isApplication(type) && initializers.earlyInitializerOf(type);
      if (early) this.index(early.method, early.original);
    }
  }

  startSearch(): void {
    this.steps = 0;
  }

  callsOf(owner: string, name: string): Point[] {
    return (this.calls.get(name) ?? []).filter((point) => memberAt(point)?.owner === owner);
  }

  /** The origins of one word that an instruction takes. A parameter is among them if its callers are not known. */
  ofOperand(point: Point, word: number): Point[] {
    const found: Point[] = [];
    const seen = new Map<Code, Set<number>>();
    const pending = this.sourcesOf(point, word);
    for (const source of pending) {
      const indices = getOrCreate(seen, source.code, () => new Set());
      if (indices.has(source.index)) continue;
      indices.add(source.index);
      const earlier = this.steps++ < MAX_STEPS ? this.before(source) : [];
      if (earlier.length === 0) found.push(source);
      for (const each of earlier) pending.push(each);
    }
    return found;
  }

  /** The stores into a new array, within the method that creates it. */
  storesInto(creation: Point): Point[] {
    return creation.code.instructions.flatMap(({ op }, index) => {
      const store = { ...creation, index };
      return op === "arraystore" && this.sourcesOf(store, 0).some((array) => array.index === creation.index)
        ? store
        : [];
    });
  }

  private sourcesOf(point: Point, word: number): Point[] {
    const operands = getOrCreate(sourcesByCode, point.code, () => findOperandSources(point.code))[point.index];
    return (operands.at(word) ?? []).map((index) => ({ ...point, index }));
  }

  /** Where a value was before, if it is only passed on here. */
  private before(point: Point): Point[] {
    const bytecode = bytecodeAt(point);
    const operands = (points: ReadonlyMap<string, Point[]>, member: MemberRef, word: number) => {
      const named = points.get(member.name) ?? [];
      const uses = named.filter((other) => this.mayBeSame(member, memberAt(other) ?? ownMember(other)));
      this.steps += uses.length;
      return this.steps < MAX_STEPS ? uses.flatMap((other) => this.sourcesOf(other, word)) : [];
    };
    if (!bytecode) return operands(this.calls, ownMember(point), ~point.index);
    if (bytecode.op === "checkcast") return this.sourcesOf(point, 0);
    if (bytecode.op === "getfield" || bytecode.op === "getstatic") return operands(this.stores, bytecode.field, -1);
    if (bytecode.op !== "invoke") return [];
    if (PASSING_ON.includes(bytecode.method.name)) return this.sourcesOf(point, 0);
    return operands(this.returns, bytecode.method, 0);
  }

  private mayBeSame(one: MemberRef, other: MemberRef): boolean {
    const { hierarchy } = this.program;
    if (one.descriptor !== other.descriptor) return false;
    return hierarchy.isKnownSubtype(one.owner, other.owner) || hierarchy.isKnownSubtype(other.owner, one.owner);
  }

  private index(method: MethodDef, code: Code): void {
    const isInput = this.program.loader.provenanceOf(method.owner) === "input";
    if (!isInput && code.instructions.length > MAX_LIBRARY_INSTRUCTIONS) return;
    for (const point of getOrCreate(pointsByCode, code, () => findPoints(method, code))) {
      const bytecode = code.instructions[point.index];
      const points = bytecode.op === "invoke" ? this.calls : bytecode.op === "return" ? this.returns : this.stores;
      getOrCreate(points, memberAt(point)?.name ?? method.name, noPoints).push(point);
    }
  }
}

const noPoints = (): Point[] => [];

/** The instructions that can pass a value on. */
function findPoints(method: MethodDef, code: Code): Point[] {
  const points: Point[] = [];
  code.instructions.forEach((bytecode, index) => {
    const isReturn = bytecode.op === "return" && bytecode.kind === "ref";
    if (isReturn || bytecode.op === "invoke" || bytecode.op === "putfield" || bytecode.op === "putstatic")
      points.push({ method, code, index });
  });
  return points;
}

/** The field or method that an instruction refers to. */
export function memberAt(point: Point): MemberRef | undefined {
  const bytecode = bytecodeAt(point);
  if (bytecode?.op === "invoke") return bytecode.method;
  return bytecode && "field" in bytecode ? bytecode.field : undefined;
}

const ownMember = ({ method: { owner, name, descriptor } }: Point): MemberRef => ({
  owner: owner.name,
  name,
  descriptor,
});
