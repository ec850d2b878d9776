// The operations for which compiled code calls the host, as they are too rare or too long to be worth compiling.
import { Device } from "../../../java/machine/abi.ts";
import { isSimpleDevice, Outcome, outcomeOfError } from "../../../java/machine/jit/host-services.ts";
import type { Platform } from "../../../java/machine/simulator/platform.ts";
import type { Tables } from "../state/tables.ts";
import type { DojaThread } from "../state/thread.ts";
import { SERVICES, State } from "./convention.ts";

export function serviceOf(
  platform: Platform<DojaThread>,
  tables: Tables,
  state: Int32Array,
  jit: { decode(position: number): void; instructionsAt(fuel: number): number },
) {
  const { scheduler, devices, heap } = platform;
  return (service: number, a: number, b: number, c: number, cHigh: number): number => {
    try {
      // biome-ignore format: one line for each operation
      switch (SERVICES[service]) {
        case "instanceof": state[State.result / 4] = Number(tables.isSubtype(a, b)); break;
        case "inv_interface": state[State.result / 4] = tables.interfaceMethodIndex(a, b); break;
        case "decode": jit.decode(a); break;
        case "inv_scheduler": state[State.result / 4] = scheduler.invoke(a, b, c, cHigh); break;
        case "phyread":
          devices.clock.instructions = jit.instructionsAt(b);
          state[State.result / 4] = platform.readRegister(a);
          break;
        case "phywrite":
          if (a === Device.weakReference || a === Device.softReference) { heap.writeRegister(a, c); break; }
          if (!isSimpleDevice(a)) return Outcome.refused;
          devices.write(a, c);
      }
    } catch (error) {
      return outcomeOfError(error);
    }
    return scheduler.dispatcher.isUrgent ? Outcome.doneButUrgent : Outcome.done;
  };
}
