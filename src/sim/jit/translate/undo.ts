// Sees that an instruction which bails has stored nothing.
//
// Most often its guards can simply come before its stores. Otherwise each store is logged, and the host takes it back.
import { type Access, Load, Store } from "../../../wasm/opcodes.ts";
import { type Action, type HostStore, listsOf, type Step } from "../ir/actions.ts";
import { against, plus } from "../ir/simplify.ts";
import { hostLoad, type Term, word } from "../ir/term.ts";
import { State, UndoLog } from "../runtime/memory-map.ts";

const STORED_BYTES = new Map<Access, number>([
  [Store.u8, 1],
  [Store.u16, 2],
  [Store.i32, 4],
  [Store.i64, 8],
]);

/** The addresses of the stores must be final. */
export function makeUndoable({ actions, stores }: Step): void {
  if (!stores || isJustOneStore(actions)) return;
  sinkStores(actions);
  if (!bailsAfterStore(actions)) return;
  logStores(actions);
  actions.push(emptyLog());
}

const isJustOneStore = (actions: readonly Action[]): boolean =>
  actions.every(({ kind }, index) => kind === (index === actions.length - 1 ? "store" : "guard"));

const mayPrecedeStore = (action: Action): boolean =>
  action.kind === "guard" || (action.kind === "compute" && action.term.op !== "load");

function sinkStores(actions: Action[]): void {
  for (let index = 0; index < actions.length; index++) {
    const action = actions[index];
    for (const list of listsOf(action)) sinkStores(list);
    if (!mayPrecedeStore(action)) continue;
    let place = index;
    for (; place > 0 && actions[place - 1].kind === "store"; place--) actions[place] = actions[place - 1];
    actions[place] = action;
  }
}

function bailsAfterStore(all: readonly Action[]): boolean {
  let hasStored = false;
  const search = (actions: readonly Action[]): boolean =>
    actions.some((action) => {
      hasStored ||= action.kind === "store";
      if (action.kind === "guard") return hasStored;
      // A loop's guards come round again after its stores.
      return listsOf(action).some(search) || (action.kind === "loop" && hasStored);
    });
  return search(all);
}

function logStores(actions: Action[]): void {
  for (const action of actions.splice(0)) {
    for (const list of listsOf(action)) logStores(list);
    if (action.kind === "store") actions.push(...logEntry(action));
    if (action.kind === "leave") actions.push(emptyLog());
    actions.push(action);
  }
}

function logEntry({ access, index, offset }: HostStore): Action[] {
  const used = hostLoad(Load.i32, 32, word(0), State.undoBytes);
  const old = hostLoad(Load.i64, 64, index, offset);
  used.isPinned = true;
  old.isPinned = true;
  return [
    { kind: "compute", term: used },
    { kind: "guard", fails: against("eq", used, UndoLog.bytes) },
    { kind: "compute", term: old },
    storeWord(used, UndoLog.start, plus(index, offset)),
    storeWord(used, UndoLog.start + UndoLog.size, word(STORED_BYTES.get(access) ?? 0)),
    { kind: "store", access: Store.i64, index: used, offset: UndoLog.start + UndoLog.old, value: old },
    storeWord(word(0), State.undoBytes, plus(used, UndoLog.entryBytes)),
  ];
}

const emptyLog = (): HostStore => storeWord(word(0), State.undoBytes, word(0));

function storeWord(index: Term, offset: number, value: Term): HostStore {
  return { kind: "store", access: Store.i32, index, offset, value };
}

/** Takes back the stores of an instruction that has bailed. */
export function undo(shared: DataView): void {
  for (let used = shared.getInt32(State.undoBytes, true); used > 0; used -= UndoLog.entryBytes) {
    const entry = UndoLog.start + used - UndoLog.entryBytes;
    const old = new Uint8Array(shared.buffer, entry + UndoLog.old, shared.getInt32(entry + UndoLog.size, true));
    new Uint8Array(shared.buffer, shared.getUint32(entry, true), old.length).set(old);
  }
  shared.setInt32(State.undoBytes, 0, true);
}
