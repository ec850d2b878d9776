// Times whole processes. Rivals take turns, so that a slow spell of the machine falls on all of them.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const isaforge = (...args) => [process.execPath, join(root, "bin/isaforge.js"), ...args];
export const RV32IM = join(root, "samples/isa/rv32im.isa");

/** A reason to stop that needs no stack trace. */
export class BenchError extends Error {}

function spawn([command, ...args], folder) {
  const outcome = spawnSync(command, args, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 });
  if (outcome.error) throw new BenchError(`cannot run ${command}: ${outcome.error.message}`);
  return outcome;
}

/** For the steps that are not timed. Gives what the command wrote to a stream. */
export function prepare(command, folder, stream = "stdout") {
  const outcome = spawn(command, folder);
  if (outcome.status !== 0) throw new BenchError(`${command.join(" ")} failed:\n${outcome.stderr}`);
  return outcome[stream];
}

function timeOnce(command, folder) {
  const report = join(folder, "time.txt");
  const start = performance.now();
  const { status, stdout, stderr } = spawn(["time", "-q", "-o", report, "-f", "%M", ...command], folder);
  const seconds = (performance.now() - start) / 1000;
  return { seconds, megabytes: Number(readFileSync(report, "utf8")) / 1024, result: { status, stdout }, stderr };
}

/** The time that a command spends computing, which other work on the machine disturbs less than its wall time. */
export function processorSeconds(command, folder) {
  const report = join(folder, "time.txt");
  prepare(["time", "-o", report, "-f", "%U", ...command], folder);
  return Number(readFileSync(report, "utf8"));
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/**
 * Gives the median `seconds` and peak `megabytes` of each command. With `sameResult`, all must print and return the
 * same, with `status` if that is given; without it, all must succeed.
 */
export function race(commands, { folder, runs, sameResult = false, status }) {
  const rounds = Array.from({ length: runs }, () => commands.map((command) => timeOnce(command, folder)));
  const first = rounds[0][0];
  const expected = sameResult ? { ...first.result, status: status ?? first.result.status } : { status: 0 };
  return commands.map((command, index) => {
    const samples = rounds.map((round) => round[index]);
    const odd = samples.find(({ result }) => Object.keys(expected).some((key) => result[key] !== expected[key]));
    if (odd) {
      const difference = `gave ${JSON.stringify(odd.result)}, not ${JSON.stringify(expected)}`;
      const messages = [...new Set([first.stderr, odd.stderr])].join("");
      throw new BenchError(`${command.join(" ")} ${difference}\n${messages}`);
    }
    return {
      seconds: median(samples.map(({ seconds }) => seconds)),
      megabytes: median(samples.map(({ megabytes }) => megabytes)),
    };
  });
}
