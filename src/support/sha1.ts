// SHA-1, as FIPS 180-4 defines it.

const BLOCK_BYTES = 64;
const ROUND_CONSTANTS = [0x5a827999, 0x6ed9eba1, 0x8f1bbcdc, 0xca62c1d6];

const rotate = (word: number, by: number): number => (word << by) | (word >>> (32 - by));

function mix(stage: number, b: number, c: number, d: number): number {
  if (stage === 0) return (b & c) | (~b & d);
  return stage === 2 ? (b & c) | (b & d) | (c & d) : b ^ c ^ d;
}

export function sha1(message: Uint8Array): Uint8Array {
  // The padding is a one bit, zeros, and the length in bits.
  const padded = new Uint8Array(Math.ceil((message.length + 9) / BLOCK_BYTES) * BLOCK_BYTES);
  padded.set(message);
  padded[message.length] = 0x80;
  const input = new DataView(padded.buffer);
  input.setBigUint64(padded.length - 8, BigInt(message.length) * 8n);

  let state = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0];
  const words = new Int32Array(80);
  for (let start = 0; start < padded.length; start += BLOCK_BYTES) {
    let [a, b, c, d, e] = state;
    for (let round = 0; round < words.length; round++) {
      if (round < 16) words[round] = input.getInt32(start + 4 * round);
      else words[round] = rotate(words[round - 3] ^ words[round - 8] ^ words[round - 14] ^ words[round - 16], 1);
      const stage = Math.floor(round / 20);
      const next = (rotate(a, 5) + mix(stage, b, c, d) + e + ROUND_CONSTANTS[stage] + words[round]) | 0;
      [a, b, c, d, e] = [next, a, rotate(b, 30), c, d];
    }
    state = [a, b, c, d, e].map((word, index) => (word + state[index]) | 0);
  }
  return Uint8Array.from(state.flatMap((word) => [word >> 24, word >> 16, word >> 8, word]));
}
