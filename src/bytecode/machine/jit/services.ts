// The operations for which compiled code calls the host, as they are too rare or too long to be worth compiling.
import { wideResult } from "../../../java/machine/arithmetic.ts";
import { isSimpleDevice, Outcome, outcomeOfError } from "../../../java/machine/jit/host-services.ts";
import type { Platform } from "../../../java/machine/simulator/platform.ts";
import type { ClassTables } from "../core/class-tables.ts";
import { computationOf } from "../core/computations.ts";
import type { Operations } from "../core/operations.ts";
import type { BytecodeThread } from "../core/thread.ts";
import { Service, State } from "./conventions.ts";
import type { AnswerCache } from "./type-tests.ts";

interface ServiceParts {
  readonly platform: Platform<BytecodeThread>;
  readonly tables: ClassTables;
  readonly operations: Operations;
  readonly state: Int32Array;
  readonly answers: readonly [subtypes: AnswerCache, stores: AnswerCache];
  /** The count of instructions at which this much fuel is left. */
  instructionsAt(fuel: number): number;
}

const RESULT = State.result / 4;
const FIRST = State.operands / 4;

export function serviceOf({ platform, tables, operations, state, answers, instructionsAt }: ServiceParts) {
  const { scheduler, devices } = platform;
  const { nestedArrays } = operations;
  const [frem, drem] = ["frem", "drem"].map(computationOf);
  return (service: Service, fuel: number): number => {
    const a = state[FIRST];
    const b = state[FIRST + 1];
    const c = state[FIRST + 2];
    const d = state[FIRST + 3];
    try {
      // biome-ignore format: one line for each operation
      switch (service) {
        case Service.isSubtype: answers[0].set(a, b, tables.isSubtype(a, b)); break;
        case Service.canStore: answers[1].set(a, b, tables.canStore(a, b)); break;
        case Service.schedule: state[RESULT] = scheduler.invoke(a, b, c, d); break;
        case Service.frem: state[RESULT] = frem?.(a, 0, b, 0) ?? 0; break;
        case Service.drem: state[RESULT] = drem?.(a, b, c, d) ?? 0; state[RESULT + 1] = wideResult[0]; break;
        case Service.multianewarray: {
          const sizes: number[] = [];
          for (let depth = 0; depth < b; depth++) sizes.push(state[FIRST + 2 + depth]);
          if (!nestedArrays.fitsAtOnce(a, sizes)) return Outcome.refused;
          state[RESULT] = nestedArrays.allocateOutermost(a, sizes);
          nestedArrays.addRows(state[RESULT], a, sizes);
          break;
        }
        case Service.readRegister:
          devices.clock.instructions = instructionsAt(fuel);
          state[RESULT] = operations.readRegister(a);
          break;
        case Service.writeRegister:
          if (!isSimpleDevice(a)) return Outcome.refused;
          devices.write(a, b);
      }
    } catch (error) {
      return outcomeOfError(error);
    }
    return scheduler.dispatcher.isUrgent ? Outcome.doneButUrgent : Outcome.done;
  };
}
