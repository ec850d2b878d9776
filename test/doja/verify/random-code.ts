// Random methods whose data flow is sound, but which may well deadlock.
import { defaultConfig } from "../../../src/doja/isa/config.ts";

/** By the number of operands. */
const OPERATIONS = [
  ["imm", "imm", "read", "read", "read", "push32_i", "nop", "goto 3"],
  ["neg", "neg", "fneg", "fwd", "getsize", "writer", "write", "flushref", "disc"],
  ["add", "add", "fadd", "getfield", "instanceof", "store32", "nop"],
  ["putfield", "nop"],
];
const HOLDING = ["breq", "breq", "breq", "monitorenter"];

/** `choose(n)` gives a number below n. A branch goes to any place, earlier or later, that expects the same values. */
export function randomListing(choose, maxHolding) {
  const pick = (list) => list[choose(list.length)];
  const lines = [];
  const expectations = [];
  const arrivals = Array(12).fill(0).with(2, 1);
  let duplicated = null;
  let holding = 0;

  const receiver = () => {
    let offset = choose(2) ? choose(3) : choose(9);
    while (arrivals[offset] === 3) offset++;
    return `${offset}:${arrivals[offset]++}`;
  };
  const operationOf = (text) => defaultConfig.operations.get(text.split(" ")[0]);

  const length = 10 + choose(30);
  while (lines.length < length || duplicated || arrivals.some(Boolean)) {
    expectations.push(`${arrivals} ${duplicated?.name}`);
    const operands = arrivals.shift();
    arrivals.push(0);
    if (duplicated && operands === 0) {
      if (choose(4) > 0) duplicated = null;
      lines.push(`send_again -> ${receiver()}${duplicated ? "+" : ""}`);
      continue;
    }
    const holds = operands === 1 && holding < maxHolding && choose(3) === 0;
    let text = pick(holds ? HOLDING : OPERATIONS[operands]);
    if (lines.length >= length || (duplicated && operationOf(text).category === duplicated)) text = "nop";
    if (HOLDING.includes(text)) holding++;
    const { result, format, category } = operationOf(text);
    const keeps = result && format === "R" && !duplicated && choose(6) === 0;
    if (keeps) duplicated = category;
    lines.push(result ? `${text} -> ${receiver()}${keeps ? "+" : ""}` : text);
  }
  expectations.push(`${arrivals} ${duplicated?.name}`);

  const linked = lines.map((line, index) => {
    if (line !== "breq") return line;
    const next = index + 1;
    const targets = [...expectations.keys()].filter((at) => at !== next && expectations[at] === expectations[next]);
    return `breq ${3 * ((targets.length > 0 ? pick(targets) : next) - index)}`;
  });
  return [...linked, "imm -> 0:0", "return_tm"].join("\n");
}
