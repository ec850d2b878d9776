// A quick checksum against accidents. It is no defence against forgery, but node:crypto takes longer to load than this
// takes to run.

/** 16 hex digits. Each step can be undone, so a change within any one word always changes the result. */
export function checksum(words: Int32Array): string {
  let low = words.length;
  let high = 0;
  for (let at = 0; at < words.length; at++) {
    low = Math.imul(low ^ words[at], 0x9e3779b1);
    low ^= low >>> 15;
    high = (high + low) | 0;
  }
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}

/** The text in UTF-8, with spaces to fill the last word. */
export function wordsOfText(text: string): Int32Array {
  const bytes = new TextEncoder().encode(text);
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  new Uint8Array(words.buffer).fill(0x20, bytes.length).set(bytes);
  return words;
}
