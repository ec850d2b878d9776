// Every operator in compiled code, against the interpreter. test/sim/operators.test.ts checks that against a model.
import { expect, test } from "vitest";
import { describeIsa } from "../sim/support.ts";
import { bothIsa, diceOf, setRegister } from "./support.ts";

const WIDTHS = [1, 2, 7, 8, 13, 16, 27, 31, 32, 33, 34, 53, 63, 64];
const ARITHMETIC = ["+", "-", "*", "==", "!=", "<", "<=", ">", ">="];

/** Applies all statements to each pair, which are `p` and `q` there. `put` keeps a result. */
function compare(statements, pairs) {
  const isa = describeIsa(`
    memory mem: unit 8, address 16, little
    register p: u64; register q: u64
    register out[${statements.length}]: u64
    format F = op:8
    func plain(value) = u64(unsigned(value))
    op all F op = 0 {
      ${statements.map((statement, index) => statement.replace("put", `out[${index}] = plain`)).join("\n")}
      pc = 0
    }`);
  const both = bothIsa(isa, "all", { hotAfter: 0 });
  for (const pair of pairs) {
    both.each((machine) => {
      for (const [index, value] of pair.entries()) setRegister(machine, isa.registers[index], 0, value);
    });
    expect(both.run(1)).toEqual({ kind: "limit" });
  }
  expect(both.share).toBe(1);
}

function onIntegers(kind, width) {
  const [a, b] = ["p", "q"].map((name) => `${kind}${width}(${name})`);
  const constants = [1n, 2n ** BigInt(width) - 1n].map((value) => `${kind}${width}(u64(${value}))`);
  const counts = ["u3(q)", "u7(q)", "u32(q)", "q", ...[1, width - 1, width, 64].map((count) => `u7(${count})`)];
  return [
    ...[...ARITHMETIC, "&", "|", "^"].map((operator) => `put(${a} ${operator} ${b})`),
    ...["mulhi", "min", "max"].map((name) => `put(${name}(${a}, ${b}))`),
    ...[b, ...constants].flatMap((by) => ["/", "%"].map((operator) => `if ${by} != 0 { put(${a} ${operator} ${by}) }`)),
    ...counts.map((count) => `put(${a} >> ${count})`),
    ...[1, 13, 31, 32, 33, 64].map((to) => `put(u${to}(${a}))`),
    ...[32, 64].map((to) => `put(bits(f${to}(${a})))`),
    ...(kind === "s" ? [`put(mulhi(${a}, u${width}(q)))`] : onBits(a, width, counts)),
  ];
}

const onBits = (a, width, counts) => [
  ...["-", "~", "clz", "ctz", "popcount"].map((name) => `put(${name}(${a}))`),
  ...counts.flatMap((count) => [`put(${a} << ${count})`, `put(rotl(${a}, ${count}))`, `put(rotr(${a}, ${count}))`]),
  `put(${a}[u7(q)])`,
  ...[1, 13, 31, 32]
    .filter((low) => low < width)
    .flatMap((low) => [`put(${a}[${width - 1}:${low}])`, `put(${a}[${low}:1])`]),
  ...[1, 13, 31, 32, 33].filter((more) => width + more <= 64).map((more) => `put(${a} ++ u${more}(q))`),
];

const allPairs = (values) => values.flatMap((a) => values.map((b) => [a, b]));

test.each(WIDTHS)("integers of %i bits", (width) => {
  const dice = diceOf(width);
  const top = 2n ** BigInt(width - 1);
  const edges = allPairs([0n, 1n, -1n, top, top - 1n]);
  const counts = [width - 1, width, width + 1, 32, 64, 2 ** 32].map((count) => [-3n, BigInt(count)]);
  const randoms = Array.from({ length: 30 }, () => [dice.big(2n ** 64n), dice.big(2n ** (1n + dice.big(64)))]);
  const nearTie = [2n ** 62n + 2n ** 38n + 1n, 3n];
  compare([...onIntegers("u", width), ...onIntegers("s", width)], [...edges, ...counts, ...randoms, nearTie]);
});

test.each([32, 64])("floats of %i bits", (width) => {
  const [a, b] = ["p", "q"].map((name) => `float(u${width}(${name}))`);
  const bitsOf = (value) =>
    BigInt(
      width === 32
        ? new Uint32Array(Float32Array.of(value).buffer)[0]
        : new BigUint64Array(Float64Array.of(value).buffer)[0],
    );
  const numbers = [0, 0.1, 0.5, 1.5, 2.5, 127.5, 2 ** 31, 2 ** 32, 2 ** 63, 2 ** 64, Number.POSITIVE_INFINITY];
  const signallingNan = bitsOf(Number.NEGATIVE_INFINITY) + 0x123n;
  const values = [...numbers.flatMap((value) => [value, -value]).map(bitsOf), 1n, -1n, signallingNan];
  const statements = [
    ...["+", "-", "*", "/"].map((operator) => `put(bits(${a} ${operator} ${b}))`),
    ...ARITHMETIC.slice(3).map((operator) => `put(${a} ${operator} ${b})`),
    ...["-", "abs", "sqrt", "floor", "ceil", "trunc", "nearest", "f32", "f64"].map(
      (name) => `put(bits(${name}(${a})))`,
    ),
    ...WIDTHS.flatMap((to) => [`put(u${to}(${a}))`, `put(s${to}(${a}))`]),
  ];
  compare(statements, allPairs(values));
});
