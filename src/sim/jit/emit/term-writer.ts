// Writes the code that computes terms, and keeps in locals those that are needed again.
import type { FunctionWriter, Local } from "../../../wasm/function.ts";
import { I32, Load, Op, Store, Type } from "../../../wasm/opcodes.ts";
import { isWide } from "../../state/bits.ts";
import type { Cell, Term } from "../ir/term.ts";
import { FUEL_SHIFT } from "./convention.ts";
import { type Evaluator, Operators, opsFor } from "./operators.ts";

/** If computing both sides of a choice takes more terms than this, the code branches. */
const MAX_SELECT_SIZE = 8;

export class TermWriter implements Evaluator {
  /** For the trace being written: the cells that were in their locals at its start, and the fuel not yet charged. */
  private cached = 0;
  private uncharged = 0;
  private readonly operators: Operators;
  private readonly free = new Map<Type, Local[]>(Object.values(Type).map((type) => [type, []]));
  /** The locals that the current action has taken for its own use. */
  private readonly scratch: Local[] = [];
  /** The terms that lie in locals though they are not pinned, in the order in which they were computed. */
  private readonly kept: Term[] = [];

  constructor(
    readonly code: FunctionWriter,
    private readonly fuel: Local,
  ) {
    this.operators = new Operators(this);
  }

  startTrace(cached: number, uncharged: number): void {
    this.cached = cached;
    this.uncharged = uncharged;
    this.kept.length = 0;
  }

  endAction(dying: readonly Term[]): void {
    for (let index = 0; index < dying.length; index++) this.forget(dying[index]);
    for (let local = this.scratch.pop(); local; local = this.scratch.pop()) this.release(local);
  }

  /** Writes code that not every path passes through. What it computes on demand is not known after it. */
  conditionally(write: () => void): void {
    const count = this.kept.length;
    write();
    if (this.kept.length > count) for (const term of this.kept.splice(count)) this.forget(term);
  }

  value(term: Term): void {
    const { code } = this;
    if (term.local) {
      code.get(term.local);
    } else if (term.op === "const") {
      if (isWide(term.width)) code.i64(term.value);
      else code.i32(term.largest);
    } else if (term.cell && term.cell.bit & this.cached) {
      code.get(this.localOf(term.cell));
    } else {
      this.evaluate(term);
      if (term.uses <= 1) return;
      code.tee(this.localFor(term));
      this.kept.push(term);
    }
  }

  /** Puts the term's value into a local now. */
  compute(term: Term): void {
    if (term.local) return;
    if (term.cell && term.cell.bit & this.cached) this.value(term);
    else this.evaluate(term);
    this.code.set(this.localFor(term));
    if (!term.isPinned) this.kept.push(term);
  }

  hold(type: Type): Local {
    const local = this.take(type);
    this.scratch.push(local);
    this.code.set(local);
    return local;
  }

  localFor(term: Term): Local {
    term.local ??= this.take(opsFor(term.width).type);
    return term.local;
  }

  localOf(cell: Cell): Local {
    cell.local ??= this.code.local(opsFor(cell.width).type);
    return cell.local;
  }

  loadCell({ width, address }: Cell): FunctionWriter {
    return this.code.i32(0).access(isWide(width) ? Load.i64 : Load.i32, address);
  }

  /** A zero and the value are on the stack. */
  storeCell({ width, address }: Cell): void {
    this.code.access(isWide(width) ? Store.i64 : Store.i32, address);
  }

  private evaluate(term: Term): void {
    const { code, operators } = this;
    if (term.cell) {
      this.loadCell(term.cell);
    } else if (term.op === "load") {
      this.value(term.left);
      code.access(term.access, term.offset);
    } else if (term.op === "select") {
      this.select(term);
    } else if (term.op === "slice") {
      operators.slice(term);
    } else if (term.op === "fuel") {
      code.get(this.fuel).i32(FUEL_SHIFT).op(I32.shrU).i32(this.uncharged).op(I32.sub);
    } else if (term.right === term) {
      operators.unary(term);
    } else {
      operators.binary(term);
    }
  }

  private select({ condition, left, right, width }: Term): void {
    const { code } = this;
    const costOf = ({ local, size }: Term) => (local ? 1 : size);
    if (costOf(left) + costOf(right) <= MAX_SELECT_SIZE) {
      for (const part of [left, right, condition]) this.value(part);
      code.op(Op.select);
      return;
    }
    this.value(condition);
    code.if(opsFor(width).type);
    this.conditionally(() => this.value(left));
    code.else();
    this.conditionally(() => this.value(right));
    code.end();
  }

  private take(type: Type): Local {
    return this.free.get(type)?.pop() ?? this.code.local(type);
  }

  private forget(term: Term): void {
    if (term.local) this.release(term.local);
    term.local = undefined;
  }

  private release(local: Local): void {
    this.free.get(local.type)?.push(local);
  }
}
