// A thread: all that the machine sets aside while another one runs.

import { NULL_HANDLE } from "../abi.ts";
import { DeviceState } from "../devices/devices.ts";
import type { RootVisitor } from "../heap/marker.ts";
import type { ThreadStack } from "./thread-stack.ts";

/** Why a thread does not run. */
export interface Wait {
  readonly kind: "monitor" | "notification" | "sleep" | "park" | "initialization";
  /** The handle of what it waits for, if any. */
  readonly object: number;
  /** The number of the thread that initialises the class. */
  readonly initializer?: number;
  /** Ends the wait at an interrupt or a timeout. A wait without this function can have neither. */
  readonly abandon?: () => void;
}

export abstract class ThreadContext {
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

  constructor(
    readonly number: number,
    readonly stack: ThreadStack,
  ) {}

  /** An address within the last instruction that the thread ran, then one within each call that led there. */
  abstract callAddresses(): number[];

  /** Visits every handle that the thread holds outside the heap. Some may be null, or come twice. */
  visitRoots(visit: RootVisitor): void {
    visit(this.object);
    if (this.wait) visit(this.wait.object);
  }
}
