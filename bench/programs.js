// Which programs a suite runs, and for how long.
import { readdirSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { BenchError, processorSeconds } from "./measure.js";

/** Each as a part of a long run. A tiny run is always one round. */
export const LENGTHS = { long: 1, short: 1 / 4, tiny: 0 };
const LONG_RUN_SECONDS = 2.5;
/** A shorter trial is too noisy to scale up. */
const TRIAL_SECONDS = 0.3;

export const roundsFor = (length, longRounds) => Math.max(1, Math.round(longRounds * LENGTHS[length]));

/** Finds the rounds for a run of `length`. `peerCommand` builds a driver with so many, and gives its command. */
export function calibrate(peerCommand, { length, folder }) {
  if (length === "tiny") return 1;
  const startUp = processorSeconds(peerCommand(1), folder);
  for (let rounds = 16; ; ) {
    const seconds = processorSeconds(peerCommand(rounds), folder) - startUp;
    if (seconds >= TRIAL_SECONDS) return roundsFor(length, (rounds * LONG_RUN_SECONDS) / seconds);
    rounds = Math.ceil((rounds * 1.5 * TRIAL_SECONDS) / Math.max(seconds, 0.02));
  }
}

const isChosen = (name, { only }) => only === undefined || only.includes(name);

/** The entries of `drivers` that the options ask for. */
export const chosenDrivers = (drivers, options) =>
  Object.entries(drivers).filter(([name]) => options.drivers && isChosen(name, options));

/** The user's files with this extension, each as its name and its path. */
export function chosenFiles(extension, options) {
  const paths = (options.programs ?? []).flatMap((folder) => {
    const files = readdirSync(folder).filter((file) => extname(file) === extension);
    if (files.length === 0) throw new BenchError(`${folder} has no ${extension} file`);
    return files.sort().map((file) => join(folder, file));
  });
  return paths.map((path) => [basename(path, extension), path]).filter(([name]) => isChosen(name, options));
}
