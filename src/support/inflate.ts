// Unpacks DEFLATE data whose size is declared beforehand.
import { Inflate, inflateSync } from "fflate";

/** Inflating in steps stops an entry that unpacks to far more than it declares. */
const INFLATE_STEP = 16384;

/** Gives exactly `size` bytes only if the data is sound and holds that many. */
export function inflate(packed: Uint8Array, size: number): Uint8Array | undefined {
  try {
    // The streaming inflater takes longer to set up than a small entry to unpack. One spare byte shows an overflow.
    if (packed.length > INFLATE_STEP) return inflateInSteps(packed, size);
    return packed.length === 0 ? packed : inflateSync(packed, { out: new Uint8Array(size + 1) });
  } catch {
    return undefined;
  }
}

function inflateInSteps(packed: Uint8Array, size: number): Uint8Array {
  const contents = new Uint8Array(size);
  let length = 0;
  const inflater = new Inflate((chunk) => {
    contents.set(chunk, length); // Throws when it does not fit.
    length += chunk.length;
  });
  for (let at = 0; at < packed.length; at += INFLATE_STEP) {
    inflater.push(packed.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= packed.length);
  }
  return contents.subarray(0, length);
}
