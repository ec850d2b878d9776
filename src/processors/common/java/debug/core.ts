// What differs between the Java processors, as far as the debugger is concerned.

import type { Debuggee, Variable } from "../../../../debug/debuggee.ts";
import type { JavaMachine } from "../../../../java/machine/simulator/java-machine.ts";
import type { ThreadContext } from "../../../../java/machine/threads/thread-context.ts";

/** A method that is running or has called another. */
export interface Activation {
  /** The address at which it resumes. */
  readonly address: number;
  /** The index of slot 0 in the thread's stack. It grows with each call. */
  readonly base: number;
  /** False while its slots are not there: before it has made its frame, and after it has dropped it. */
  readonly hasFrame: boolean;
}

export interface JavaCore<Thread extends ThreadContext> {
  readonly machine: JavaMachine<Thread> & { setBreakpoints(addresses: readonly number[]): void };
  /** The order of the two words of a long or double. */
  readonly isHighFirst: { readonly inFrames: boolean; readonly inObjects: boolean };
  /** Whether the instruction that runs next is the processor's own breakpoint, if it has one. */
  isAtTrap?(): boolean;
  /** Innermost first. */
  activations(thread: Thread): Iterable<Activation>;
  /** Where the method that starts here has made its frame. */
  bodyOf(start: number): number;
  writeMemory(address: number, word: number): void;
  registers(thread: Thread): Variable[];
  /** The values that are computed but not yet used. */
  pending(thread: Thread): Variable[];
  instructionAt: Debuggee["instructionAt"];
}
