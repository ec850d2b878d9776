// What the JITs share about the calls that compiled code makes to the host.
import { Device } from "../abi.ts";
import { HardwareException, MachineFault } from "../faults.ts";

/** How a service ended. If refused, it had no effect. If urgent, the scheduler must run next. */
export const Outcome = { refused: 0, done: 1, doneButUrgent: 2 } as const;

/** True if a write to the device does not depend on the thread's position or stack. */
export const isSimpleDevice = (address: number): boolean =>
  address === Device.consoleOut || address === Device.consoleError || address === Device.guard;

/** An operation that faults has had no effect, so the interpreter can run it again and deal with that. */
export function outcomeOfError(error: unknown): number {
  if (error instanceof HardwareException || error instanceof MachineFault) return Outcome.refused;
  throw error;
}
