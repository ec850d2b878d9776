// From class files to the tables of an AXT image.
import type { ClassSource } from "../java/classpath/class-source.ts";
import { findDropped } from "../java/debug-info/dropped.ts";
import { analyzeProgram, type ProgramAnalysis, type ProgramSources } from "../java/program/analysis/analyze-program.ts";
import { type BuildStatistics, summarize } from "../java/program/image/statistics.ts";
import { analyzeWithBootClasses } from "./amidar/boot-classes.ts";
import { type LinkedProgram, linkProgram } from "./link/link-program.ts";
import { OUR_RUNTIME, stackWalking } from "./link/runtime-library.ts";

interface BytecodeBuild extends Omit<ProgramSources, "assembly"> {
  /** A class library that takes the place of ours and the JDK's. */
  readonly bootClassPath?: readonly ClassSource[];
}

export interface BuiltProgram extends LinkedProgram, Omit<ProgramAnalysis, "program"> {
  readonly statistics: BuildStatistics;
}

export function buildBytecode(build: BytecodeBuild): BuiltProgram {
  const { library, closed } = build.bootClassPath
    ? analyzeWithBootClasses(build, build.bootClassPath)
    : analyzeWithRuntime(build);
  const linked = linkProgram(closed.program, library, build.progress);
  const debug = { dropped: findDropped(closed.program), ...linked.debug };
  return { ...closed, ...linked, debug, statistics: summarize(linked.reports, build.inputs) };
}

function analyzeWithRuntime(build: BytecodeBuild) {
  const roots = [OUR_RUNTIME.start, OUR_RUNTIME.fault ?? []].flat();
  const closed = analyzeProgram({ ...build, assembly: stackWalking(), routineFor: () => undefined }, roots);
  return { library: OUR_RUNTIME, closed };
}
