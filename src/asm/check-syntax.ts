// Checks the assembly text in a description, which the loader does not parse.

import { inEachMode } from "../isa/decoding.ts";
import { spelledAs } from "../isa/families.ts";
import { isPlainMnemonic, quotedMnemonic } from "../isa/mnemonics.ts";
import type { Form, Isa, Pseudo } from "../isa/model.ts";
import { Diagnostics, inputError } from "../support/diagnostics.ts";
import { getOrCreate } from "../support/maps.ts";
import type { Span } from "../support/source.ts";
import { isDirective, isReserved } from "./directives/names.ts";
import type { AnyForm } from "./forms/form.ts";
import { instructionSetOf } from "./forms/instruction-set.ts";
import { fitFiller } from "./forms/option-lines.ts";
import { checkLiterals } from "./pools/literals.ts";
import { Skips } from "./pools/skips.ts";
import { directiveRulesOf, type Rule } from "./syntax/directive-rules.ts";
import { tokensOfText } from "./syntax/expressions.ts";

/** Throws an `InputError` with every syntax that cannot be written, and every line that cannot be assembled. */
export function checkAssemblySyntax(isa: Isa): void {
  for (const view of inEachMode(isa)) checkInOneMode(view);
}

function checkInOneMode(isa: Isa): void {
  const diagnostics = new Diagnostics();
  const set = instructionSetOf(isa);
  // One line of the description has many forms, and gets one error.
  const faulty = new Set<Span>();
  const check = (span: Span, step: () => void) => {
    if (faulty.has(span)) return;
    faulty.add(span);
    diagnostics.attempt(() => {
      step();
      faulty.delete(span);
    });
  };
  const choices = new Map<Pseudo, AnyForm[][]>();
  const checked = new Set<Form["syntax"]>();
  for (const family of isa.forms) {
    const forms = family.stems ? spelledAs(family, family.mnemonic) : [family];
    const [form] = forms;
    for (const written of forms) {
      if (!checked.has(written.syntax)) check(form.span, () => checkWritable(written, isa));
      checked.add(written.syntax);
    }
    check(family.span, () => checkHead(family, isa));
    if (form?.kind !== "pseudo") continue;
    check(form.span, () => checkLiterals(form, isa));
    const values = form.operands.map(({ names }) => names?.words.keys().next().value ?? 0n);
    for (const line of form.lines) {
      check(line.span, () => {
        const { candidates } = set.template(line, form.operands, values).match;
        getOrCreate(choices, form, () => []).push(candidates.map((candidate) => candidate.form));
      });
    }
  }
  for (const rule of directiveRulesOf(isa.options.habits)?.rules ?? []) diagnostics.attempt(() => checkRule(rule));
  diagnostics.throwIfErrors();
  for (const { span, mnemonic } of neverTerminating(choices)) {
    check(span, () => {
      const reason = "it, or one of its lines, expands to itself";
      throw inputError(span, `'${mnemonic}' never comes down to instructions: ${reason}`);
    });
  }
  const { filler, pool } = isa.options;
  if (filler) diagnostics.attempt(() => fitFiller(set, filler));
  if (pool) diagnostics.attempt(() => new Skips(set, pool));
  diagnostics.throwIfErrors();
}

const breaksOf = ({ options: { comments, separator } }: Isa) => ["/*", ...comments, ...(separator ? [separator] : [])];

function checkHead({ mnemonic, syntax, span }: Form, isa: Isa): void {
  if (isPlainMnemonic(mnemonic)) return;
  const mark =
    breaksOf(isa).find((text) => mnemonic.includes(text)) ??
    isa.options.habits?.lineComments.find((text) => mnemonic.startsWith(text));
  if (mark) throw inputError(span, `'${mnemonic}' has '${mark}', which ends a statement or starts a comment`);
  if (isReserved(mnemonic)) throw inputError(span, `'${mnemonic}' is a directive`);
  if (mnemonic === "" && syntax.length === 0) throw inputError(span, "a statement with no mnemonic needs a syntax");
}

/** A rule gives a directive, a label or an assignment, or else what its only hole holds. */
function checkRule({ replacement, span }: Rule): void {
  if (!replacement) return;
  const [first, second] = replacement.map((item) => (typeof item === "number" ? undefined : item.key));
  if (second === ":" || second === "=" || (first === undefined ? replacement.length === 1 : isDirective(first))) return;
  const what = first === undefined ? "this" : `'${first}'`;
  throw inputError(span, `${what} is not a directive, a label or an assignment; for an instruction, use a 'pseudo'`);
}

function checkWritable({ syntax, span, mnemonic }: Form, isa: Isa): void {
  const breaks = breaksOf(isa);
  for (const [index, item] of syntax.entries()) {
    if (typeof item === "number") continue;
    const mark = breaks.find((text) => item.includes(text));
    if (mark)
      throw inputError(
        span,
        `the syntax of ${quotedMnemonic(mnemonic)} has '${mark}', which ends a statement or starts a comment`,
      );
    const joinsNext = typeof syntax[index + 1] === "number" && /\w$/.test(item);
    const joinsLast = typeof syntax[index - 1] === "number" && /^\w/.test(item);
    if (joinsNext || joinsLast) {
      const word = tokensOfText(item).at(joinsNext ? -1 : 0)?.text;
      const advice = "part them, or use 'names'";
      throw inputError(span, `'${word}' and the operand beside it would be read as one word; ${advice}`);
    }
  }
}

/** The pseudo-instructions with a line that no choice of forms brings down to instructions. */
function neverTerminating(choices: ReadonlyMap<Pseudo, readonly (readonly AnyForm[])[]>): Iterable<Pseudo> {
  const open = new Set(choices.keys());
  const isSound = (form: AnyForm) => form.kind === "instruction" || !open.has(form);
  for (let before = -1; before !== open.size; ) {
    before = open.size;
    for (const form of open) if (choices.get(form)?.every((forms) => forms.some(isSound))) open.delete(form);
  }
  return open;
}
