// The assembler's main loop: tells labels, conditions, macro calls, directives and instructions apart, and runs each.
import grammar from "../generated/assembly-grammar.json" with { type: "json" };
import { inputError } from "../support/diagnostics.ts";
import type { LineParser } from "../support/grammar.ts";
import { didYouMean } from "../support/suggest.ts";
import type { Assembler } from "./core/assembler.ts";
import { fitLine } from "./core/fit-lines.ts";
import { DecoderModes } from "./decoder-modes.ts";
import { BitFields } from "./directives/bit-fields.ts";
import { conditionActions, textConditionHolds } from "./directives/conditions.ts";
import { type BlockAction, controlActions, type Inputs } from "./directives/control.ts";
import { Functions } from "./directives/functions.ts";
import {
  BLOCK_OPENERS,
  CONDITIONS,
  DIRECTIVES,
  isDirective,
  isIgnored,
  isReserved,
  LISTS,
  type OWN_SYNTAX,
  TEXT_CONDITIONS,
  UNSUPPORTED,
} from "./directives/names.ts";
import { placementActions } from "./directives/placement.ts";
import { Scopes } from "./directives/scopes.ts";
import { sectionActions } from "./directives/sections.ts";
import { SourceLines } from "./directives/source-lines.ts";
import { Structures } from "./directives/structures.ts";
import { symbolActions } from "./directives/symbols.ts";
import { timesAction } from "./directives/times.ts";
import type { Site } from "./errors/site.ts";
import { INTEGER_DIRECTIVES } from "./forms/form.ts";
import type { Mnemonic } from "./forms/mnemonic.ts";
import { LineStarts } from "./line-starts.ts";
import { LiteralPools } from "./pools/literals.ts";
import type { Pools } from "./pools/pools.ts";
import { addPrefixed } from "./prefixes.ts";
import type { FastPath } from "./stencils/fast-path.ts";
import { directiveRulesOf } from "./syntax/directive-rules.ts";
import { checkTokens, parserFor } from "./syntax/expressions.ts";
import { type AsmToken, headIndex, splitList } from "./syntax/lexer.ts";

export class StatementReader {
  readonly literals: LiteralPools;
  private readonly starts: LineStarts;
  private readonly functions: Functions;
  private readonly bitFields: BitFields;
  private readonly ownSyntax: Readonly<Partial<Record<string, (tokens: readonly AsmToken[]) => void>>>;
  private readonly parser: LineParser<unknown, AsmToken>;
  private readonly modes: DecoderModes | undefined;
  /** The macros whose definitions were skipped. Skipped text may call them, and that opens no condition. */
  private readonly skippedMacros = new Set<string>();

  constructor(
    private readonly asm: Assembler,
    private readonly inputs: Inputs,
    private readonly pools: Pools | undefined,
    private readonly fastPath: FastPath | undefined,
  ) {
    this.modes = asm.isa.decoderModes.length > 0 ? new DecoderModes(asm, asm.isa, isReserved) : undefined;
    this.literals = new LiteralPools(asm);
    const actions = {
      ...this.literals.actions,
      ...symbolActions(asm),
      ...sectionActions(asm),
      ...placementActions(asm),
      ...conditionActions(asm, inputs.reader),
      ...controlActions(asm, inputs),
    };
    this.parser = parserFor(asm.isa, { grammar, actions });
    const claims = (key: string) => isReserved(key) || this.isMacroOrMode(key);
    const has = (key: string) => claims(key) || isDirective(key);
    this.starts = new LineStarts(asm, { has, claims, names: this.otherNames });
    this.functions = new Functions(asm);
    this.bitFields = new BitFields(asm);
    this.ownSyntax = this.ownSyntaxActions();
  }

  private ownSyntaxActions(): Record<(typeof OWN_SYNTAX)[number], (tokens: readonly AsmToken[]) => void> {
    const { asm, functions, bitFields } = this;
    const addData = (tokens: readonly AsmToken[]) => this.directive(tokens);
    const structures = new Structures(asm, { reader: this.inputs.reader, functions, bitFields, addData });
    const scopes = new Scopes(
      asm,
      this.inputs.reader,
      (line, onLabel) => this.starts.statementOf(line, onLabel),
      this.isHidden,
    );
    const sourceLines = new SourceLines(asm);
    return {
      ".file": (tokens) => sourceLines.file(tokens),
      ".loc": (tokens) => sourceLines.loc(tokens),
      ".scope": (tokens) => scopes.open(tokens),
      ".endscope": (tokens) => scopes.close(tokens),
      ".times": timesAction(asm, this.inputs.reader, functions, this.isHidden),
      ".bits": (tokens) => bitFields.bits(functions.prepare(tokens, true)),
      ".pack": (tokens) => bitFields.pack(functions.prepare(tokens, true)),
      ".octa": (tokens) => bitFields.octa(functions.prepare(tokens, true)),
      ".func": (tokens) => functions.define(tokens),
      ".struct": (tokens) => structures.define(tokens),
      ".instance": (tokens) => structures.instance(functions.prepare(tokens, true)),
    };
  }

  readAll(): void {
    const { asm } = this;
    const { reader, macros } = this.inputs;
    const general = { assemble: this.assemble, isPlainLabel: this.starts.isPlainLabel };
    for (;;) {
      try {
        // To the fast path, a call would look like a symbol and a register in brackets.
        if (this.functions.isEmpty) this.fastPath?.readLines(reader, macros, general);
        const tokens = reader.next();
        if (!tokens) break;
        this.statement(tokens);
      } catch (error) {
        asm.reporter.caught({ ...asm.site, origin: reader.frame.origin }, error);
      }
    }
    this.allocateVariables();
  }

  private allocateVariables(): void {
    const { isa, symbols, reporter } = this.asm;
    const first = isa.options.habits?.firstVariable;
    if (first === undefined) return;
    const { name, size } = isa.dataMemory;
    const outside = symbols.allocateVariables(first).find((_, index) => first + BigInt(index) >= size);
    if (outside) reporter.error(outside.site, `'${name}' has no room left for the variable '${outside.name}'`);
  }

  /** Runs a statement that the grammar has a rule for. */
  run(tokens: readonly AsmToken[]): unknown {
    checkTokens(tokens);
    return this.parser.parse(this.functions.prepare(tokens));
  }

  /** Adds an instruction, or one item of integer data. */
  private readonly assemble = (mnemonic: Mnemonic, written: readonly AsmToken[]): void => {
    const tokens = mnemonic.prepare(written);
    const match = mnemonic.match(tokens);
    const isInstruction = match.candidates[0].form.span !== undefined;
    if (isInstruction && this.literals.addInstruction(match, tokens)) return;
    if (this.pools && isInstruction) this.pools.addInstruction(match, tokens);
    else if (!this.fastPath?.addLine(mnemonic, match, tokens)) this.asm.addFitted(fitLine(this.asm, match, tokens));
  };

  private statement(line: readonly AsmToken[]): void {
    const { asm } = this;
    const { reader, macros } = this.inputs;
    asm.site = this.siteOf(line);
    const tokens = reader.isSkipping ? reader.standardForm(line.slice(headIndex(line))) : this.starts.statementOf(line);
    if (tokens.length === 0) return;
    const head = tokens[0];
    asm.site = this.siteOf(tokens);
    const isDotted = head.key[0] === "." && head.type === "word" && asm.set.heads.oddLength(tokens, 0) === 0;
    if ((isDotted && this.condition(tokens)) || reader.isSkipping) return;

    const macro = macros.size > 0 ? macros.get(head.key) : undefined;
    // Which statement a line is may depend on whether it parses, so its calls must be known by then.
    const prepared = macro || isDotted ? tokens : this.functions.prepare(tokens);
    if (this.starts.isAssignment(prepared)) {
      this.starts.assign(head, () => this.run(tokens));
    } else if (macro) {
      const text = macro.expand(tokens.slice(1), this.inputs.serial++);
      reader.expand(text, { site: asm.site, message: `in the macro '${macro.name.text}', called here` });
    } else if (isDotted) {
      asm.markLine(reader.frame);
      if (!this.modes?.directive(tokens)) this.directive(tokens);
    } else {
      this.instruction(asm.set.heads.headed(prepared));
    }
  }

  private instruction(tokens: readonly AsmToken[]): void {
    const { asm } = this;
    const [head] = tokens;
    if (head.type !== "word")
      throw inputError(head, `unexpected '${head.text.slice(0, 40)}'; expected a label, an instruction or a directive`);
    this.modes?.check(head);
    const mnemonic = asm.set.mnemonic(head, this.otherNames);
    asm.prepareForInstruction();
    asm.markLine(this.inputs.reader.frame);
    this.modes?.mark(head);
    if (!addPrefixed(asm, tokens, this.otherNames)) this.assemble(mnemonic, tokens);
  }

  private isMacroOrMode(key: string): boolean {
    return this.inputs.macros.has(key) || this.modes?.numberOf(key) !== undefined;
  }

  /** Whether a statement that starts with the name of a directive means something else by it. */
  private readonly isHidden = (tokens: readonly AsmToken[]): boolean => {
    const [{ key }, second] = tokens;
    if (isReserved(key)) return false;
    const isAssignment = second?.key === "=" && tokens.length > 2 && splitList(tokens).length === 1;
    const isSkippedCall = this.inputs.reader.isSkipping && this.skippedMacros.has(key);
    return isAssignment || isSkippedCall || this.isMacroOrMode(key) || this.asm.set.heads.oddLength(tokens, 0) > 0;
  };

  /** What a misspelt word may have meant, besides an instruction. */
  private readonly otherNames = () => [
    ...this.inputs.macros.keys(),
    ...INTEGER_DIRECTIVES,
    ...DIRECTIVES,
    ...(directiveRulesOf(this.asm.isa.options.habits)?.names ?? []),
  ];

  /** Conditions nest even in skipped text, or with an error in them. Returns whether the statement is part of one. */
  private condition(tokens: readonly AsmToken[]): boolean {
    const { reader } = this.inputs;
    const [head] = tokens;
    if (head.key === ".macro" && reader.isSkipping && tokens.length > 1) this.skippedMacros.add(tokens[1].key);
    if (CONDITIONS.has(head.key) && !this.isHidden(tokens)) {
      if (!reader.openCondition(head)) return true;
      if (TEXT_CONDITIONS.has(head.key)) reader.decide(textConditionHolds(tokens));
      else this.run(tokens);
    } else if (head.key === ".else" || head.key === ".elseif") {
      if (reader.nextBranch(head)) this.run(tokens);
    } else if (head.key === ".endif") {
      reader.closeCondition(head);
      this.run(tokens);
    } else {
      return false;
    }
    return true;
  }

  private directive(tokens: readonly AsmToken[]): void {
    const [head] = tokens;
    if (INTEGER_DIRECTIVES.has(head.key) || LISTS.has(head.key)) {
      this.list(tokens);
      return;
    }
    const action = this.ownSyntax[head.key];
    if (action) {
      action(tokens);
      return;
    }
    const body = this.inputs.reader.takeBlock(head, this.isHidden);
    if (body) {
      const parsed = head.key === ".rept" ? tokens.length : 2;
      (this.run(tokens.slice(0, parsed)) as BlockAction)(body, tokens.slice(parsed));
    } else if (DIRECTIVES.has(head.key)) {
      this.run(tokens);
    } else if (BLOCK_OPENERS.has(head.key)) {
      throw inputError(head, `'${head.key}' has no '${BLOCK_OPENERS.get(head.key)}'`);
    } else if (UNSUPPORTED.has(head.key)) {
      throw inputError(head, `'${head.key}' is not supported; ${UNSUPPORTED.get(head.key)}`);
    } else if (!isIgnored(head.key)) {
      const hint = didYouMean(head.key, [...this.otherNames(), ...BLOCK_OPENERS.keys()]);
      throw inputError(head, `unknown directive '${head.text}'${hint}`);
    }
  }

  private list(tokens: readonly AsmToken[]): void {
    const { asm } = this;
    const [head] = tokens;
    if (tokens.length === 1) return;
    const datum = LISTS.has(head.key) ? undefined : asm.set.datum(head.key, asm.section.header.memory);
    // Where a string may be a number, as in `'a' + 1`, it is text only if it stands alone.
    const isText = (item: readonly AsmToken[]) =>
      asm.isa.options.habits?.strings.length ? item.every(({ type }) => type === "string") : item[0].type === "string";
    for (const item of splitList(this.functions.prepare(tokens, true).slice(1))) {
      asm.site = this.siteOf(item.length > 0 ? item : tokens);
      if (item.length === 0) throw inputError(undefined, "an item is missing from this list");
      if (!datum) this.run([head, ...item]);
      else if (head.key === ".byte" && isText(item)) this.run([{ ...head, key: ".ascii" }, ...item]);
      else if (head.key === ".byte" && asm.section.header.memory.packsBytes) this.bitFields.packedByte(item);
      else this.assemble(datum, [head, ...item]);
    }
  }

  private siteOf(tokens: readonly AsmToken[]): Site {
    const { source, start } = tokens[0];
    return { source, start, end: tokens[tokens.length - 1].end, origin: this.inputs.reader.frame.origin };
  }
}
