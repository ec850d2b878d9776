// Re-entrant monitors with wait sets. The count of entries is in the handle table. A monitor that is released goes
// straight to the thread that has waited longest, so a thread that wakes already owns it.
import { getOrCreate } from "../../../support/maps.ts";
import { Fault } from "../abi.ts";
import { HardwareException } from "../faults.ts";
import type { Heap } from "../heap/heap.ts";
import { Variable } from "../heap/space.ts";
import type { Dispatcher } from "./dispatcher.ts";
import type { ThreadContext } from "./thread-context.ts";

/** For each handle, its threads in order of arrival, each with the count of entries that it will have. */
type Queues = Map<number, Map<ThreadContext, number>>;

export class Monitors {
  private readonly owners: Int32Array;
  private readonly entryQueues: Queues = new Map();
  private readonly waitSets: Queues = new Map();

  constructor(
    private readonly words: Int32Array,
    private readonly heap: Heap,
    private readonly dispatcher: Dispatcher<ThreadContext>,
  ) {
    this.owners = heap.space.owners;
    this.noteSwitch();
  }

  /** Tells compiled code, which enters and leaves monitors by itself, which thread is the current one. */
  noteSwitch(): void {
    this.heap.space.variables[Variable.thread] = this.dispatcher.current.number;
  }

  /** The number of the thread that owns the monitor, or 0. */
  ownerOf(handle: number): number {
    return this.words[this.heap.monitorWord(handle)] === 0 ? 0 : this.owners[handle];
  }

  enter(handle: number): void {
    const { current } = this.dispatcher;
    const count = this.heap.monitorWord(handle);
    if (this.words[count] === 0) {
      this.acquire(handle, current, 1);
    } else if (this.owners[handle] === current.number) {
      this.words[count]++;
    } else {
      this.awaitEntry(handle, current, 1);
      this.dispatcher.block({ kind: "monitor", object: handle });
    }
  }

  exit(handle: number): void {
    if (--this.words[this.ownedCount(handle)] === 0 && this.entryQueues.size > 0) this.handOver(handle);
  }

  wait(handle: number, nanos: bigint): void {
    const { current } = this.dispatcher;
    const count = this.ownedCount(handle);
    enqueue(this.waitSets, handle, current, this.words[count]);
    this.words[count] = 0;
    this.handOver(handle);
    current.wasNotified = false;
    const abandon = () => this.stopWaiting(handle, current);
    this.dispatcher.block({ kind: "notification", object: handle, abandon }, nanos);
  }

  notify(handle: number, all: boolean): void {
    this.ownedCount(handle);
    for (const context of this.waitSets.get(handle)?.keys() ?? []) {
      context.wasNotified = true;
      this.stopWaiting(handle, context);
      if (!all) break;
    }
  }

  private stopWaiting(handle: number, context: ThreadContext): void {
    this.awaitEntry(handle, context, dequeue(this.waitSets, handle, context));
    this.dispatcher.setWait(context, { kind: "monitor", object: handle });
    if (this.ownerOf(handle) === 0) this.handOver(handle);
  }

  private handOver(handle: number): void {
    const [next] = this.entryQueues.get(handle)?.keys() ?? [];
    if (!next) return;
    this.acquire(handle, next, dequeue(this.entryQueues, handle, next));
    this.heap.setContended(handle, this.entryQueues.has(handle));
    this.dispatcher.wake(next);
  }

  private awaitEntry(handle: number, context: ThreadContext, entries: number): void {
    enqueue(this.entryQueues, handle, context, entries);
    this.heap.setContended(handle, true);
  }

  private acquire(handle: number, context: ThreadContext, entries: number): void {
    this.owners[handle] = context.number;
    this.words[this.heap.monitorWord(handle)] = entries;
  }

  /** The index of the count of a monitor that the current thread must own. */
  private ownedCount(handle: number): number {
    if (this.ownerOf(handle) !== this.dispatcher.current.number) throw new HardwareException(Fault.monitorNotOwned);
    return this.heap.monitorWord(handle);
  }
}

function enqueue(queues: Queues, handle: number, context: ThreadContext, entries: number): void {
  getOrCreate(queues, handle, () => new Map()).set(context, entries);
}

function dequeue(queues: Queues, handle: number, context: ThreadContext): number {
  const queue = queues.get(handle);
  const entries = queue?.get(context) ?? 0;
  queue?.delete(context);
  if (queue?.size === 0) queues.delete(handle);
  return entries;
}
