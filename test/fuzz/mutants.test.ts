// Any input ends in success or a diagnostic. docs/internals/testing.md says how to run this at length.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import { javac } from "../support/jdk.ts";
import { Fuzzer, type Trial } from "./fuzzer.ts";

const isLong = process.env.FUZZ_COUNT !== undefined;
const seeds = Number(process.env.FUZZ_COUNT ?? 1);
const firstSeed = Number(process.env.RANDOM_SEED ?? 1);

/** One mutant goes through several commands. */
const MAX_SECONDS = isLong ? 8 : Number.POSITIVE_INFINITY;
const QUICK_READERS = ["class files", "ELF objects", "layouts", "jimg images"];
const JAVA_SAMPLES = ["test/fuzz/Plain.java", "test/fuzz/Rich.java", "samples/safa/Classics.java"];

const classes = await javac(JAVA_SAMPLES.map((path) => join(projectRoot, path)));
const fuzzer = await Fuzzer.open({ classes, scratch: temporaryFolder() }, MAX_SECONDS);
afterAll(() => fuzzer.stop());

/** Saves the mutant, and says how to repeat it. */
function report(name: string, mutantsPerSeed: number, { mutant, cause }: Trial): string {
  const path = join("out/fuzz", `${name.replaceAll(" ", "-")}-${mutant.number}`);
  mkdirSync(join(projectRoot, "out/fuzz"), { recursive: true });
  writeFileSync(join(projectRoot, path), mutant.bytes);
  const seed = Math.floor(mutant.number / mutantsPerSeed);
  const command = `RANDOM_SEED=${seed} FUZZ_COUNT=1 npx vitest run test/fuzz/mutants -t '^${name}$'`;
  return `${path}, a mutant of ${mutant.sample}\n${command}\n${cause}`;
}

for (const [reader, { name, mutants }] of (await fuzzer.readers()).entries()) {
  const tags = QUICK_READERS.includes(name) ? [] : ["slow"];
  test(name, isLong ? { tags, timeout: 0 } : { tags }, async () => {
    const counts = { accepted: 0, refused: 0, failed: 0 };
    const failuresByPlace = new Map<unknown, Trial>();
    await fuzzer.run({ reader, first: firstSeed * mutants, end: (firstSeed + seeds) * mutants }, (trial) => {
      counts[trial.outcome]++;
      if (trial.cause) failuresByPlace.set(/^ +at .*/m.exec(trial.cause)?.[0] ?? trial, trial);
    });
    if (isLong) console.log(name, counts);
    const reports = [...failuresByPlace.values()].map((trial) => report(name, mutants, trial));
    if (counts.failed > 0) expect.fail(reports.join("\n\n"));
    expect(counts.accepted).toBeGreaterThan(0);
    expect(counts.refused).toBeGreaterThan(0);
  });
}
