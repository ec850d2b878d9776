// Writes the scheduled actions of one trace.
import type { FunctionWriter, Label } from "../../../wasm/function.ts";
import { Op } from "../../../wasm/opcodes.ts";
import type { Action, Guard, Leave, Move, Scope, Transfer } from "../ir/actions.ts";
import { MAX_FLAG_WIDTH } from "../schedule/handovers.ts";
import { countUses } from "../schedule/uses.ts";
import type { TermWriter } from "./term-writer.ts";

/** The ways out of a trace. */
export interface Ways {
  /** Gives the exit for a guard, when the last checkpoint came after `ran` instructions. */
  bailFor(guard: Guard, ran: number): { readonly exit: number; readonly label: Label };
  /** `transfer` writes the code of transfers. */
  leave(leave: Leave, transfer: (transfers: readonly Transfer[]) => void): void;
}

export class ActionWriter {
  private readonly code: FunctionWriter;
  private readonly labels = new Map<Scope, Label>();
  private checkpoint = 0;
  private index = 0;

  constructor(
    private readonly terms: TermWriter,
    private readonly ways: Ways,
  ) {
    this.code = terms.code;
  }

  write(actions: readonly Action[]): void {
    const dying = countUses(actions);
    for (; this.index < actions.length; this.index++) {
      this.action(actions[this.index]);
      this.terms.endAction(dying[this.index]);
    }
  }

  private action(action: Action): void {
    const { code, terms } = this;
    switch (action.kind) {
      case "compute":
        if (action.term.uses > 0) terms.compute(action.term);
        break;
      case "guard":
        this.guard(action);
        break;
      case "store":
        terms.value(action.index);
        terms.value(action.value);
        code.access(action.access, action.offset);
        break;
      case "if":
        this.computeShared(action.ifTrue.at(-1));
        terms.value(action.condition);
        code.if();
        this.nested(action.ifTrue);
        if (action.ifFalse.length > 0) code.else();
        this.nested(action.ifFalse);
        code.end();
        break;
      case "block":
      case "loop":
        this.labels.set(action, action.kind === "loop" ? code.loop() : code.block());
        this.nested(action.body);
        code.end();
        break;
      case "break":
        this.moves(action.moves);
        code.br(this.labelOf(action.scope));
        break;
      case "move":
        this.moves(action.moves);
        break;
      case "leave":
        this.ways.leave(action, (transfers) => terms.conditionally(() => this.transfers(transfers)));
        break;
      case "switch":
        this.switch(action);
        break;
      case "checkpoint":
        for (const old of action.overwritten) if (old.lastUse > this.index) terms.compute(old);
        this.transfers(action.transfers);
        this.checkpoint = action.ran;
    }
  }

  private nested(actions: readonly Action[]): void {
    if (actions.length === 0) return;
    this.terms.conditionally(() => {
      for (let index = 0; index < actions.length; index++) this.action(actions[index]);
    });
  }

  private guard(guard: Guard): void {
    if (!guard.fails) return;
    const { exit, label } = this.ways.bailFor(guard, this.checkpoint);
    this.code.i32(exit);
    this.terms.value(guard.fails);
    this.code.brIf(label).op(Op.drop);
  }

  /** Before a side exit, computes what the rest of the trace needs too. Flags are left to the paths that read them. */
  private computeShared(last: Action | undefined): void {
    if (last?.kind !== "leave") return;
    for (const { value } of last.transfers) {
      const isShared = value.lastUse > this.index && value.size > 1 && value.width > MAX_FLAG_WIDTH;
      if (isShared && last.writes.length === 0) this.terms.compute(value);
    }
  }

  private switch({ index, cases }: Extract<Action, { kind: "switch" }>): void {
    const { code } = this;
    const labels = cases.map(() => code.block()).reverse();
    this.terms.value(index);
    code.brTable(labels);
    for (const leave of cases) {
      code.end();
      this.nested([leave]);
    }
  }

  private moves(moves: readonly Move[]): void {
    const needed = moves.filter(({ variable, value }) => variable.uses > 0 && variable !== value);
    for (const { value } of needed) this.terms.value(value);
    for (const { variable } of needed.reverse()) this.code.set(this.terms.localFor(variable));
  }

  private transfers(transfers: readonly Transfer[]): void {
    const { code, terms } = this;
    for (let index = 0; index < transfers.length; index++) {
      if (transfers[index].toMemory) code.i32(0);
      terms.value(transfers[index].value);
    }
    for (let index = transfers.length - 1; index >= 0; index--) {
      const { cell, toMemory, toLocal } = transfers[index];
      if (!toMemory) code.set(terms.localOf(cell));
      else if (toLocal) code.tee(terms.localOf(cell));
      if (toMemory) terms.storeCell(cell);
    }
  }

  private labelOf(scope: Scope): Label {
    const label = this.labels.get(scope);
    if (!label) throw new Error("a break stands outside its scope");
    return label;
  }
}
