import { delimiter, join } from "node:path";
import { expect } from "vitest";
import { isaforge } from "../support/cli.ts";
import { temporaryFolder } from "../support/files.ts";
import { java } from "../support/jdk.ts";
import { type Outcome, succeed } from "../support/process.ts";

export interface Program {
  readonly main: string;
  /** Class folders and jars. */
  readonly inputs: readonly string[];
  /** Jars for the class path. What they alone lack may give warnings. */
  readonly libraries?: readonly string[];
  readonly javaFlags?: readonly string[];
}

/** One way to get a program onto a simulator. */
export interface Build {
  readonly name: string;
  readonly transpileFlags: readonly string[];
  readonly runFlags: readonly string[];
}

const targets = ["doja"];
const levels = ["-O0", "-O1", "-O2", "-O3"];

export const builds: readonly Build[] = targets.flatMap((target) =>
  levels.map((level) => ({ name: `${target} ${level}`, transpileFlags: ["-t", target, level], runFlags: [] })),
);

export const defaultBuild: Build = { name: "doja -O2", transpileFlags: [], runFlags: [] };

// A miscompiled loop should fail its test, not hold it until the timeout.
const maxSteps = 1_000_000_000;

const oracleRuns = new Map<string, Promise<Outcome>>();

/** What `java` does with a program. It runs once, however many builds ask. */
function runOnJava({ main, inputs, libraries = [], javaFlags = [] }: Program): Promise<Outcome> {
  const args = [...javaFlags, "-cp", [...inputs, ...libraries].join(delimiter), main];
  const outcome = oracleRuns.get(args.join()) ?? java(args);
  oracleRuns.set(args.join(), outcome);
  return outcome;
}

async function runOnSimulator({ main, inputs, libraries }: Program, build: Build): Promise<Outcome> {
  const image = join(temporaryFolder(), `${main}.image`);
  const classPath = libraries ? ["--classpath", libraries.join(delimiter)] : [];
  const { stderr } = await succeed(
    isaforge(["transpile", ...inputs, ...classPath, "-m", main, ...build.transpileFlags, "-o", image]),
  );
  if (!libraries) expect(stderr, "transpiling gives warnings").toBe("");
  return isaforge(["run", image, "--max-steps", String(maxSteps), ...build.runFlags]);
}

/** Compares both output streams and the exit status. `original` stands in where `java` cannot load `program`. */
export async function expectSameAsJava(program: Program, build: Build, original = program): Promise<void> {
  const expected = await runOnJava(original);
  expect(expected.stdout, `the program prints nothing on java\n${expected.stderr}`).not.toBe("");
  expect(await runOnSimulator(program, build)).toEqual(expected);
}
