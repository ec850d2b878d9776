// Loads and stores in compiled code, against the interpreter.
// @module-tag slow
import { expect, test } from "vitest";
import { byteMachine } from "../sim/support.ts";
import { processorOf } from "../support/engines.ts";
import { bothIsa, resumeAt, setRegister } from "./support.ts";

const UNITS = [1, 4, 8, 13, 16, 24, 32, 34, 64];
const MIX = "w[0] = w[0] * 6364136223846793005 + 1442695040888963407";

const layouts = ["little", "big"].flatMap((endian) => [
  [endian, 13, ""],
  [endian, 32, ""],
  [endian, 64, ""],
  [endian, 16, ", size 5000"],
]);

test.each(layouts)("%s-endian memories of all unit widths, with %i-bit addresses%s", (endian, addressBits, size) => {
  const accesses = UNITS.flatMap((unit, index) =>
    [1, 2, 3, 4, 8]
      .filter((count) => count * unit <= 64)
      .flatMap((count) => [
        `w[1] = rotl(w[1], 7) ^ u64(m${unit}[at[${index}], ${count}])`,
        `m${unit}[at[${index}], ${count}] = u${count * unit}(rotr(w[0], 29)); ${MIX}`,
      ]),
  );
  const isa = byteMachine(`
    ${UNITS.map((unit) => `memory m${unit}: unit ${unit}, address ${addressBits}, ${endian}${size}`).join("\n")}
    register at[${UNITS.length}]: u${addressBits}
    ${accesses.map((access, index) => `op a${index} Short op = ${3 + index} { ${access} }`).join("\n")}`);
  const both = bothIsa(isa, accesses.map((_, index) => `a${index}`).join(";"), { hotAfter: 0 });
  both.run(1);

  const windows = processorOf(both.compiled.machine).jit.compiler.flats.slice(1);
  const edges = [
    () => 4096n,
    ({ space }) => space.size,
    ({ space }) => space.size / 2n,
    ({ start }) => start,
    ({ start, units }) => start + BigInt(units),
  ];
  const end = BigInt(accesses.length);
  for (const edge of edges) {
    for (const distance of [-9n, -8n, -7n, -4n, -3n, -2n, -1n, 0n]) {
      both.each((machine) => {
        for (const [index, window] of windows.entries())
          setRegister(machine, isa.registers[2], index, edge(window) + distance);
      });
      // After a fault, it goes on with the next access.
      for (let pc = 0n; pc < end; pc = both.compiled.machine.pc + 1n) {
        both.each((machine) => resumeAt(machine, pc));
        both.run(Number(end - pc));
      }
    }
  }
  expect(both.share).toBeGreaterThan(0.3);
});

test.each([32, 64])("a guest that writes all over %i-bit memories disturbs nothing else", (bits) => {
  const isa = byteMachine(`
    memory one: unit 8, address ${bits}, little
    memory two: unit 32, address ${bits}, big
    register at: u${bits}
    op fill Short op = 3 { one[at, 8] = ~w[7]; two[at, 2] = ~w[7]; w[1] += one[at + 4, 8] + two[at - 1, 2] }
    op move Short op = 4 { at += 8 }
    op leap Short op = 5 { ${MIX}; r[0] += 1; at = u${bits}(s64(w[0]) >> u6(r[0] % 64)) }`);
  const both = bothIsa(isa, `${"fill; move;".repeat(5)} leap; jump 0`, { hotAfter: 0 });
  both.run(12 * 500);
  // The first store to each page, and all outside the window, are the interpreter's.
  expect(both.share).toBeGreaterThan(0.5);
});
