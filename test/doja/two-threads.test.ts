// The output must not depend on which thread runs the back end for a method.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { MessageChannel, Worker } from "node:worker_threads";
import { beforeAll, describe, expect, test } from "vitest";
import { loadBundle } from "../../bin/bundle.js";
import { buildDoja, type DojaBuild } from "../../src/doja/build.ts";
import { defaultConfig } from "../../src/doja/isa/config.ts";
import { type Batch, finishBatch } from "../../src/doja/link/batches.ts";
import { writeNax } from "../../src/doja/nax/write-nax.ts";
import { openJavaInputs } from "../../src/host/java/java-inputs.ts";
import { openRuntimeLibrary } from "../../src/host/java/runtime-library.ts";
import { writeDebugFile } from "../../src/java/debug-info/debug-file.ts";
import { isaforge } from "../support/cli.ts";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import { compileJava } from "../support/jdk.ts";
import { succeed } from "../support/process.ts";

const SOURCE = `
import java.util.*;
public class Main {
  static long weigh(int key, long sum) {
    switch (key) {
      case 1: return sum * 0x123456789L; case 2: return sum + 100000; case 3: return -sum;
      case 4: return sum >> 3; case 5: return sum ^ 77; case 6: return (long) (sum * 1.5); default: return sum / key;
    }
  }
  public static void main(String[] args) {
    Map<String, Long> sums = new TreeMap<>();
    for (int key = 0; key < 8; key++) {
      try { sums.merge("k" + key % 3, weigh(key, 5), Long::sum); } catch (ArithmeticException e) { args = null; }
    }
    System.out.println(sums);
  }
}`;

let classes: string;

beforeAll(async () => {
  classes = await compileJava({ "Main.java": SOURCE });
});

function build(level: DojaBuild["level"], startHelper?: DojaBuild["startHelper"]) {
  const request = { ...openJavaInputs([classes], {}), runtime: openRuntimeLibrary(), sources: [], progress() {} };
  const { image, debug, statistics } = buildDoja({ ...request, level, config: defaultConfig, startHelper });
  const bytes = writeNax(image, "a.nax");
  return { image: Buffer.from(bytes).toString("hex"), debug: writeDebugFile(debug, bytes), statistics };
}

/** A helper in this thread, which sees only copies. `change` decides what becomes of each reply. */
function helperThat(change: (reply: unknown[], number: number) => unknown[] | undefined) {
  const batches: Batch[] = [];
  const start = (_, settings) => {
    const [copied, replies] = [structuredClone(settings), []];
    return {
      send: (batch) => replies.push(change(finishBatch(structuredClone(batch), copied), batches.push(batch))),
      receive: () => replies[0] && structuredClone(replies.shift()),
      close() {},
    };
  };
  return { start, batches };
}

test.each([0, 2, 3] as const)("a helper changes no byte at -O%i", { tags: "slow" }, (level) => {
  const failures: unknown[] = [];
  const helper = helperThat((reply) => {
    failures.push(...reply.filter((method) => method === undefined));
    return reply;
  });
  expect(build(level, helper.start)).toEqual(build(level));
  expect(helper.batches.length).toBeGreaterThan(2);
  expect(failures).toEqual([]);
});

describe("with a helper that dies", { tags: "slow" }, () => {
  test.each([0, 2])("after %i replies, the output is the same", (count) => {
    expect(build(2, helperThat((reply, number) => (number <= count ? reply : undefined)).start)).toEqual(build(2));
  });
});

test("the bundle's helper thread answers as this thread does", { tags: "slow" }, async () => {
  const recorder = helperThat((reply) => reply);
  build(2, recorder.start);
  const [batch] = recorder.batches;
  const settings = { config: defaultConfig, level: 2 } as const;
  const { port1, port2: port } = new MessageChannel();
  const workerData = { build: loadBundle().hash, port, settings };
  const worker = new Worker(join(projectRoot, "bin/helper.js"), { workerData, transferList: [port], execArgv: [] });
  port1.postMessage(batch);
  const reply = await new Promise((resolve, reject) => {
    port1.once("message", resolve);
    worker.once("error", reject);
  });
  await worker.terminate();
  expect(reply).toEqual(finishBatch(batch, settings));
});

test("--jobs changes no file", { tags: "slow" }, async () => {
  const filesWith = async (jobs: string) => {
    const cwd = temporaryFolder();
    const args = ["transpile", classes, "-o", "a.nax", "--stats", "a.json", "--jobs", jobs];
    // Checking the IR keeps all work on one thread.
    const { stderr } = await succeed(isaforge(args, { cwd, env: { ISAFORGE_VERIFY_IR: "" } }));
    return [stderr, ...["a.nax", "a.nax.dbg", "a.json"].map((name) => readFileSync(join(cwd, name), "latin1"))];
  };
  expect(await filesWith("2")).toEqual(await filesWith("1"));
});

test("--jobs must be at least 1", async () => {
  const { status, stderr } = await isaforge(["transpile", classes, "-o", "a.nax", "--jobs", "0"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("at least 1")]);
});
