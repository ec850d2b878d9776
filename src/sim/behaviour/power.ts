// `pow`, with the same bits on every host. From Node 24 on, `Math.pow` is that of the system's C library.
//
// It is exp(y * log x) in pairs of doubles, which hold about 100 bits, rounded once at the end.

/** Stands for the exact sum of a double and a far smaller one. */
type Pair = readonly [high: number, low: number];

const ONE: Pair = [1, 0];
const LN_2: Pair = [Math.LN2, 2.3190468138462996e-17];
/** Splits a double into halves whose products are exact. */
const SPLITTER = 0x800_0001;
/** Enough for a sum of 106 bits, where the argument is at most half of log 2. */
const TERMS = 22;
/** Beyond this, `exp` overflows or gives zero. */
const MAX_LOGARITHM = 750;
const MIN_NORMAL_EXPONENT = -1022;

function sum(a: number, b: number): Pair {
  const high = a + b;
  const partOfB = high - a;
  return [high, a - (high - partOfB) + (b - partOfB)];
}

const upperHalf = (a: number): number => SPLITTER * a - (SPLITTER * a - a);

function product(a: number, b: number): Pair {
  const [high, aUpper, bUpper] = [a * b, upperHalf(a), upperHalf(b)];
  const [aLower, bLower] = [a - aUpper, b - bUpper];
  return [high, aUpper * bUpper - high + aUpper * bLower + aLower * bUpper + aLower * bLower];
}

function add(a: Pair, b: Pair): Pair {
  const [high, low] = sum(a[0], b[0]);
  return sum(high, low + a[1] + b[1]);
}

function multiply(a: Pair, b: Pair): Pair {
  const [high, low] = product(a[0], b[0]);
  return sum(high, low + a[0] * b[1] + a[1] * b[0]);
}

function reciprocal(n: number): Pair {
  const [high, low] = product(1 / n, n);
  return [1 / n, (1 - high - low) / n];
}

const RECIPROCALS = Array.from({ length: TERMS }, (_, index) => reciprocal(TERMS - index));

/** Two steps, as a double may not hold the whole factor. Powers of two are exact in any `pow`. */
const scaled = (x: number, exponent: number): number => x * 2 ** (exponent >> 1) * 2 ** (exponent - (exponent >> 1));

/** exp(x) - 1, by its series, for a small x. */
function expMinusOne(x: Pair): Pair {
  return RECIPROCALS.reduce((tail, factor) => multiply(multiply(x, factor), add(ONE, tail)), [0, 0]);
}

/** One step of Newton's method doubles the digits of the host's logarithm. */
function log(x: number): Pair {
  const exponent = Math.round(Math.log2(x));
  const fraction = scaled(x, -exponent);
  const guess = Math.log(fraction);
  const error = add([fraction - 1, 0], multiply([fraction, 0], expMinusOne([-guess, 0])));
  return add(multiply(LN_2, [exponent, 0]), add([guess, 0], error));
}

function exp(x: Pair): number {
  const exponent = Math.round(x[0] / Math.LN2);
  const [high, rest] = add(ONE, expMinusOne(add(x, multiply(LN_2, [-exponent, 0]))));
  // The last bits are noise, which must not break a tie such as that of 10 to the power 23.
  const low = Math.fround(rest);
  const belowNormal = exponent - MIN_NORMAL_EXPONENT;
  if (belowNormal > 0 || scaled(high, belowNormal) >= 1) return scaled(high + low, exponent);
  // Adding 1 rounds at the last bit that a subnormal number has.
  const [rounded] = add(ONE, [scaled(high, belowNormal), scaled(low, belowNormal)]);
  return scaled(rounded - 1, MIN_NORMAL_EXPONENT);
}

export function power(x: number, y: number): number {
  // The language fixes the results of these cases.
  const isSpecial = x === 0 || y === 0 || !Number.isFinite(x) || !Number.isFinite(y) || (x < 0 && y % 1 !== 0);
  if (isSpecial) return x ** y;
  const sign = x < 0 && y % 2 !== 0 ? -1 : 1;
  if (Math.abs(x) === 1) return sign;
  const logarithm = log(Math.abs(x));
  const estimate = y * logarithm[0];
  if (Math.abs(estimate) > MAX_LOGARITHM) return sign * (estimate > 0 ? Number.POSITIVE_INFINITY : 0);
  return sign * exp(multiply(logarithm, [y, 0]));
}
