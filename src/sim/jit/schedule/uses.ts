// Counts the uses of each term, and finds the last. A term or a move that nothing uses gets no code.
import type { Action, Move, Transfer } from "../ir/actions.ts";
import type { Term } from "../ir/term.ts";

/** Gives, for each action, the terms that are not needed after it. */
export function countUses(actions: readonly Action[]): Term[][] {
  const counter = new UseCounter();
  const dying: Term[][] = [];
  for (let index = actions.length - 1; index >= 0; index--) {
    dying[index] = counter.start(index);
    counter.action(actions[index]);
  }
  return dying;
}

class UseCounter {
  private index = 0;
  private dying: Term[] = [];

  start(index: number): Term[] {
    this.index = index;
    this.dying = [];
    return this.dying;
  }

  action(action: Action): void {
    switch (action.kind) {
      case "compute":
        if (action.term.uses > 0) this.operandsOf(action.term);
        break;
      case "guard":
        if (action.fails) this.use(action.fails);
        break;
      case "store":
        this.use(action.index);
        this.use(action.value);
        break;
      case "if":
        this.list(action.ifFalse);
        this.list(action.ifTrue);
        this.use(action.condition);
        break;
      case "block":
      case "loop":
        this.list(action.body);
        break;
      case "break":
        // The uses of a loop's variables come before its moves, and so have not been counted yet.
        if (action.scope.kind === "loop") for (const { variable } of action.moves) this.use(variable);
        this.moves(action.moves);
        break;
      case "move":
        this.moves(action.moves);
        break;
      case "switch":
        this.list(action.cases);
        this.use(action.index);
        break;
      case "leave":
        this.transfers(action.transfers);
        if (action.lastTransfers) this.transfers(action.lastTransfers);
        break;
      default:
        this.transfers(action.transfers);
    }
  }

  private list(actions: readonly Action[]): void {
    for (let index = actions.length - 1; index >= 0; index--) this.action(actions[index]);
  }

  private moves(moves: readonly Move[]): void {
    for (const { variable, value } of moves) if (variable.uses > 0) this.use(value);
  }

  private transfers(transfers: readonly Transfer[]): void {
    for (let index = 0; index < transfers.length; index++) this.use(transfers[index].value);
  }

  private use(term: Term): void {
    if (term.op === "const" || term.uses++ > 0) return;
    term.lastUse = this.index;
    this.dying.push(term);
    if (!term.isPinned) this.operandsOf(term);
  }

  private operandsOf(term: Term): void {
    const { left, right, condition } = term;
    if (left !== term) this.use(left);
    if (right !== term) this.use(right);
    if (condition !== term) this.use(condition);
  }
}
