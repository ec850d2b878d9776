import fc from "fast-check";

/** Copies of `bytes` with up to four bytes between `from` and `to` changed. The same on every run. */
export function mutations(bytes: Uint8Array, count: number, from = 0, to = bytes.length): Uint8Array[] {
  const change = fc.tuple(
    fc.noBias(fc.integer({ min: from, max: to - 1 })),
    fc.noBias(fc.integer({ min: 0, max: 511 })),
  );
  return fc.sample(fc.array(change, { minLength: 1, maxLength: 4 }), { seed: 1, numRuns: count }).map((changes) => {
    const copy = bytes.slice();
    for (const [at, value] of changes) copy[at] = value < 256 ? value : copy[at] ^ (1 << (value & 7));
    return copy;
  });
}
