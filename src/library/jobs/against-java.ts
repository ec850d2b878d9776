// Runs a program on our machine and on the JVM, and compares the two.
import { STANDARD_INPUT } from "../../host/files.ts";
import { openJavaInputs } from "../../host/java/java-inputs.ts";
import { type JvmProgram, MAX_OUTPUT_BYTES, runOnJvm } from "../../host/java/jvm.ts";
import { delimiter } from "../../host/paths.ts";
import { guestHost, inputFrom } from "../../host/terminal.ts";
import { chooseMainClass, missingMainClass } from "../../java/program/entry-point.ts";
import type { MachineHost } from "../../machine/host.ts";
import type { RunResult } from "../../machine/result.ts";
import { isJavaInput } from "../../processors/common/java/declarations.ts";
import type { Input, Job } from "../../processors/common/job-options.ts";
import type { Machine } from "../../processors/common/processor.ts";
import { openProgram, refuseForeignOptions } from "../../processors/registry.ts";
import { once } from "../../support/maps.ts";
import { UsageError } from "../../support/usage-error.ts";
import { CapturedOutput, TooMuchOutput } from "../checks/captured-output.ts";
import { endingOf, type Failure, failure, judgeEnding } from "../checks/ending.ts";
import { missWarnings } from "../checks/misses.ts";
import { firstDifference } from "../checks/output-difference.ts";

const DEFAULT_SECONDS = 60;
const DEFAULT_STEPS = 1e10;
const SLICE_MILLISECONDS = 50;
const SHOWN_ERROR_LINES = 3;
const SHOWN_ERROR_BYTES = 600;

/** `readStdin` gives the program's whole input, which must end within so many seconds. */
export function compareWithJava(given: Input, job: Job, readStdin: (seconds: number) => Uint8Array): Failure[] {
  const { timeout: seconds = DEFAULT_SECONDS, maxSteps = DEFAULT_STEPS, args = [] } = job;
  const { processor, file } = openProgram(given, job);
  const { path: place } = file;
  refuseForeignOptions(processor, job);
  if (!isJavaInput(given)) processor.verify(file, job); // Classes are checked as they are built.
  const jvmProgram = programForJvm(given, job);

  // Standard input is read only if the program asks for it, since a build step's may never end.
  let input: Uint8Array | undefined;
  const reader = once(() => {
    input = readStdin(seconds);
    return inputFrom(input);
  });
  const [output, errors] = [new CapturedOutput(MAX_OUTPUT_BYTES), new CapturedOutput(MAX_OUTPUT_BYTES)];
  const host: MachineHost = {
    ...guestHost,
    writeOutput: output.write,
    writeError: errors.write,
    readInput: () => reader().readInput(),
    availableInput: () => reader().availableInput(),
  };
  const { simulator, misses } = processor.load(file, job).start({ host });
  const ours = runWithin(simulator, maxSteps, seconds);
  if (typeof ours !== "string" && ours.kind === "fault") return judgeEnding(ours, simulator.instructions, place);
  const theirs = runOnJvm(jvmProgram, { args, input, seconds, jdk: job.jdk });

  const ending = typeof ours === "string" ? "limit" : endingOf(ours);
  const notes = [...errorNotes("java", theirs.errors), ...errorNotes("the image", errors.bytes)];
  const differ = (message: string, details?: string[]) => {
    const missed = missWarnings(misses?.() ?? [], place, true).map((warning) => ({ message: warning.message }));
    return failure("difference", { place, message, details, notes: [...notes, ...missed] });
  };
  const found = firstDifference(
    { name: "java", bytes: theirs.output, isUnfinished: typeof theirs.ending === "string" },
    { name: "image", bytes: output.bytes, isUnfinished: ending === "limit" },
  );
  if (found)
    return differ(`the output differs from java's at line ${found.line}, column ${found.column}`, found.details);

  const limits = {
    time: `${seconds} s; see ${job.nameOf("timeout")}`,
    output: `${MAX_OUTPUT_BYTES >> 20} MiB of output`,
  };
  const stopped = (who: string, limit: keyof typeof limits) =>
    failure("limit", { place, message: `${who} was stopped at the limit of ${limits[limit]}` });
  if (typeof ours === "string") return stopped("the image", ours);
  if (ending === "limit") return judgeEnding(ours, simulator.instructions, place);
  if (typeof theirs.ending === "string") return stopped("java", theirs.ending);
  if (ending !== theirs.ending) return differ(`the image exited with status ${ending}, but java with ${theirs.ending}`);
  return [];
}

function programForJvm(input: Input, job: Job): JvmProgram {
  const isImage = !isJavaInput(input);
  if (!isImage && (input === STANDARD_INPUT || typeof input !== "string")) {
    throw new UsageError(`java cannot take its classes from ${input === STANDARD_INPUT ? "standard input" : "memory"}`);
  }
  const { classes, classPath } = openJavaInputs(isImage ? [] : [input], job);
  const sources = [...classes, ...classPath];
  if (sources.length === 0)
    throw new UsageError(`java needs the classes of this image; name them with ${job.nameOf("classPath")}`);
  const mainClass = chooseMainClass(job.mainClass, sources.slice(0, 1));
  if (!sources.some((source) => source.load(mainClass))) throw missingMainClass(mainClass, sources);
  // A single class file is found through the folder that holds its package.
  const entries = sources.map((source) => source.path).filter((entry) => !entry.endsWith(".class"));
  return { classPath: entries.join(delimiter), mainClass };
}

/** Slices grow while they are quick, so the clock is read seldom, but often enough on a slow machine. */
function runWithin(machine: Machine["simulator"], steps: number, seconds: number): RunResult | "time" | "output" {
  const deadline = Date.now() + 1000 * seconds;
  try {
    for (let slice = 1000; Date.now() < deadline; ) {
      const began = Date.now();
      const result = machine.run(Math.min(slice, steps - machine.instructions));
      if (result.kind !== "limit" || machine.instructions >= steps) return result;
      slice = Date.now() - began < SLICE_MILLISECONDS ? 2 * slice : Math.ceil(slice / 2);
    }
    return "time";
  } catch (error) {
    if (error instanceof TooMuchOutput) return "output";
    throw error;
  }
}

/** Standard error is not compared, but its start often tells why the rest differs. */
function errorNotes(who: string, bytes: Uint8Array) {
  const lines = new TextDecoder().decode(bytes.subarray(0, SHOWN_ERROR_BYTES)).match(/[^\r\n]+/g) ?? [];
  return lines.slice(0, SHOWN_ERROR_LINES).map((line) => ({ message: `${who} said: ${line.trim()}` }));
}
