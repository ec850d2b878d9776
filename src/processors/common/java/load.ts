// What loading an image needs on every Java processor: its debug file, and the options of its machine.
import type { GuestEnvironment } from "../../../debug/debuggee.ts";
import defer * as jdks from "../../../host/java/jdk.ts";
import type { DebugData } from "../../../java/debug-info/debug-data.ts";
import { looksWrittenFor, readDebugFile } from "../../../java/debug-info/debug-file.ts";
import type { Devices } from "../../../java/machine/devices/devices.ts";
import defer * as misses from "../../../java/machine/simulator/misses.ts";
import type { PlatformOptions } from "../../../java/machine/simulator/platform.ts";
import { InputError } from "../../../support/diagnostics.ts";
import { once } from "../../../support/maps.ts";
import { companionOf, type Job } from "../job-options.ts";
import type { ProgramFile } from "../processor.ts";

export const debugPathOf = (imagePath: string): string => `${imagePath}.dbg`;

type Counts = { readonly classes: number; readonly methods: number };

const NO_DATA: DebugData = { classes: [], methods: [] };

/** With `isForRun`, a file that belongs to the image is parsed only if the run comes to need it, which few do. */
export function loadDebugData(image: ProgramFile, counts: Counts, job: Job, isForRun = false): DebugData | undefined {
  const path = debugPathOf(image.path);
  const bytes = orWarn(job, () => companionOf(image.input, "debug", path));
  if (!bytes) return undefined;
  const read = once(() => orWarn(job, () => readDebugFile(bytes, path, image.bytes, counts)));
  if (!isForRun || job.isForDebugger || job.profile || !looksWrittenFor(bytes, image.bytes)) return read();
  return {
    get dropped() {
      return read()?.dropped;
    },
    get classes() {
      return (read() ?? NO_DATA).classes;
    },
    get methods() {
      return (read() ?? NO_DATA).methods;
    },
  };
}

/** An image works without its debug file, so a stale or damaged one is only a warning. */
function orWarn<Result>(job: Job, work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [severity, rest] = ["warning", "; going on without it"] as const;
    job.warn(error.diagnostics.map(({ place, message }) => ({ severity, place, message: message + rest })));
    return undefined;
  }
}

/** What the program has looked for by reflection, and the image lacks. */
export function missesOf({ missed }: Devices, debug: DebugData | undefined, job: Job): misses.Miss[] {
  const lookups = missed.all;
  if (lookups.length === 0) return [];
  const jdk = jdks.jdkFinder(job.jdk);
  return misses.explainMisses(lookups, debug, () => jdk()?.classes);
}

export function platformOptions(path: string, job: Job): Omit<PlatformOptions, keyof GuestEnvironment> {
  return { path, args: job.args ?? [], collectAlways: job.collectAlways, seed: job.seed };
}
