// Checks the `option` lines, and fills in the defaults.
import { inputError } from "../../support/diagnostics.ts";
import type { Token } from "../../support/grammar.ts";
import { didYouMean } from "../../support/suggest.ts";
import { constantOf, integerIn, MAX_WIDTH } from "../check/constants.ts";
import type { Scope } from "../check/scope.ts";
import { templateOf } from "../forms/templates.ts";
import type { Memory, Options, Pool } from "../model.ts";
import { textOf } from "../parse/literals.ts";
import type { DeclarationOf, Expr } from "../parse/syntax.ts";
import { HABIT_OPTIONS, readHabits } from "./habits.ts";
import { readLackedFeature } from "./lacked-features.ts";

const POOL_OPTIONS = ["pool_line", "pool_start", "pool_slot", "pool_skip"];
// biome-ignore format: one line for each tool
const OPTION_NAMES = [
  "comment", "separator", "location", "word", "align", "auto_align", "align_power", "filler", "library", "dialect",
  "register_mark", "immediate_mark", "section_start", "variables", "hex_from", ...HABIT_OPTIONS, ...POOL_OPTIONS,
  "origin", "reset_vector", "zero_page", "imports_first", "shortest", "data", "elf_machine", "elf_flags",
  "elf_lacks", "compiler_flags", "flat",
];
const LIST_OPTIONS = ["comment", "register_mark", "immediate_mark", "elf_lacks", ...HABIT_OPTIONS];
const MAX_ALIGNMENT = 1 << 16;
const MAX_POOL_LINE = 1024;

export function readOptions(declarations: readonly DeclarationOf<"option">[], scope: Scope, codeMemory: Memory) {
  const given = new Map<string, DeclarationOf<"option">>();
  for (const declaration of declarations) {
    const { name, values } = declaration;
    if (!OPTION_NAMES.includes(name.text))
      throw inputError(name, `unknown option '${name.text}'${didYouMean(name.text, OPTION_NAMES)}`);
    const earlier = given.get(name.text)?.values;
    if (earlier && !HABIT_OPTIONS.includes(name.text)) throw inputError(name, `the option '${name.text}' is set twice`);
    if (values.length > 1 && !LIST_OPTIONS.includes(name.text))
      throw inputError(name, `'${name.text}' takes one value`);
    given.set(name.text, { ...declaration, values: [...(earlier ?? []), ...values] });
  }

  const strings = (name: string): Token[] | undefined =>
    given.get(name)?.values.map((value) => {
      if ("span" in value) throw inputError(value.span, `'${name}' takes text in quotes`);
      return value;
    });
  const matching = (name: string, pattern: RegExp, what: string) =>
    strings(name)?.map((token) => {
      if (!pattern.test(textOf(token))) throw inputError(token, `'${name}' takes ${what}`);
      return textOf(token);
    });
  const punctuation = (name: string) =>
    matching(name, /^[!#-&*+\-/;<-@\\^`{-~]{1,3}$/, "one to three marks, such as # or //");
  const expression = (name: string): Expr | undefined => {
    const value = given.get(name)?.values[0];
    if (value && !("span" in value)) throw inputError(value, `'${name}' does not take text`);
    return value;
  };
  const integer = (name: string, fallback: number, min: number, max: number) => {
    const value = expression(name);
    return value ? integerIn(value, scope, min, max, `'${name}'`) : fallback;
  };

  const dataMemory = memoryNamed(expression("data"), scope) ?? codeMemory;
  const originExpr = expression("origin");
  const origin = originExpr ? constantOf(originExpr, scope) : 0n;
  if (origin < 0n || origin >= codeMemory.size)
    throw inputError(originExpr?.span, `${origin} is outside '${codeMemory.name}'`);
  const filler = strings("filler")?.[0];
  const separator = punctuation("separator")?.[0];
  const location = punctuation("location")?.[0];
  const sectionStart = punctuation("section_start")?.[0];
  const comments = punctuation("comment") ?? [";", "//"].filter((mark) => mark !== separator && mark !== location);
  for (const [name, mark] of Object.entries({ separator, location })) {
    if (mark !== undefined && (comments.includes(mark) || (name === "location" && mark === separator))) {
      throw inputError(strings(name)?.[0], `'${mark}' already has another meaning in assembly`);
    }
  }
  const delimiters = [...comments, ...(separator === undefined ? [] : [separator])];
  if (sectionStart !== undefined && [...delimiters, location].includes(sectionStart))
    throw inputError(strings("section_start")?.[0], `'${sectionStart}' already has another meaning in assembly`);
  const lastAddress = Math.min(Number(dataMemory.size - 1n), Number.MAX_SAFE_INTEGER);
  const lastOfCode = Math.min(Number(codeMemory.size - 1n), Number.MAX_SAFE_INTEGER);
  const firstVariable = given.has("variables") ? BigInt(integer("variables", 0, 0, lastAddress)) : undefined;
  const optionalMarks = (name: string) => {
    const marks = matching(name, /^[#$%@]$/, "one of the marks #, $, % and @") ?? [];
    const taken = marks.findIndex((mark) => [...comments, separator, location].includes(mark));
    if (taken >= 0)
      throw inputError(strings(name)?.[taken], `'${marks[taken]}' already has another meaning in assembly`);
    return marks;
  };
  const align = integer("align", 1, 1, MAX_ALIGNMENT);
  const readPool = (): Pool | undefined => {
    const place = POOL_OPTIONS.map((name) => given.get(name)?.name).find((name) => name !== undefined);
    if (!place) return undefined;
    const [skip] = strings("pool_skip") ?? [];
    const missing = [...POOL_OPTIONS, "filler"].find((name) => !given.has(name));
    if (missing) throw inputError(place, `a pool also needs the option '${missing}'`);
    const line = integer("pool_line", 0, 2, MAX_POOL_LINE);
    const [start, slot] = [integer("pool_start", 0, 1, line - 1), integer("pool_slot", 0, 1, line)];
    if (!Number.isInteger(Math.log2(line))) throw inputError(place, "'pool_line' must be a power of two");
    if (line % slot !== 0 || start % slot !== 0 || slot % align !== 0)
      throw inputError(place, "'pool_slot' must divide 'pool_line' and 'pool_start', and be a multiple of 'align'");
    return { line, start, slot, skip: templateOf(skip, { spellings: new Map(), scope }) };
  };
  const immediateMarks = optionalMarks("immediate_mark");
  const options: Options = {
    comments,
    separator,
    location,
    sectionStart,
    habits: readHabits({ strings, scope, delimiters, immediateMarks, firstVariable }),
    registerMarks: optionalMarks("register_mark"),
    immediateMarks,
    wordBits: integer("word", dataMemory.addressBits, 1, MAX_WIDTH),
    align,
    pool: readPool(),
    shortest: integer("shortest", 0, 0, 1) === 1,
    importsFirst: integer("imports_first", 0, 0, 1) === 1,
    hexFrom: given.has("hex_from") ? BigInt(integer("hex_from", 0, 0, Number.MAX_SAFE_INTEGER)) : undefined,
    isFlat: integer("flat", 0, 0, 1) === 1,
    hasZeroPage: integer("zero_page", 0, 0, 1) === 1,
    resetVector: given.has("reset_vector") ? BigInt(integer("reset_vector", 0, 0, lastOfCode)) : undefined,
    autoAlign: integer("auto_align", 0, 0, 1) === 1,
    alignIsPower: integer("align_power", 0, 0, 1) === 1,
    filler: filler && templateOf(filler, { spellings: new Map(), scope }),
    origin,
    elfMachine: integer("elf_machine", 0, 0, 0xffff),
    elfFlags: integer("elf_flags", 0, 0, 0xffffffff),
    elfLacks: strings("elf_lacks")?.map(readLackedFeature) ?? [],
    compilerFlags: matching("compiler_flags", /^[ -~]+$/, "a line of plain text")?.[0],
    library: matching("library", /^[\w-]+$/, "the name of a folder")?.[0],
    dialect: matching("dialect", /^[\w-]+$/, "the name of a dialect")?.[0],
  };
  return { options, dataMemory };
}

function memoryNamed(expr: Expr | undefined, scope: Scope): Memory | undefined {
  if (!expr) return undefined;
  const binding = expr.kind === "name" ? scope.get(expr.name, expr.span) : undefined;
  if (binding?.kind !== "memory") throw inputError(expr.span, "expected the name of a memory");
  return binding.memory;
}
