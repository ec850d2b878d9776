// Objects written as data, for the tests of the ELF files and the linker.
import { bytesPerUnit, placeRun, writeUnits } from "../../src/support/bit-field.ts";
import { InputError } from "../../src/support/diagnostics.ts";

export function memory(options = {}) {
  const { addressBits = 32 } = options;
  return { name: "mem", unitBits: 8, endian: "little", addressBits, size: 1n << BigInt(addressBits), ...options };
}

export function target(options = {}) {
  return { name: "toy", memories: [memory()], origin: 0x100n, elfMachine: 0, elfFlags: 0, ...options };
}

/** 13-bit instructions and 34-bit data, in separate memories. */
export const HARVARD = target({
  memories: [
    memory({ name: "code", unitBits: 13, addressBits: 10, endian: "big" }),
    memory({ name: "data", unitBits: 34, addressBits: 8, endian: "big" }),
  ],
  dataMemory: 1,
  origin: 0n,
});

export function unitBytes(units, layout) {
  const bytes = new Uint8Array(units.length * bytesPerUnit(layout));
  for (const [index, unit] of units.entries()) writeUnits(bytes, index, 1, layout, BigInt(unit));
  return bytes;
}

const KINDS = { ".rodata": "constant", ".data": "data", ".bss": "zeroed" };

/** `units` is the contents, or how many zeros. */
export function section(name, units, { layout = memory(), ...options } = {}) {
  const kind = KINDS[name] ?? "code";
  const size = typeof units === "number" ? units : units.length;
  const stored = kind === "zeroed" ? [] : typeof units === "number" ? new Array(units).fill(0) : units;
  const contents = unitBytes(stored, layout);
  return { name, kind, memory: 0, alignment: 1, size, contents, relocations: [], lines: [], ...options };
}

export function symbol(name, sectionIndex, value = 0, options = {}) {
  return { name, binding: "global", type: "none", section: sectionIndex, value: BigInt(value), size: 0, ...options };
}

export const local = (name, index, value, options = {}) => symbol(name, index, value, { binding: "local", ...options });
export const external = (name, options = {}) => symbol(name, "undefined", 0, options);

export const leaf = (index) => ({ kind: "leaf", leaf: index });
export const number = (value) => ({ kind: "number", value: BigInt(value) });
export const binary = (left, operator, right) => ({ kind: "binary", operator, left, right });

/** A datum of whole units. */
export function datum(offset, units, value, { layout = memory(), place, ...range } = {}) {
  const width = units * layout.unitBits;
  const runs = placeRun({ from: 0, to: 0, length: width }, 0, units, layout);
  return { offset, units, field: { width, sign: "either", zeroBits: 0, wrapBits: 0, runs, ...range }, value, place };
}

export function module(name, sections, symbols = []) {
  return { name: `${name}.s`, identity: `identity of ${name}`, sections, symbols };
}

export function input(name, sections, symbols = [], options = {}) {
  return {
    path: `${name}.o`,
    object: { ...module(name, sections, symbols), target: target(), imports: [], ...options },
  };
}

/** The text of the `InputError` that `step` must throw. */
export function errorOf(step) {
  try {
    step();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error("the input was accepted");
}
