// The options of all jobs, in one vocabulary. The command line and the library each translate theirs into it.
import type { DwarfVersion } from "../../elf/dwarf/lines.ts";
import { fileExists, type NamedBytes, readInput } from "../../host/files.ts";
import type { ClassOptions } from "../../host/java/java-inputs.ts";
import type { Log } from "../../host/line-log.ts";
import type { Progress } from "../../java/program/analysis/analyze-program.ts";
import type { OptimizationLevel } from "../../java/ssa/optimize.ts";
import type { TimingOptions } from "../../machine/timing/model.ts";
import type { InterruptRequest } from "../../sim/devices/interrupt-lines.ts";
import type { Diagnostic } from "../../support/diagnostics.ts";
import type { IrOptions } from "../../support/passes.ts";
import { decodeSource, type Source } from "../../support/source.ts";

/** The files that may lie beside an image. */
export type Companion = "debug" | "methodNames";

/** The path of a file or folder, or a file in memory with its companions. */
export type Input = string | (NamedBytes & Partial<Record<Companion, Uint8Array>>);

export const pathOf = (input: Input): string => (typeof input === "string" ? input : input.path);

export const bytesOf = (input: Input): Uint8Array => (typeof input === "string" ? readInput(input) : input.bytes);

export const namedBytesOf = (input: Input): NamedBytes => ({ path: pathOf(input), bytes: bytesOf(input) });

export const sourceOf = (input: Input): Source => decodeSource(pathOf(input), bytesOf(input));

/** `path` is where the companion lies if the image is on disk. */
export function companionOf(image: Input, companion: Companion, path: string): Uint8Array | undefined {
  if (typeof image !== "string") return image[companion];
  return fileExists(path) ? readInput(path) : undefined;
}

/** Asks for a further result. The command line gives the path that it will write it to. */
type Request = boolean | string;

/** A guest's exit status, or another way to end. */
export type Ending = number | "limit" | "fault";

/** docs/reference/library.md gives their meanings. */
export interface Options extends ClassOptions, TimingOptions {
  readonly target?: Input;
  readonly config?: Input;

  // Assembling and linking.
  readonly includeFolders?: readonly string[];
  readonly defines?: ReadonlyMap<string, string>;
  readonly listing?: Request;
  readonly shortest?: boolean;
  readonly dwarf?: boolean;
  readonly dwarfVersion?: DwarfVersion;
  readonly entry?: string;
  readonly base?: bigint;
  readonly layout?: Input;
  /** A string is a name to look for in `libraryFolders`, or a path. */
  readonly libraries?: readonly Input[];
  readonly libraryFolders?: readonly string[];
  readonly gcSections?: boolean;
  readonly keepSymbols?: readonly string[];
  readonly map?: Request;
  readonly inputWordBits?: number;

  // Transpiling.
  readonly optimization?: OptimizationLevel;
  readonly why?: string;
  readonly assembly?: Request;
  readonly statistics?: Request;
  readonly dumpIr?: IrOptions["dump"];
  readonly jobs?: number;

  // The output of a build.
  readonly format?: string;
  readonly wordBits?: number;
  readonly laneBits?: number;
  readonly splitBanks?: boolean;
  readonly fill?: bigint;
  readonly imageStart?: bigint;
  readonly maxSize?: number;

  // Disassembling.
  readonly view?: "text" | "svg" | "html";
  readonly method?: string;
  readonly pseudo?: boolean;

  // Running.
  readonly args?: readonly string[];
  readonly folder?: string;
  readonly workingFolder?: string;
  readonly engine?: "jit" | "interp";
  readonly maxSteps?: number;
  readonly interrupts?: readonly InterruptRequest[];
  readonly heapBytes?: number;
  readonly collectAlways?: boolean;
  readonly seed?: number;
  readonly learn?: boolean;
  readonly asBuilt?: boolean;
  readonly profile?: boolean;
  readonly trace?: Log;
  readonly retireTrace?: Log;
  readonly sourcePath?: readonly string[];
  /** Set by the debugger. A program that has to be built is then not optimised, unless the job says so. */
  readonly isForDebugger?: boolean;

  // Checking a run.
  readonly compareTrace?: Input;
  readonly expect?: Input;
  readonly expectStatus?: Ending;
  readonly againstJava?: boolean;
  readonly timeout?: number;
}

export type OptionName = keyof Options;

/** An option that is false has not been given. */
export const isGiven = (options: Options, name: OptionName): boolean => (options[name] ?? false) !== false;

/** How a job speaks to whoever asked for it. */
export interface Caller {
  /** The option as the user writes it: a flag, or the name of a field. */
  nameOf(option: OptionName): string;
  /** May throw, to make warnings errors. So a job calls it before it has any effect. */
  warn(warnings: readonly Diagnostic[]): void;
  /** Runs a long compilation, and may show its progress. */
  compiling<Result>(work: (progress: Progress) => Result): Result;
  /** Takes the answer to `why`. It is not part of the result, so that it arrives even if the image is too large. */
  explain?(lines: readonly string[]): void;
  /** Takes the statistics of a build in which some methods failed. */
  reportFailedBuild?(statistics: object): void;
}

export type Job = Options & Caller;

export type BuildJob = Job & { readonly output: string };
