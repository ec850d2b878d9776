// For every description: each instruction form, and any bytes at all, come back from the disassembler's source.
import { basename } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { assemble, checkAssemblySyntax } from "../../src/asm/assemble.ts";
import { decodeAs, encode, instructionsOf, originOf, placedAt } from "../../src/isa/codec.ts";
import { Decoder } from "../../src/isa/decoder.ts";
import { formsNamed, mnemonicsOf, spelledAs, writtenFormsOf } from "../../src/isa/families.ts";
import { formatInstruction } from "../../src/isa/format-instruction.ts";
import { boundsOf, bytesPerUnit, readUnits, writeUnits } from "../../src/support/bit-field.ts";
import { Source } from "../../src/support/source.ts";
import { reloadIsa } from "../isa/load.ts";
import { targetNamed } from "../support/isa.ts";
import { ALL_TARGETS, executableOf, expectRoundTrip, isMinorVariant, sectionOf } from "./round-trip.ts";

const SEED = Number(process.env.RANDOM_SEED ?? 1);
const RUNS = 6;
/** Most forms of these differ only in their mnemonics, so one run tries each format many times. */
const FEWER_RUNS = { qupls3: 2, qupls4: 1 };

function operandValues({ names, range }) {
  if (names) return fc.constantFrom(...names.words.keys());
  const { min, max } = boundsOf(range);
  const step = 1n << BigInt(range.zeroBits);
  const extremes = [min, max, 0n, step, -step, (max / step / 2n) * step].filter(
    (value) => value >= min && value <= max,
  );
  const random = fc.noBias(fc.bigInt(min / step, max / step)).map((value) => value * step);
  return fc.oneof(fc.constantFrom(...extremes), random);
}

/** An encoding of the form that no other overrides. */
function instances(instruction, decoder) {
  const bits = fc
    .tuple(...instruction.fields.map((range, at) => operandValues({ ...instruction.operands[at], range })))
    .map((values) => encode(instruction, values));
  let misses = 0;
  return bits.filter((each) => {
    const decoded = decoder.decode(each, instruction.length);
    const readings = decoded ? writtenFormsOf(decoded, each, instruction.length) : [];
    misses = readings.some((reading) => reading.instruction === instruction) ? 0 : misses + 1;
    if (misses > 10_000) throw new Error(`no operands were found for '${instruction.mnemonic}'`);
    return misses === 0;
  });
}

/** A template has too many forms to try all, so one is drawn, under the mnemonic that the disassembler would give it. */
function drawForm(instruction, random) {
  if (!instruction.stems) return instruction;
  const pick = (list) => list[random % list.length];
  const form = pick(spelledAs(instruction, pick([...mnemonicsOf(instruction).keys()])));
  const values = form.fields.map(({ width }, at) => {
    const names = form.operands[at]?.names;
    // Zeros fail many a condition, so later draws have other numbers.
    return names ? pick([...names.words.keys()]) : BigInt((random >> at) % 2 ** Math.min(width, 5));
  });
  const bits = encode(form, values);
  const decoded = decodeAs(instruction, bits);
  const readings = decoded ? writtenFormsOf(decoded, bits, form.length) : [];
  return (
    readings.find((reading) => reading.instruction.syntax === form.syntax)?.instruction ??
    drawForm(instruction, random + 1)
  );
}

/** Lays the forms out from the origin, in as many programs as the memory needs. */
function programsOf(isa, instructions, encodings) {
  const { origin, align } = isa.options;
  const programs = [];
  let end = Infinity;
  for (const [index, instruction] of instructions.entries()) {
    if (end + instruction.length > isa.codeMemory.size - origin) {
      programs.push([]);
      end = 0;
    }
    const pc = origin + BigInt(end);
    const decoded = placedAt(decodeAs(instruction, encodings[index]), { pc, next: pc + BigInt(instruction.length) });
    programs.at(-1).push({ offset: end, bits: encodings[index], ...decoded });
    end += Math.ceil(instruction.length / align) * align;
  }
  return programs;
}

function executableFor(target, placed) {
  const { codeMemory, options } = targetNamed(target).isa;
  const last = placed.at(-1);
  const contents = new Uint8Array((last.offset + last.instruction.length) * bytesPerUnit(codeMemory));
  for (const { offset, instruction, bits } of placed)
    writeUnits(contents, offset, instruction.length, codeMemory, bits);
  // Each is a function, so that no random branch target cuts it in two.
  const symbols = placed.map(({ offset, instruction: { length: size } }) => {
    const value = options.origin + BigInt(offset);
    return { name: `at${offset}`, binding: "local", type: "function", section: 0, value, size };
  });
  return executableOf([sectionOf(target, contents, options.origin)], symbols);
}

/** A label `atN` in any shape, then other labels and equations, and the first word of the statement. */
const LABELLED_STATEMENT = /^\(?at(\d+)[:)]\n(?:\S+[:)]\n| +(?:\.equ|\S+ :=|\S+ equ) .*\n)* +(\S+)/gm;

/** A mnemonic that is no word, or is empty, has no space after it. */
const isHeadOf = ({ mnemonic }, head = ".") =>
  /\w/.test(mnemonic) ? head === mnemonic : head.startsWith(mnemonic) && !head.startsWith(".");

/** Assembles the plain text of each, and requires that a form before its own takes it. */
function expectEarlierForms(target, placed) {
  const { isa, info } = targetNamed(target);
  const lines = placed.map((each) => {
    const spell = (value, operand) =>
      operand.relativeTo ? `. + ${value} + ${originOf(operand, each.instruction.length)}` : `${value}`;
    return `.org ${isa.options.origin + BigInt(each.offset)}\n${formatInstruction(each, spell)}`;
  });
  const { sections } = assemble(new Source("forms.s", lines.join("\n")), { isa, target: info }).object;
  for (const [index, { instruction, bits }] of placed.entries()) {
    const { contents, size } = sections[index];
    const given = readUnits(contents, 0, size, isa.codeMemory);
    expect([given, size], lines[index]).not.toEqual([bits, instruction.length]);
    const forms = formsNamed(isa, instruction.mnemonic);
    // The assembler may find other fields for the same computed operands.
    const earlier = forms.slice(0, forms.indexOf(instruction) + (instruction.computation ? 1 : 0));
    const takesIt = (form) => form.kind === "pseudo" || decodeAs(form, given);
    expect(earlier.some(takesIt), lines[index]).toBe(true);
  }
}

describe.each(ALL_TARGETS.map((target) => [basename(target), target]))("%s", (_, target) => {
  const { isa } = targetNamed(target);
  const { codeMemory, dataMemory, options } = isa;
  const draws = fc.sample(fc.noBias(fc.nat()), { seed: SEED, numRuns: isa.forms.length });
  const instructions = instructionsOf(isa).map((instruction, index) => drawForm(instruction, draws[index]));
  const decoder = new Decoder(isa);
  const runs = isMinorVariant(target) ? 1 : (FEWER_RUNS[target] ?? RUNS);
  const tags = ["srm", "isa34", "zen"].includes(target) ? [] : ["slow"];

  test("passes every check of a description", () => {
    const checked = reloadIsa(isa.sources);
    checkAssemblySyntax(checked);
    expect(checked.forms).toHaveLength(isa.forms.length);
  });

  test("every form is encoded, disassembled and encoded again", { timeout: 120_000, tags }, () => {
    let triesPseudos = isa.forms.some(({ kind }) => kind === "pseudo") && !isMinorVariant(target);
    const survives = (encodings) => {
      for (const placed of programsOf(isa, instructions, encodings)) {
        if (triesPseudos) expectRoundTrip(target, executableFor(target, placed), true);
        triesPseudos = false;
        const text = expectRoundTrip(target, executableFor(target, placed));
        const heads = new Map([...text.matchAll(LABELLED_STATEMENT)].map((m) => [+m[1], m[2]]));
        const isAlias = (name) => formsNamed(isa, name).some(({ alias }) => alias);
        const asData = placed.filter(
          ({ offset, instruction }) => !isHeadOf(instruction, heads.get(offset)) && !isAlias(heads.get(offset)),
        );
        expectEarlierForms(target, asData);
      }
    };
    const encodings = fc.noShrink(fc.tuple(...instructions.map((instruction) => instances(instruction, decoder))));
    fc.assert(fc.property(encodings, survives), { seed: SEED, numRuns: runs });
  });

  test("any units come back, at any address", { timeout: 120_000, tags }, () => {
    const noise = (bits) => fc.noBias(fc.bigInt(0n, (1n << BigInt(bits)) - 1n));
    const pieces = (memory) => [
      fc.tuple(noise(memory.unitBits), fc.integer({ min: 1, max: 20 })).map(([unit, count]) => Array(count).fill(unit)),
      fc.array(noise(memory.unitBits)),
      fc.string().map((text) => [...Buffer.from(`${text}\n\0`)].map(BigInt)),
    ];
    // The right opcode with noise in all other bits, those that do not matter too.
    const nearMiss = fc
      .tuple(fc.noBias(fc.constantFrom(...instructions)), noise(512), fc.boolean())
      .map(([{ bits, mask, length }, rest, isSparse]) => {
        const all = bits | (~mask & (isSparse ? rest & (rest >> 100n) & (rest >> 200n) : rest));
        return Array.from({ length }, (_, unit) => all >> BigInt(unit * codeMemory.unitBits));
      });
    const contents = (memory, piece) =>
      fc.array(piece, { minLength: 60, maxLength: 60 }).map((list) => {
        const units = list.flat().slice(0, Number(memory.size / 4n));
        const bytes = new Uint8Array(units.length * bytesPerUnit(memory));
        for (const [offset, unit] of units.entries()) writeUnits(bytes, offset, 1, memory, unit);
        return bytes;
      });
    const code = contents(codeMemory, fc.oneof({ arbitrary: nearMiss, weight: 20 }, ...pieces(codeMemory)));
    const data = contents(dataMemory, fc.oneof(...pieces(dataMemory)));
    const survives = (text, bytes, where, offsets) => {
      const top = codeMemory.size - BigInt(text.length / bytesPerUnit(codeMemory));
      const address = [0n, 1n, options.origin, top][where];
      const sections = [sectionOf(target, text, address), sectionOf(target, bytes, dataMemory.size / 2n, "data")];
      const symbols = offsets.map((offset) => {
        return { name: "s", binding: "local", type: "none", section: 0, value: address + BigInt(offset), size: 0 };
      });
      expectRoundTrip(target, executableOf(sections, symbols));
    };
    const property = fc.property(code, data, fc.noBias(fc.nat(3)), fc.array(fc.nat(300)), survives);
    fc.assert(property, { seed: SEED, numRuns: 4 * runs, endOnFailure: true });
  });
});
