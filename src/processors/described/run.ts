// Loads a described processor's program, assembling and linking it if need be.
import { checkLines } from "../../elf/address-index.ts";
import type { Executable, ObjectFile } from "../../elf/model.ts";
import type { Target } from "../../host/described/descriptions.ts";
import type { NamedBytes } from "../../host/files.ts";
import { Profiler } from "../../machine/profile/profiler.ts";
import { IsaMachine } from "../../sim/machine.ts";
import { locateInExecutable, observeFor } from "../../sim/observe/profile.ts";
import defer * as retirement from "../../sim/observe/retirement.ts";
import { UsageError } from "../../support/usage-error.ts";
import type { Job } from "../common/job-options.ts";
import type { Program } from "../common/processor.ts";
import defer * as building from "./build.ts";
import defer * as debugging from "./debug/debuggee.ts";
import { fromResetVector, withEntry } from "./entry.ts";
import defer * as linking from "./link.ts";
import { readProgram, refuseWordBits } from "./read-program.ts";

export function loadProgram(file: NamedBytes, job: Job): Program {
  const { args = [], engine, interrupts } = job;
  if (args.length > 0) {
    throw new UsageError("only a Java program takes arguments; to run several sources, 'build' them first");
  }
  const { path } = file;
  const { target, program } = readProgram(file, job);
  if (!program) refuseWordBits(job, "a source");
  const { isa } = target;
  const built = executableOf(file, program, target, job);
  const executable = job.entry === undefined ? fromResetVector(built, isa) : built;
  if (job.profile || job.isForDebugger) job.warn(checkLines(executable));
  const options = { path, engine, interrupts };
  return {
    start(environment) {
      const profiler = job.profile ? new Profiler(locateInExecutable(isa, executable)) : undefined;
      const observer = profiler && observeFor(profiler);
      const simulator = new IsaMachine(isa, executable, { ...options, ...environment, observer });
      return { simulator, profiler, retiring: () => retirement.retiringDescribed(simulator, isa) };
    },
    debug: () => debugging.startDescribed(isa, executable, { ...options, isDebugged: job.isForDebugger }),
  };
}

function executableOf(file: NamedBytes, program: Executable | ObjectFile | undefined, target: Target, job: Job) {
  const { path } = file;
  if (!program) return building.assembleAndLink([file], target, job).linked.executable;
  if (!("entry" in program))
    return new linking.Linker(job, program.target.name).link([{ path, object: program }]).executable;
  return withEntry(program, target.info, job, path);
}
