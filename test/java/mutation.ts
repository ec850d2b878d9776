import { expect } from "vitest";
import { InputError } from "../../src/support/diagnostics.ts";

/** Gives whole numbers below a bound; the same ones for the same seed. */
export function seededRandom(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

/** Damages copies of a file. `use` must accept each, or refuse it with one diagnostic that names the file. */
export function expectMutantsHandled(original, fileName, rounds, use) {
  const random = seededRandom(1);
  let refused = 0;
  for (let round = 0; round < rounds; round++) {
    const bytes = Uint8Array.from(original);
    for (let edits = 1 + random(3); edits > 0; edits--) {
      const at = random(bytes.length);
      bytes.fill([random(256), 0, 255, bytes[at] + 1][random(4)], at, at + [1, 1, 2, 4][random(4)]);
    }
    try {
      use(bytes);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.diagnostics).toHaveLength(1);
      expect(error.message.slice(0, fileName.length)).toBe(fileName);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(rounds / 10);
  expect(refused).toBeLessThan(rounds);
}
