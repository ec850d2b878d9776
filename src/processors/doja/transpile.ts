// Builds a NAX image from classes and assembly sources.
import { type BuiltImage, buildDoja, MethodFailures } from "../../doja/build.ts";
import type { BackEndContext } from "../../doja/codegen/ir/context.ts";
import defer * as disassembler from "../../doja/dis/disassemble.ts";
import type { DojaConfig } from "../../doja/isa/operation.ts";
import { readLayout, type SectionName, sectionTitle } from "../../doja/nax/format.ts";
import { sourceMapOf } from "../../doja/nax/methods.ts";
import { writeNax } from "../../doja/nax/write-nax.ts";
import { verifiesIr } from "../../host/environment.ts";
import { openJavaInputs } from "../../host/java/java-inputs.ts";
import { openRuntimeLibrary } from "../../host/java/runtime-library.ts";
import type { SourceMap } from "../../java/debug-info/source-map.ts";
import { Diagnostics } from "../../support/diagnostics.ts";
import { codePart, imageFiles } from "../common/java/image-files.ts";
import { type BuildJob, type Input, type Job, sourceOf } from "../common/job-options.ts";
import type { Built } from "../common/processor.ts";
import type { Part } from "../common/size-budget.ts";
import defer * as helping from "./helper.ts";
import { isAssembly, loadConfig } from "./image.ts";

const DEFAULT_LEVEL = 2;
/** A second thread takes a while to start and to warm up, so it gains nothing on fewer methods. */
const MIN_METHODS_FOR_HELPER = 2500;

const mayUseHelper = ({ jobs }: Job, methods: number): boolean =>
  jobs === undefined ? methods >= MIN_METHODS_FOR_HELPER : jobs > 1;

export function buildImage(inputs: readonly Input[], job: Job, config: DojaConfig): BuiltImage {
  const diagnostics = new Diagnostics();
  const sources = inputs.filter(isAssembly).flatMap((input) => diagnostics.attempt(() => sourceOf(input)) ?? []);
  const classes = inputs.filter((input) => !isAssembly(input));
  const request = {
    ...openJavaInputs(classes, job, diagnostics),
    runtime: openRuntimeLibrary(),
    sources,
    level: job.optimization ?? (job.isForDebugger ? 0 : DEFAULT_LEVEL),
    config,
    ir: job.dumpIr || verifiesIr() ? { dump: job.dumpIr, verify: true } : undefined,
    startHelper: (methods: number, settings: BackEndContext) =>
      mayUseHelper(job, methods) ? helping.startCompilerHelper(job.jobs, settings) : undefined,
  };
  try {
    const built = job.compiling((progress) => buildDoja({ ...request, progress }));
    job.warn(built.warnings ?? []);
    return built;
  } catch (error) {
    if (error instanceof MethodFailures) job.reportFailedBuild?.(error.statistics);
    throw error;
  }
}

export const transpileDoja = (inputs: readonly Input[], job: BuildJob): Built =>
  imageFiles("nax", job, () => {
    const config = loadConfig(job);
    const built = buildImage(inputs, job, config);
    const { image, debug } = built;
    const bytes = writeNax(image, job.output);
    const parts = () =>
      Object.entries(readLayout(bytes, job.output).sections).flatMap(([name, { size }]): Part[] =>
        name === "code" && debug ? codeParts(sourceMapOf(image, debug)) : [[sectionTitle(name as SectionName), size]],
      );
    const assembly = () =>
      disassembler.disassemble(image, debug, config).map(({ path, text }) => ({ path, contents: text }));
    return { ...built, bytes, parts, assembly };
  });

const codeParts = ({ debug, code: { starts, end } }: SourceMap): Part[] =>
  debug.methods.map(({ className }, index) => codePart(className, (starts[index + 1] ?? end) - starts[index]));
