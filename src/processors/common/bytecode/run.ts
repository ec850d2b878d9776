// Runs the image of any bytecode processor on the bytecode machine.
import { BytecodeMachine, type BytecodeOptions, sourceMapOf } from "../../../bytecode/machine/machine.ts";
import defer * as retirement from "../../../bytecode/machine/retirement.ts";
import { type BytecodeProgram, codeStarts } from "../../../bytecode/model/bytecode-program.ts";
import type { HostMethods } from "../../../bytecode/model/host-methods.ts";
import { profileStep } from "../../../bytecode/model/profile.ts";
import type { FrameContents, Step } from "../../../bytecode/model/steps.ts";
import type { GuestEnvironment } from "../../../debug/debuggee.ts";
import type { DebugData } from "../../../java/debug-info/debug-data.ts";
import { locateInJava } from "../../../java/debug-info/profile-frames.ts";
import { Profiler } from "../../../machine/profile/profiler.ts";
import { chooseTimingModel } from "../../../machine/timing/model.ts";
import { missesOf, platformOptions } from "../java/load.ts";
import type { Job } from "../job-options.ts";
import type { Program } from "../processor.ts";
import defer * as debugging from "./debug-core.ts";
import { TIMING_MODELS, type TimingModel } from "./timing-models.ts";

interface BytecodeImage {
  /** The names of the processor and of the file, for messages. */
  readonly target: string;
  readonly path: string;
  readonly program: BytecodeProgram;
  /** The code as the image has it, if the loader has rewritten that of `program`. */
  readonly code?: Uint8Array;
  readonly debug?: DebugData;
  /** Called once for each machine. */
  readonly hostMethods?: (environment: GuestEnvironment) => HostMethods;
  /** Called after a run, with the frame that it stopped in. */
  readonly showEnd?: (frame: FrameContents, environment: GuestEnvironment) => void;
  readonly ownTimingModel?: TimingModel;
}

export function onBytecodeMachine(image: BytecodeImage, job: Job): Program {
  const { program, debug } = image;
  const timingModel = chooseTimingModel(image.target, { own: image.ownTimingModel, named: TIMING_MODELS }, job);
  const optionsFor = (environment: GuestEnvironment): BytecodeOptions => ({
    ...platformOptions(image.path, job),
    ...environment,
    debug,
    heapBytes: job.heapBytes,
    engine: job.engine,
    hostMethods: image.hostMethods?.(environment),
  });
  return {
    start(environment) {
      const timing = timingModel?.(job.timingSettings ?? new Map());
      const locate = () => locateInJava(debug && sourceMapOf(program, debug), codeStarts(program));
      const profiler = job.profile ? new Profiler(locate()) : undefined;
      if (profiler && timing) profiler.clock = () => timing.elapsed;
      const observe = (step: Step) => {
        timing?.observe(step);
        if (profiler) profileStep(profiler, step);
      };
      const observer = (timing ?? profiler) && observe;
      const simulator = new BytecodeMachine(program, { ...optionsFor(environment), observer });
      const finish = () => {
        image.showEnd?.(simulator.frame, environment);
        const report = timing?.finish();
        return { statistics: { ...simulator.statistics, ...report?.statistics }, lines: report?.lines };
      };
      const retiring = () => retirement.retiringBytecode(simulator, image.code ?? program.code);
      const misses = () => missesOf(simulator.processor.platform.devices, debug, job);
      return { simulator, profiler, finish, misses, retiring };
    },
    debug: () => debugging.startBytecode(program, optionsFor),
  };
}
