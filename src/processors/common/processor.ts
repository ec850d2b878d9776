// The one interface behind which every processor stands. The jobs of src/library know processors only through it.
//
// A processor's value is loaded by every command, so it holds only facts. Its functions forward to modules that are
// imported with `import defer`, and so load when first used.
import type { DebuggeeFactory, GuestEnvironment } from "../../debug/debuggee.ts";
import type { NamedBytes, OutputFile } from "../../host/files.ts";
import type { Miss } from "../../java/machine/simulator/misses.ts";
import type { Profiler } from "../../machine/profile/profiler.ts";
import type { RunResult } from "../../machine/result.ts";
import type { RetiringMachine } from "../../machine/retirement/model.ts";
import type { BuildJob, Companion, Input, Job, OptionName } from "./job-options.ts";

export interface Processor {
  /** What `-t` calls it. */
  readonly name: string;
  /** Only for listing: no job depends on it. */
  readonly kind: "described" | "java";
  summary(): string;

  /** The name of its own file format, which is also the extension of its files. */
  readonly format: string;
  /** Such a file, in a message: "a NAX image". */
  readonly fileTitle: string;
  /** True if the bytes start as its files do. */
  recognises(bytes: Uint8Array): boolean;
  /** True for an input that it takes, besides its own files, when nothing else names a processor. */
  claims?(input: Input): boolean;

  /** An option that any processor lists here is refused for those that do not. */
  readonly options: readonly OptionName[];
  /** Replaces that list when it transpiles. */
  readonly transpileOptions?: readonly OptionName[];
  /** The most files that a program may have open, if not the default. */
  readonly maxOpenFiles?: number;
  /** Its programs may use absolute file names, which start at the granted folder. */
  readonly hasAbsoluteNames?: boolean;

  /** Makes an object from one source. */
  assemble?(source: Input, job: BuildJob): Built;
  /** Assembles and links. Without it, `transpile` serves. */
  build?(inputs: readonly Input[], job: BuildJob): Built;
  transpile?(inputs: readonly Input[], job: BuildJob): Built;
  /** Reads a program, or builds it if the file is a source. */
  load(file: ProgramFile, job: Job): Program;
  /** Throws an `InputError` with all that is wrong. */
  verify(file: ProgramFile, job: Job): void;
  disassemble(file: ProgramFile, job: Job): string;
  inspect(file: ProgramFile, job: Job): Inspection;
}

/** `bytes` is read once, when first used. For a folder, that is an error. */
export interface ProgramFile extends NamedBytes {
  readonly input: Input;
}

export interface Built {
  readonly output: OutputFile;
  /** A memory file holds one memory. These are the files of any others. */
  readonly otherMemories?: readonly OutputFile[];
  readonly companions?: Partial<Record<Companion, OutputFile>>;
  /** The image as text. The paths are relative to a folder of the caller's choice. */
  readonly assembly?: readonly OutputFile[];
  readonly listing?: string;
  readonly map?: () => string;
  readonly statistics?: object;
}

export interface Inspection {
  readonly data: unknown;
  readonly text: string;
}

export interface Program {
  /** Makes a machine with the job's timing model and profiler, if it asks for them. */
  start(environment: GuestEnvironment): Machine;
  /** Gives what makes machines for the debugger. */
  debug(): DebuggeeFactory;
}

export interface Machine {
  readonly simulator: {
    readonly instructions: number;
    run(maxSteps: number, trace?: (line: string) => void): RunResult;
  };
  /** The same simulator, to be run an instruction at a time for a retirement trace. */
  retiring(): RetiringMachine;
  readonly profiler?: Profiler;
  /** What the program has looked for by reflection, and its image lacks. */
  misses?(): readonly Miss[];
  /** Called after the run. Gives further statistics, and a report for people. */
  finish?(): { readonly statistics?: object; readonly lines?: readonly string[] };
}
