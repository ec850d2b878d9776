// The package's entry point. Whatever it exports is promised to users, and its signatures name only public types.
import { assembleSource, linkObjects } from "./assembling.ts";
import { diagnosticsOf, plainDiagnostic } from "./diagnostics.ts";
import { disassembleProgram, verifyFile } from "./reading.ts";
import { runProgram } from "./running.ts";
import { listTargets } from "./targets.ts";
import { transpileClasses } from "./transpiling.ts";
import type {
  AssembleOptions,
  AssembleResult,
  Diagnostic,
  DisassembleResult,
  Input,
  LinkOptions,
  LinkResult,
  ProgramOptions,
  RunOptions,
  RunResult,
  Target,
  TranspileOptions,
  TranspileResult,
} from "./types.ts";

export type * from "./types.ts";

/** Bad input or bad options. The message is what the command line would print. */
export class IsaforgeError extends Error {
  override readonly name: string = "IsaforgeError";

  constructor(
    message: string,
    readonly diagnostics: readonly Diagnostic[],
  ) {
    super(message);
  }
}

/** Assembles one source of a described processor to an object. */
export function assemble(source: Input, options: AssembleOptions): AssembleResult {
  return withPublicErrors(() => assembleSource(source, options));
}

/** Links objects to an executable or a memory file. */
export function link(objects: readonly Input[], options: LinkOptions = {}): LinkResult {
  return withPublicErrors(() => linkObjects(objects, options));
}

/** Turns class files, folders, jars and `.doja` sources into an image. */
export function transpile(inputs: readonly Input[], options: TranspileOptions = {}): TranspileResult {
  return withPublicErrors(() => transpileClasses(inputs, options));
}

/** Runs an image, an executable, an object, a memory file or a described processor's source. */
export function run(program: Input, options: RunOptions = {}): RunResult {
  return withPublicErrors(() => runProgram(program, options));
}

/** Gives the code of an image, an executable, an object or a memory file as text. */
export function disassemble(program: Input, options: ProgramOptions = {}): DisassembleResult {
  return withPublicErrors(() => disassembleProgram(program, options));
}

/** Checks a Java image or a `.isa` file. It is sound if none of the diagnostics is an error. */
export function verify(file: Input, options: Pick<ProgramOptions, "config"> = {}): Diagnostic[] {
  return withPublicErrors(() => verifyFile(file, options));
}

/** The built-in processors that the library serves. */
export function targets(): Target[] {
  return listTargets();
}

function withPublicErrors<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const diagnostics = diagnosticsOf(error);
    if (!diagnostics) throw error;
    throw new IsaforgeError((error as Error).message, diagnostics.map(plainDiagnostic));
  }
}
