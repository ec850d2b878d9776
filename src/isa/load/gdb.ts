// Checks the `gdb` blocks of a description. Each adds to those before it, so a file can extend one that it includes.
import { inputError } from "../../support/diagnostics.ts";
import type { Token } from "../../support/grammar.ts";
import { didYouMean } from "../../support/suggest.ts";
import { constantOf, integerIn } from "../check/constants.ts";
import type { Checker } from "../check/routines.ts";
import { wordsFrom } from "../forms/name-sets.ts";
import {
  FAULT_SIGNALS,
  type FaultSignal,
  type GdbDescription,
  type GdbRegister,
  gdbBitsFor,
  MAX_GDB_REGISTERS,
} from "../gdb.ts";
import { textOf } from "../parse/literals.ts";
import { parseGdbLine } from "../parse/parse.ts";
import type { DeclarationOf, Expr, GdbLine } from "../parse/syntax.ts";

type LineOf<Kind extends GdbLine["kind"]> = GdbLine & { readonly kind: Kind };

const MAX_REGISTER_BITS = 128;
const SIGNAL_NAMES = Object.keys(FAULT_SIGNALS) as FaultSignal[];

/** GDB's predefined types, each with its size in bits if that is fixed. */
const TYPES = new Map<string, number | undefined>([
  ...["int", "float", "code_ptr", "data_ptr"].map((name) => [name, undefined] as const),
  ...[8, 16, 32, 64, 128].flatMap((bits) => [[`int${bits}`, bits] as const, [`uint${bits}`, bits] as const]),
  ["ieee_single", 32],
  ["ieee_double", 64],
  ["i387_ext", 80],
]);

export function checkGdb(blocks: readonly DeclarationOf<"gdb">[], checker: Checker): GdbDescription | undefined {
  if (blocks.length === 0) return undefined;
  const registers: GdbRegister[] = [];
  const memories: GdbDescription["memories"][number][] = [];
  const signals: GdbDescription["signals"][number][] = [];
  let feature = "isaforge.registers";
  let stopsBeforeAccess = false;
  for (const line of blocks.flatMap(({ body }) => body.lines).map(parseGdbLine)) {
    switch (line.kind) {
      case "feature":
        feature = plainName(line.name);
        if (registers.at(-1)?.feature !== feature && registers.some((each) => each.feature === feature))
          throw inputError(line.name, "the registers of a feature must be listed together");
        break;
      case "registers":
        addRegisters(registers, line, feature, checker);
        break;
      case "memory":
        memories.push(placeMemory(line, memories, checker));
        break;
      case "signal": {
        const signal = signalNamed(line.name);
        signals.push(...line.starts.map((start) => ({ start: textOf(start), signal })));
        break;
      }
      case "watch":
        stopsBeforeAccess = true;
    }
  }
  const named = blocks.findLast(({ architecture }) => architecture)?.architecture;
  return { architecture: named && plainName(named), registers, memories, signals, stopsBeforeAccess };
}

/** Such a name needs no escapes in GDB's XML. */
function plainName(token: Token): string {
  const name = textOf(token);
  if (!/^[\w.:+-]+$/.test(name)) throw inputError(token, "a name for GDB is made of letters, digits and _ . : + -");
  return name;
}

function signalNamed(token: Token): FaultSignal {
  const signal = SIGNAL_NAMES.find((name) => name === token.text);
  if (!signal) throw inputError(token, `a fault is one of ${SIGNAL_NAMES.join(", ")}`);
  return signal;
}

function addRegisters(registers: GdbRegister[], line: LineOf<"registers">, feature: string, checker: Checker): void {
  const { first, last, value } = line;
  for (const name of last ? wordsFrom(first, last) : [plainName(first)]) {
    if (registers.some((each) => each.name === name)) throw inputError(first, `GDB is given '${name}' twice`);
    if (registers.length === MAX_GDB_REGISTERS)
      throw inputError(first, `GDB can be given at most ${MAX_GDB_REGISTERS} registers`);
    const access = value && checker.access(last ? elementOf(value, name) : value);
    registers.push({ name, feature, ...shapeOf(line, access?.read.resultWidth, checker), ...access });
  }
}

/** `array[7]`, for a name such as `r7`. */
function elementOf(array: Expr, name: string): Expr {
  const { span } = array;
  return {
    kind: "index",
    target: array,
    args: [{ kind: "number", value: BigInt(name.replace(/.*\D/, "")), span }],
    span,
  };
}

function shapeOf({ first, type, bits: written }: LineOf<"registers">, width: number | undefined, checker: Checker) {
  const name = type?.text ?? "int";
  if (!TYPES.has(name)) throw inputError(type, `GDB has no type '${name}'${didYouMean(name, TYPES.keys())}`);
  const fixed = TYPES.get(name);
  if (written && fixed) throw inputError(written.span, `'${name}' always has ${fixed} bits`);
  const given = written && integerIn(written, checker.globals, 8, MAX_REGISTER_BITS, "the bits of a register");
  const bits = fixed ?? given ?? (width && gdbBitsFor(width));
  if (!bits) throw inputError(first, "a register without a value needs a size, as in ': int(32)'");
  if (bits % 8 !== 0) throw inputError(written?.span, `GDB's registers are whole bytes, which ${bits} bits are not`);
  if (width && width > bits) throw inputError(type, `the value has ${width} bits, but this type has only ${bits}`);
  return { type: name, bits };
}

function placeMemory({ name, base: written }: LineOf<"memory">, placed: GdbDescription["memories"], checker: Checker) {
  const binding = checker.globals.get(name.text, name);
  if (binding.kind !== "memory") throw inputError(name, `'${name.text}' is not a memory`);
  const { memory } = binding;
  if (memory.unitBits !== 8)
    throw inputError(name, `GDB addresses bytes, but '${name.text}' has units of ${memory.unitBits} bits`);
  const base = constantOf(written, checker.globals);
  if (base < 0n || base + memory.size > 1n << 64n)
    throw inputError(written.span, `'${name.text}' must lie within GDB's addresses, which have 64 bits`);
  if (placed.some((each) => each.memory === memory)) throw inputError(name, `'${name.text}' is placed twice`);
  const other = placed.find((each) => base < each.base + each.memory.size && each.base < base + memory.size);
  if (other) throw inputError(written.span, `'${name.text}' would overlap '${other.memory.name}'`);
  return { memory, base };
}
