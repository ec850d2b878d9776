// `Math.min` and `Math.max` for bigints.
export const lesser = (a: bigint, ...others: bigint[]): bigint => others.reduce((x, y) => (y - x < 0n ? y : x), a);
export const greater = (a: bigint, ...others: bigint[]): bigint => others.reduce((x, y) => (y - x > 0n ? y : x), a);
