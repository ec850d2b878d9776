// Loads a DOJA program, building it if need be.
import { DojaMachine, type MachineOptions } from "../../doja/machine/machine.ts";
import defer * as retirement from "../../doja/machine/retirement.ts";
import { isNax } from "../../doja/nax/format.ts";
import { sourceMapOf } from "../../doja/nax/methods.ts";
import { writeNax } from "../../doja/nax/write-nax.ts";
import defer * as timed from "../../doja/timing/timed-machine.ts";
import { isFolder } from "../../host/files.ts";
import { locateInJava } from "../../java/debug-info/profile-frames.ts";
import { withHeap } from "../../java/machine/limits.ts";
import { Profiler } from "../../machine/profile/profiler.ts";
import { chooseTimingModel, type TimingModels, type TimingSettings } from "../../machine/timing/model.ts";
import { isJavaInput } from "../common/java/declarations.ts";
import { missesOf, platformOptions } from "../common/java/load.ts";
import type { Job } from "../common/job-options.ts";
import type { Program, ProgramFile } from "../common/processor.ts";
import defer * as debugging from "./debug-core.ts";
import { isAssembly, loadConfig, loadImage } from "./image.ts";
import defer * as transpiling from "./transpile.ts";

/** A model of DOJA is a machine of its own, since instructions overlap. */
type TimingModel = (bytes: Uint8Array, options: MachineOptions, settings: TimingSettings) => timed.TimedMachine;

const TIMING_MODELS: TimingModels<TimingModel> = { own: (...args) => new timed.TimedMachine(...args), named: {} };

export function loadProgram(file: ProgramFile, job: Job): Program {
  const timingModel = chooseTimingModel("doja", TIMING_MODELS, job);
  const loaded = loadConfig(job);
  const config = { ...loaded, machine: withHeap(loaded.machine, job.heapBytes) };
  const build = () => {
    const { image, debug } = transpiling.buildImage([file.input], job, config);
    return { bytes: writeNax(image, file.path), image, debug };
  };
  const { bytes, image, debug } = needsBuilding(file) ? build() : loadImage(file, job, true);
  const options = { ...platformOptions(file.path, job), config, image, debug, engine: job.engine };
  return {
    start(environment) {
      const starts = () => image.methodMetaTable.map(({ address }) => address);
      const profiler = job.profile
        ? new Profiler(locateInJava(debug && sourceMapOf(image, debug), starts()))
        : undefined;
      const machineOptions = { ...options, ...environment, profiler };
      const timing = timingModel?.(bytes, machineOptions, job.timingSettings ?? new Map());
      if (profiler && timing) profiler.clock = () => timing.elapsed;
      const simulator = timing ?? new DojaMachine(bytes, machineOptions);
      const finish = () => {
        const report = timing?.report();
        return { statistics: { ...simulator.statistics, ...report?.statistics }, lines: report?.lines };
      };
      const misses = () => missesOf(simulator.processor.platform.devices, debug, job);
      return { simulator, profiler, finish, misses, retiring: () => retirement.retiringDoja(simulator) };
    },
    debug: () => debugging.startDoja(bytes, image, { ...options, isDebugged: job.isForDebugger }),
  };
}

/** An image is one whatever its name. */
function needsBuilding(file: ProgramFile): boolean {
  const { input } = file;
  if (typeof input === "string" && isFolder(input)) return true;
  return !isNax(file.bytes) && (isJavaInput(input) || isAssembly(input));
}
