// The operations for which compiled code calls the host, as they are too rare or too long to be worth compiling.
import { Device } from "../../../java/machine/abi.ts";
import { HardwareException, MachineFault } from "../../../java/machine/faults.ts";
import type { Platform } from "../../../java/machine/simulator/platform.ts";
import type { Tables } from "../state/tables.ts";
import type { DojaThread } from "../state/thread.ts";
import { Outcome, SERVICES, State } from "./convention.ts";

/** A write to these devices does not depend on the thread's position or stack. */
const SIMPLE_DEVICES: readonly number[] = [Device.consoleOut, Device.consoleError, Device.guard];

/** An operation that throws has had no effect, so the interpreter can run it again and deal with that. */
export function serviceOf(
  { scheduler, devices }: Platform<DojaThread>,
  tables: Tables,
  state: Int32Array,
  decode: (position: number) => void,
) {
  return (service: number, a: number, b: number, c: number, cHigh: number): number => {
    try {
      // biome-ignore format: one line for each operation
      switch (SERVICES[service]) {
        case "instanceof": state[State.result / 4] = Number(tables.isSubtype(a, b)); break;
        case "inv_interface": state[State.result / 4] = tables.interfaceMethodIndex(a, b); break;
        case "decode": decode(a); break;
        case "inv_scheduler": state[State.result / 4] = scheduler.invoke(a, b, c, cHigh); break;
        case "phywrite":
          if (!SIMPLE_DEVICES.includes(a)) return Outcome.refused;
          devices.write(a, c);
      }
    } catch (error) {
      if (error instanceof HardwareException || error instanceof MachineFault) return Outcome.refused;
      throw error;
    }
    return scheduler.dispatcher.isUrgent ? Outcome.doneButUrgent : Outcome.done;
  };
}
