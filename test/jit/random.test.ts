// Random programs on both engines, for every target. Whenever one ends, and now and then before, both machines are
// sent to the same random place with the same random registers.
import { basename } from "node:path";
import { describe, expect, test } from "vitest";
import { smallConfig } from "../doja/machine/harness.ts";
import { targetNamed } from "../support/isa.ts";
import { ALL_TARGETS, EVERYTHING } from "../targets/round-trip.ts";
import { FRAME_WORDS, HANDLE_SLOTS, POOL, randomDoja } from "./random-doja.ts";
import { lowerWorkLimit, RandomProgram } from "./random-isa.ts";
import { bothDoja, bothIsa, diceOf, resumeAt, seedsOf } from "./support.ts";

const QUICK_TARGETS = ["srm", "isa34"];
const STOPS = 40;
/** A program that keeps faulting is started more often. */
const LEAST_INSTRUCTIONS = 3000;
const MAX_STOPS = 600;

function testSeeds(seeds, compare) {
  const totals = { instructions: 0, compiled: 0 };
  test.each(seeds)("seed %i", (seed) => {
    const { machine } = compare(seed, diceOf(seed)).compiled;
    totals.instructions += machine.instructions;
    totals.compiled += machine.compiledInstructions;
  });
  test("much of that ran as compiled code", () => {
    expect(totals.compiled).toBeGreaterThan(Math.max(totals.instructions / 4, 200 * seeds.length));
  });
}

const drawSteps = (dice) => 1 + dice.below(dice.pick([10, 300, 1000]));

const targets = ALL_TARGETS.filter((target) => target !== EVERYTHING);

for (const target of targets) {
  describe(basename(target), { tags: QUICK_TARGETS.includes(target) ? [] : ["slow"] }, () => testTarget(target));
}

function testTarget(target) {
  testSeeds(seedsOf(2), (seed, dice) => {
    const { isa } = targetNamed(target);
    const program = new RandomProgram(isa, dice);
    const drawLine = () => ({ step: dice.below(500), line: dice.below(4), every: 50 + dice.below(900) });
    const options = { hotAfter: [3, 2, 0, 1][seed % 4], interrupts: [drawLine(), drawLine()], input: "some input" };
    const both = bothIsa(isa, program.executable, options);
    let result = both.run(0);
    both.each(lowerWorkLimit);
    let stalls = 0;
    const isShort = () => both.compiled.machine.instructions < LEAST_INSTRUCTIONS;
    for (let stop = 0; stop < STOPS || (stop < MAX_STOPS && isShort()); stop++) {
      if (stop === 0 || result.kind !== "limit" || dice.oneIn(2)) {
        const address = dice.pick(program.starts);
        both.each((machine) => resumeAt(machine, address));
        both.each(program.drawRegisters(30));
      }
      const before = both.compiled.machine.instructions;
      result = both.run(drawSteps(dice));
      stalls = both.compiled.machine.instructions === before ? stalls + 1 : 0;
      if (stalls === 3) both.each((machine) => program.reload(machine));
    }
    return both;
  });
}

describe("doja", () => {
  const config = { ...smallConfig, machine: { stackWords: 200, threads: 3, heapBytes: 3000, handles: 80 } };

  function restart(machine, position, slots) {
    const { context, platform, tiers } = machine.processor;
    const { stack } = context;
    machine.result = platform.devices.exitStatus = undefined;
    platform.guard.on = true;
    context.transfers.dropAll();
    context.position = position;
    tiers.hotness[position]++;
    Object.assign(stack, { framePointer: 0, stackPointer: FRAME_WORDS });
    for (const [slot, value] of Object.entries(slots)) stack.set(Number(slot), value, 0);
  }

  testSeeds(seedsOf(8), (seed, dice) => {
    const { boot, callee, restarts } = randomDoja(dice);
    const both = bothDoja(boot, { callee, pool: POOL, config, hotAfter: [1, 2, 3, 12][seed % 4] });
    let result = both.run(2);
    for (let stop = 0; stop < STOPS; stop++) {
      if (stop === 0 || result.kind !== "limit" || dice.oneIn(2)) {
        const words = Array.from({ length: 10 }, () => (dice.oneIn(2) ? dice.pick(POOL) : dice.below(2 ** 32) | 0));
        const position = dice.pick(restarts);
        both.each((machine) => restart(machine, position, { ...words, ...HANDLE_SLOTS }));
      }
      result = both.run(drawSteps(dice));
    }
    return both;
  });
});
