// The thread scheduler: the table of threads, and the operations of `inv_scheduler` and `binv_scheduler`.
import { BlockingOperation, FIRST_THREAD, NULL_HANDLE, SchedulerOperation, ThreadState } from "../abi.ts";
import { longToBigInt } from "../arithmetic.ts";
import type { Devices } from "../devices/devices.ts";
import { type Guard, MachineFault } from "../faults.ts";
import type { Heap } from "../heap/heap.ts";
import type { Memory } from "../heap/memory.ts";
import { MAX_STACK_WORDS, type MachineLimits } from "../limits.ts";
import { Dispatcher } from "./dispatcher.ts";
import { Monitors } from "./monitors.ts";
import type { ThreadContext } from "./thread-context.ts";
import type { StackLimits } from "./thread-stack.ts";

interface SchedulerParts<Thread> {
  readonly memory: Memory;
  readonly heap: Heap;
  readonly devices: Devices;
  readonly guard: Guard;
  readonly limits: MachineLimits;
  readonly createThread: (number: number, stack: StackLimits) => Thread;
  readonly seed: number;
}

export class Scheduler<Thread extends ThreadContext> {
  readonly dispatcher: Dispatcher<Thread>;
  readonly monitors: Monitors;
  /** The threads that have not ended, oldest first. */
  readonly threads = new Set<Thread>();
  private readonly byObject = new Map<number, Thread>();
  private readonly stackUse = { words: 0 };
  private nextNumber = FIRST_THREAD;

  constructor(private readonly parts: SchedulerParts<Thread>) {
    this.dispatcher = new Dispatcher(this.createThread(0), parts.devices.clock, parts.seed);
    this.monitors = new Monitors(parts.memory.words, parts.heap, this.dispatcher);
    parts.devices.state = this.dispatcher.current.devices;
  }

  threadOf(handle: number): Thread | undefined {
    return this.byObject.get(handle);
  }

  /** Switches threads if it is time to. False if none can ever run again. */
  reschedule(instructions: number): boolean {
    const { dispatcher } = this;
    if (!dispatcher.isUrgent && instructions < dispatcher.due) return true;
    const { heap, guard, devices } = this.parts;
    const previous = dispatcher.current;
    devices.clock.instructions = instructions;
    if (!dispatcher.dispatch(heap.isCopying)) return false;
    if (dispatcher.current !== previous) {
      heap.cancelCopy();
      this.monitors.noteSwitch();
      previous.guardOn = guard.on;
      guard.on = dispatcher.current.guardOn;
      devices.state = dispatcher.current.devices;
    }
    return true;
  }

  /** `low` and `high` are the halves of the 64-bit parameter. */
  invoke(operation: number, handle: number, low: number, high: number): number {
    const { dispatcher, monitors } = this;
    const { current } = dispatcher;
    switch (operation) {
      case SchedulerOperation.disablePreemption:
        current.preemptionLocks++;
        return 0;
      case SchedulerOperation.enablePreemption:
        if (current.preemptionLocks === 0) throw new MachineFault("pre-emption is not disabled");
        dispatcher.enablePreemption();
        return 0;
      case SchedulerOperation.currentNumber:
        return current.number;
      case SchedulerOperation.currentObject:
        return current.object;
      case SchedulerOperation.attach:
        if (current.object !== NULL_HANDLE) throw new MachineFault("the thread already has an object");
        this.attach(current, this.checkUnattached(handle));
        return 0;
      case SchedulerOperation.start:
        return this.start(this.checkUnattached(handle), Number(longToBigInt(low, high)));
      case SchedulerOperation.state:
        return stateOf(this.threadOf(handle));
      case SchedulerOperation.interrupt:
        this.threadOf(handle)?.wait?.abandon?.();
        return 0;
      case SchedulerOperation.unpark:
        this.unpark(this.threadOf(handle));
        return 0;
      case SchedulerOperation.holdsMonitor:
        return Number(monitors.ownerOf(handle) === current.number);
      case SchedulerOperation.notify:
      case SchedulerOperation.notifyAll:
        monitors.notify(handle, operation === SchedulerOperation.notifyAll);
        return 0;
      case SchedulerOperation.wasNotified:
        return Number(current.wasNotified);
      case SchedulerOperation.endInitialization:
        for (const context of this.threads) {
          if (context.wait?.kind === "initialization" && context.wait.object === handle) dispatcher.wake(context);
        }
        return 0;
      default:
        throw new MachineFault(`there is no scheduler operation ${operation}`);
    }
  }

  invokeBlocking(operation: number, handle: number, low: number, high: number): void {
    const { dispatcher } = this;
    const { current } = dispatcher;
    const nanos = longToBigInt(low, high);
    const abandon = () => dispatcher.wake(current);
    if (handle !== NULL_HANDLE) this.parts.heap.checkHandle(handle);
    switch (operation) {
      case BlockingOperation.yield:
        dispatcher.yield();
        break;
      case BlockingOperation.end:
        this.threads.delete(current);
        this.byObject.delete(current.object);
        current.stack.release();
        dispatcher.leave();
        break;
      case BlockingOperation.sleep:
        dispatcher.block({ kind: "sleep", object: NULL_HANDLE, abandon }, nanos);
        break;
      case BlockingOperation.park:
        if (!current.hasPermit) dispatcher.block({ kind: "park", object: handle, abandon }, nanos);
        current.hasPermit = false;
        break;
      case BlockingOperation.wait:
        this.monitors.wait(handle, nanos);
        break;
      case BlockingOperation.awaitInitialization:
        dispatcher.block({ kind: "initialization", object: handle, initializer: low });
        break;
      default:
        throw new MachineFault(`there is no blocking scheduler operation ${operation}`);
    }
  }

  private start(handle: number, stackWords: number): number {
    if (this.threads.size >= this.parts.limits.threads) return 0;
    const context = this.createThread(Math.min(stackWords, MAX_STACK_WORDS));
    this.attach(context, handle);
    this.dispatcher.wake(context);
    return context.number;
  }

  private createThread(stackWords: number): Thread {
    const { limits, guard, memory, createThread } = this.parts;
    const limit = Math.max(stackWords, limits.stackWords);
    const context = createThread(this.nextNumber++, { limit, guard, use: this.stackUse, arrays: memory.arrays });
    this.threads.add(context);
    return context;
  }

  private checkUnattached(handle: number): number {
    this.parts.heap.checkHandle(handle);
    if (this.byObject.has(handle)) throw new MachineFault(`handle ${handle} already belongs to a thread`);
    return handle;
  }

  private attach(context: Thread, handle: number): void {
    context.object = handle;
    this.byObject.set(handle, context);
  }

  private unpark(context: Thread | undefined): void {
    if (context?.wait?.kind === "park") this.dispatcher.wake(context);
    else if (context) context.hasPermit = true;
  }
}

function stateOf(context: ThreadContext | undefined): number {
  if (!context) return ThreadState.none;
  if (!context.wait) return ThreadState.runnable;
  if (context.wait.kind === "monitor") return ThreadState.blocked;
  return context.isWaitTimed ? ThreadState.timedWaiting : ThreadState.waiting;
}
