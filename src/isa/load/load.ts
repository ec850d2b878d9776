// Loads a processor description: reads its declarations, builds the forms of its instructions, and checks them.
import { Diagnostics, InputError, inputError, renderDiagnostic } from "../../support/diagnostics.ts";
import { getOrCreate, once } from "../../support/maps.ts";
import type { Source } from "../../support/source.ts";
import { didYouMean } from "../../support/suggest.ts";
import { checkAlias } from "../aliases.ts";
import { Checker } from "../check/routines.ts";
import { Namespace } from "../check/scope.ts";
import { instructionsOf } from "../codec.ts";
import { inEachMode } from "../decoding.ts";
import { combinationsOf, type FormContext, formsOf, hasBehaviour } from "../forms/build-forms.ts";
import { checkComputation } from "../forms/computed-operands.ts";
import { buildFormat, type Format } from "../forms/formats.ts";
import { checkOverlaps } from "../forms/overlaps.ts";
import { buildSpelling, buildZone } from "../forms/spellings.ts";
import type { Events, Form, Isa, Spelling } from "../model.ts";
import { textOf } from "../parse/literals.ts";
import type { DeclarationOf } from "../parse/syntax.ts";
import { Declarations, type IncludeReader } from "./declarations.ts";
import { buildDecoderModes, buildPrefixKinds } from "./decoding.ts";
import { withoutReplacedDefaults } from "./defaults.ts";
import { checkGdb } from "./gdb.ts";
import { readOptions } from "./options.ts";

const MAX_FORMS = 100_000;
/** Families are not written out when loading, but the assembler and its check of the syntaxes do write them out. */
const MAX_ALL_COMBINATIONS = 500_000;

interface LoadOptions {
  readonly readInclude: IncludeReader;
  /** For descriptions that tests cover: skips the search for overlaps, and checks each behaviour when it is needed. */
  readonly trusted?: boolean;
}

/** Reports all errors of the first stage that has any, since each stage builds on the one before. */
export function loadIsa(source: Source, { readInclude, trusted }: LoadOptions): Isa {
  const diagnostics = new Diagnostics();
  const declared = new Declarations(readInclude, diagnostics);
  declared.readFile(source);
  diagnostics.throwIfErrors();

  const { heading, globals, operandTypes, operators, memories, registers, windows, sources } = declared;
  const [codeMemory] = memories;
  if (!heading || !codeMemory) throw inputError(source.path, "the description declares no memory");
  const { options, dataMemory } = readOptions(declared.options, globals, codeMemory);
  const formats = new Namespace<Format>("format");
  for (const format of declared.formats) {
    diagnostics.attempt(() => formats.declare(format.name, buildFormat(format, globals, codeMemory.unitBits)));
  }
  diagnostics.throwIfErrors();

  const checker = new Checker(globals, codeMemory);
  const spellings = new Map<DeclarationOf<"spelling">, Spelling>();
  const context: FormContext = {
    globals,
    operandTypes,
    operators,
    formats,
    addressBits: codeMemory.addressBits,
    solutions: new Map(),
    aliases: [],
    checker,
    hasBehaviours: declared.formLines.some(hasBehaviour),
    wordBits: options.wordBits,
    pool: options.pool,
    zone: buildZone(declared.zones, formats, globals, codeMemory),
    spellingOf: (declaration, depth = 1) =>
      getOrCreate(spellings, declaration, () => buildSpelling(declaration, context, depth)),
  };
  const forms = buildForms(declared, context, diagnostics);
  const refusals = gatherRefusals(declared, forms, diagnostics);
  diagnostics.throwIfErrors();

  const events = once(() => checkEvents(declared.events, checker));
  const gdb = once(() => checkGdb(declared.gdbBlocks, checker));
  const [name, summary] = [textOf(heading.name), heading.summary ? textOf(heading.summary) : ""];
  const state = { memories, codeMemory, dataMemory, registers, windows };
  const [block] = declared.decodingBlocks;
  if (block && options.pool) {
    throw inputError(block.declaration.body, "a description with 'option pool' cannot have prefixes or decoder modes");
  }
  const decoding = {
    prefixKinds: buildPrefixKinds(declared.decodingBlocks, forms),
    decoderModes: buildDecoderModes(declared.decodingBlocks, checker, options.align),
  };
  const isa = { name, summary, options, ...state, ...decoding, forms, refusals, operators, events, gdb, sources };
  if (!trusted) checkThoroughly(isa, declared, checker, diagnostics);
  return { ...isa, warnings: [...checker.warnings.values()] };
}

function buildForms({ formLines, refusals }: Declarations, context: FormContext, diagnostics: Diagnostics): Form[] {
  const forms: Form[] = [];
  const defaults = new Set<Form>();
  let [count, combinations] = [0, 0];
  for (const line of formLines) {
    diagnostics.attempt(() => {
      for (const form of formsOf(line, context)) {
        if (++count > MAX_FORMS) {
          throw inputError(line.declaration.mnemonic, `the description has more than ${MAX_FORMS} instruction forms`);
        }
        if (form?.stems) {
          const { affixes, spellings } = combinationsOf(form.operands);
          combinations += (form.stems.length + (form.patterns?.length ?? 0)) * affixes + spellings;
        }
        if (combinations > MAX_ALL_COMBINATIONS) {
          const excess = `more than ${MAX_ALL_COMBINATIONS} combinations of affixes, synonyms and spellings`;
          throw inputError(line.declaration.mnemonic, `the description has ${excess}`);
        }
        if (form) forms.push(form);
        if (form && line.declaration.isDefault) defaults.add(form);
      }
    });
    if (count > MAX_FORMS || combinations > MAX_ALL_COMBINATIONS) break;
  }
  const refused = refusals.flatMap(({ mnemonics }) => mnemonics.map((token) => textOf(token).toLowerCase()));
  return withoutReplacedDefaults(forms, defaults, refused);
}

function gatherRefusals({ refusals }: Declarations, forms: readonly Form[], diagnostics: Diagnostics) {
  const reasons = new Map<string, string>();
  const taken = new Set(forms.map(({ mnemonic }) => mnemonic));
  for (const { mnemonics, reason } of refusals) {
    for (const token of mnemonics) {
      const name = textOf(token).toLowerCase();
      if (taken.has(name)) diagnostics.error(token, `'${name}' is refused, but is also an instruction`);
      if (reasons.has(name)) diagnostics.error(token, `'${name}' is refused twice`);
      reasons.set(name, textOf(reason));
    }
  }
  return reasons;
}

function checkThoroughly(isa: Isa, declared: Declarations, checker: Checker, diagnostics: Diagnostics): void {
  const { aliases, functions } = declared;
  for (const meaning of aliases) diagnostics.attempt(() => checker.checkAlias(meaning));
  diagnostics.throwIfErrors();
  for (const syntax of functions) diagnostics.attempt(() => checker.checkUnused(syntax));
  diagnostics.throwIfErrors();
  diagnostics.attempt(isa.events);
  diagnostics.attempt(isa.gdb);
  const instructions = instructionsOf(isa);
  // One fault shows in every form of its line, and in every instruction that shares its behaviour.
  const reported = new Set<string>();
  for (const instruction of instructions) {
    try {
      instruction.behaviour();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [diagnostic] = error.diagnostics;
      const key = renderDiagnostic({ ...diagnostic, notes: [] });
      if (!reported.has(key)) diagnostics.add(diagnostic);
      reported.add(key);
      if (checker.counter.isExhausted) break;
    }
  }
  const faulty = new Set<Form["span"]>();
  for (const form of isa.forms) {
    if (form.kind === "pseudo" || faulty.has(form.span)) continue;
    faulty.add(form.span);
    diagnostics.attempt(() => {
      checkComputation(form);
      if (form.alias) checkAlias(form, instructions);
      faulty.delete(form.span);
    });
  }
  for (const view of inEachMode(isa)) {
    checkOverlaps(instructionsOf(view), diagnostics);
    diagnostics.throwIfErrors();
  }
}

const SINGLE_EVENTS = ["reset", "spawn", "undefined"] as const;

function checkEvents(declarations: readonly DeclarationOf<"event">[], checker: Checker): Events {
  const singles: { -readonly [Name in (typeof SINGLE_EVENTS)[number]]?: Events[Name] } = {};
  const interrupts: Events["interrupts"][number][] = [];
  for (const { name, condition, body } of declarations) {
    const single = SINGLE_EVENTS.find((known) => known === name.text);
    if (!single && name.text !== "interrupt") {
      throw inputError(name, `unknown event '${name.text}'${didYouMean(name.text, [...SINGLE_EVENTS, "interrupt"])}`);
    }
    if ((single === undefined) !== (condition !== undefined))
      throw inputError(name, "an interrupt, and no other event, has a 'when'");
    if (single && singles[single]) throw inputError(name, `'on ${single}' is declared twice`);
    const check = () => checker.behaviour(`on ${name.text}`, [body], checker.globals);
    const action = single === "reset" ? checker.withDirectStores(check) : check();
    if (single) singles[single] = action;
    else if (condition) interrupts.push({ condition: checker.condition("when", condition), action });
  }
  return { ...singles, interrupts };
}
