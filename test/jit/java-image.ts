// A Java program with all its code compiled, against the interpreter. test/differential has the images, and calls this.
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { defaultConfig } from "../../src/doja/isa/config.ts";
import { readAxt } from "../../src/processors/axt/read-axt.ts";
import { load } from "../doja/machine/harness.ts";
import { BothEngines } from "../support/engines.ts";
import { bothBytecode } from "./bytecode-support.ts";
import { dojaState } from "./support.ts";

const config = { ...defaultConfig, machine: { ...defaultConfig.machine, heapBytes: 8 << 20, handles: 200_000 } };

export function expectSameOnBothEngines(imagePath: string, leastShare = 0.3): void {
  const bytes = readFileSync(imagePath);
  for (const hotAfter of [1, 2]) {
    const both = new BothEngines((engine) => load(bytes, { config, ...engine }), dojaState, hotAfter);
    const result = both.runInPieces(10_000_000, [10_007, 1_000_003]);
    expect(result.kind).not.toBe("fault");
    expect(both.share).toBeGreaterThan(leastShare);
  }
}

export function expectSameOnBothAxtEngines(imagePath: string): void {
  const { program } = readAxt(readFileSync(imagePath), imagePath);
  const both = bothBytecode(program, { hotAfter: 3, heapBytes: 8 << 20 });
  expect(both.runInPieces(3_000_000, [10_007, 200_003]).kind).not.toBe("fault");
  expect(both.compiled.machine.compiledInstructions).toBeGreaterThan(0);
}
