// A thread: all that the machine sets aside while another one runs.
import type { RootVisitor } from "../../sim/gc/collector.ts";
import { NULL_HANDLE } from "../isa/abi.ts";
import { DeviceState } from "./devices.ts";
import type { FrameStack } from "./frame-stack.ts";
import { Transfers } from "./transfers.ts";

/** Why a thread does not run. */
export interface Wait {
  readonly kind: "monitor" | "notification" | "sleep" | "park" | "initialization";
  /** The handle of what it waits for, if any. */
  readonly object: number;
  /** The number of the thread that initialises the class. */
  readonly initializer?: number;
  /** Ends the wait early, at an interrupt or when its time is up. Without it, neither can happen. */
  readonly abandon?: () => void;
}

export class Context {
  /** The next instruction's row in `transfers`. */
  turn = 0;
  readonly transfers = new Transfers();
  readonly devices = new DeviceState();
  guardOn = true;

  wait: Wait | undefined;
  isWaitTimed = false;
  /** When the wait times out, unless that is too far off to matter. */
  deadline: bigint | undefined;
  /** Calls of `disablePreemption` that are yet to be undone. */
  preemptionLocks = 0;
  hasPermit = false;
  wasNotified = false;
  /** The handle by which the guest names this thread. */
  object = NULL_HANDLE;

  /** `position` is that of the next instruction, or of the one at fault. */
  constructor(
    readonly number: number,
    public position: number,
    readonly stack: FrameStack,
  ) {}

  visitRoots(visit: RootVisitor): void {
    this.stack.visitHandles(visit);
    this.transfers.visitHandles(visit);
    visit(this.object);
    if (this.wait) visit(this.wait.object);
  }
}
