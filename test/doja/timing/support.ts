import { defaultConfig } from "../../../src/doja/isa/config.ts";
import { TimingModel } from "../../../src/doja/timing/model.ts";
import { applySettings } from "../../../src/doja/timing/settings.ts";
import { TimedMachine } from "../../../src/doja/timing/timed-machine.ts";

const asGiven = (settings) => new Map(Object.entries(settings).map(([name, value]) => [name, String(value)]));

export function modelWith(settings = {}, config = defaultConfig) {
  return new TimingModel(config, applySettings(asGiven(settings), config.timing));
}

export function runTimed(bytes, options, settings = {}) {
  let output = "";
  const write = (written) => {
    output += String.fromCharCode(...written);
  };
  const host = { writeOutput: write, writeError: write, readInput: () => -1, wallMillis: () => 0n };
  const machine = new TimedMachine(bytes, { path: "a.nax", args: [], host, ...options }, asGiven(settings));
  const result = machine.run(10_000_000);
  const { cycles, timing } = machine.report().statistics;
  return { result, output, cycles, timing, instructions: machine.instructions };
}
