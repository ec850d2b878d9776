// Races one of our simulators against its peers, and prints the table.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BenchError, isaforge, race } from "./measure.js";
import { cost, geometricMean, ratio, row, table } from "./report.js";

function measure({ rounds, peerCommands, runArguments }, options) {
  const ours = isaforge("run", "--stats", "stats.json", ...runArguments);
  // A driver must succeed. A user's program may end with any status, if all simulators give the same.
  const status = rounds === undefined ? undefined : 0;
  const costs = race([...peerCommands, ours], { ...options, sameResult: true, status });
  const { instructions } = JSON.parse(readFileSync(join(options.folder, "stats.json"), "utf8"));
  const speeds = costs.slice(0, -1).map(({ seconds }) => seconds / costs.at(-1).seconds);
  return { costs, instructions, speeds };
}

function summarise(results, peers) {
  const speeds = peers.map((_, peer) => results.map((result) => result.speeds[peer]));
  const noCosts = ["", "", ...peers.map(() => "")];
  row("Geometric mean", ...noCosts, "", ...speeds.map((each) => ratio(geometricMean(each))));
  const worst = speeds.map((each) => `${ratio(Math.min(...each))} (${results[each.indexOf(Math.min(...each))].name})`);
  const megabytes = Math.max(...results.map(({ costs }) => costs.at(-1).megabytes));
  row("Worst case", ...noCosts, `${megabytes.toFixed(0)} MB`, ...worst);
}

/**
 * Each program has a `name`, and a `build` that gives its `peerCommands`, our `runArguments` and, for a driver, its
 * `rounds`. One that fails does not stop the others, but a mean without it would mislead, so none is printed.
 */
export function compare(title, peers, programs, options) {
  if (programs.length === 0) throw new BenchError(`no program of ${title} is chosen`);
  const ratios = peers.map((peer) => `Our speed over ${peer}`);
  table(
    `${title}, ${options.length} runs`,
    "Program",
    "Rounds",
    "Million instructions",
    ...peers,
    "isaforge",
    ...ratios,
  );
  const results = [];
  const failures = [];
  for (const { name, build } of programs) {
    try {
      const built = build();
      const { costs, instructions, speeds } = measure(built, options);
      const millions = Math.round(instructions / 1e6).toLocaleString("en");
      row(name, built.rounds?.toLocaleString("en") ?? "", millions, ...costs.map(cost), ...speeds.map(ratio));
      results.push({ name, costs, speeds });
    } catch (error) {
      if (!(error instanceof BenchError)) throw error;
      row(name, "failed");
      failures.push(`${name}: ${error.message}`);
    }
  }
  if (failures.length > 0) throw new BenchError(failures.join("\n"));
  summarise(results, peers);
}
