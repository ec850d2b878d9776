// The package's entry point. Whatever it exports is promised to users, and its signatures name only public types.
import { PROCESSORS } from "../processors/registry.ts";
import { InputError } from "../support/diagnostics.ts";
import { UsageError } from "../support/usage-error.ts";
import { archiveObjects, assembleSource, buildProgram, linkObjects, transpileClasses } from "./building.ts";
import { plainDiagnostic } from "./diagnostics.ts";
import { disassembleProgram, inspectProgram, verifyFile } from "./reading.ts";
import { debugProgram, runProgram } from "./running.ts";
import type * as api from "./types.ts";

export type * from "./types.ts";

/** Bad input or bad options. The message is what the command line would print. */
export class IsaforgeError extends Error {
  override readonly name: string = "IsaforgeError";

  constructor(
    message: string,
    readonly diagnostics: readonly api.Diagnostic[],
  ) {
    super(message);
  }
}

/** Assembles one source of a described processor to an object. */
export function assemble(source: api.Input, options: api.AssembleOptions): api.AssembleResult {
  return withPublicErrors(() => assembleSource(source, options));
}

/** Puts objects into an archive, from which a link takes those that it needs. */
export function archive(objects: readonly api.Input[], options: api.ArchiveOptions = {}): api.BuildResult {
  return withPublicErrors(() => archiveObjects(objects, options));
}

/** Links objects and archives to an executable or a memory file. */
export function link(objects: readonly api.Input[], options: api.LinkOptions = {}): api.LinkResult {
  return withPublicErrors(() => linkObjects(objects, options));
}

/** Assembles the sources of a described processor and links them, with any objects among them, in one step. */
export function build(inputs: readonly api.Input[], options: api.BuildProgramOptions): api.BuildProgramResult {
  return withPublicErrors(() => buildProgram(inputs, options));
}

/** Turns class files, folders, jars and `.doja` sources into an image. */
export function transpile(inputs: readonly api.Input[], options: api.TranspileOptions = {}): api.TranspileResult {
  return withPublicErrors(() => transpileClasses(inputs, options));
}

/** Runs an image, an executable, an object or a memory file; or builds a source or classes, and runs that. */
export function run(program: api.Input, options: api.RunOptions = {}): api.RunResult {
  return withPublicErrors(() => runProgram(program, options));
}

/** Loads whatever `run` takes under the debugger, stopped before its first instruction. */
export function debug(program: api.Input, options: api.MachineOptions = {}): api.DebugSession {
  const session = withPublicErrors(() => debugProgram(program, options));
  return {
    ...session,
    command: (line) => session.command(line).catch(throwPublicError),
    gdb: (bytes) => session.gdb(bytes).catch(throwPublicError),
  };
}

/** Gives the code of an image, an executable, an object or a memory file as text. */
export function disassemble(program: api.Input, options: api.DisassembleOptions = {}): api.DisassembleResult {
  return withPublicErrors(() => disassembleProgram(program, options));
}

/** Gives the header, tables, symbols and sizes of an image, an executable or an object. */
export function inspect(program: api.Input, options: Pick<api.ProgramOptions, "target"> = {}): api.InspectResult {
  return withPublicErrors(() => inspectProgram(program, options));
}

/** Checks a Java image, an ELF file or a `.isa` file. It is sound if none of the diagnostics is an error. */
export function verify(file: api.Input, options: api.VerifyOptions = {}): api.Diagnostic[] {
  return withPublicErrors(() => verifyFile(file, options));
}

/** The built-in processors. */
export function targets(): api.Target[] {
  return PROCESSORS.map(({ name, kind }) => ({ name, kind }));
}

function withPublicErrors<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    return throwPublicError(error);
  }
}

function throwPublicError(error: unknown): never {
  if (error instanceof InputError) throw new IsaforgeError(error.message, error.diagnostics.map(plainDiagnostic));
  if (!(error instanceof UsageError)) throw error;
  throw new IsaforgeError(error.message, [{ severity: "error", message: error.message, notes: [] }]);
}
