// What the rules of grammars/isa.ne build.
import { inputError } from "../../support/diagnostics.ts";
import type { BinaryOperator } from "../../support/expression.ts";
import type { Token } from "../../support/grammar.ts";
import type { Span } from "../../support/source.ts";
import { parseNumber } from "./literals.ts";
import type * as Syntax from "./syntax.ts";
import type { BlockToken, Body, Declaration, Expr, Named, Parameter, StatementSyntax } from "./syntax.ts";

type Maybe<Item> = Item | undefined;
type Keyword<Text> = Token & { text: Text };
type Fields = Maybe<readonly Named[]>;
type Relative = Pick<Syntax.OperandSpec, "relativeTo" | "offset">;
type Of<Kind extends Expr["kind"]> = Expr & { readonly kind: Kind };

const across = (first: Span, last: Span): Span => ({ source: first.source, start: first.start, end: last.end });

const lists = {
  none: () => [],
  second: (_: Token, item: unknown) => item,
  third: (_: Token, __: Token, item: unknown) => item,
  list: (first: unknown, rest: unknown[]) => [first, ...rest],
  bracketedList: (_: Token, first: unknown, rest: unknown[]) => [first, ...rest],
};

const expressions: Record<string, (...values: never[]) => Expr> = {
  number: parseNumber,
  name: (token: Token) => ({ kind: "name", name: token.text, span: token }),
  text: (token: Token) => ({ kind: "text", token, span: token }),
  bracketed: (open: Token, inner: Expr, close: Token) => ({ ...inner, span: across(open, close) }),
  unary: (token: Keyword<Of<"unary">["operator"]>, operand: Expr) => {
    return { kind: "unary", operator: token.text, operand, span: across(token, operand.span) };
  },
  binary: (left: Expr, token: Keyword<Of<"binary">["operator"]>, right: Expr) => {
    return { kind: "binary", operator: token.text, left, right, span: across(left.span, right.span) };
  },
  choice: (condition: Expr, _: Token, ifTrue: Expr, __: Token, ifFalse: Expr) => {
    return { kind: "choice", condition, ifTrue, ifFalse, span: across(condition.span, ifFalse.span) };
  },
  call: (target: Expr, _: Token, args: Maybe<Expr[]>, end: Token) => {
    return { kind: "call", target, args: args ?? [], span: across(target.span, end) };
  },
  index: (target: Expr, _: Token, args: Expr[], end: Token) => {
    return { kind: "index", target, args, span: across(target.span, end) };
  },
  slice: (target: Expr, _: Token, high: Expr, __: Token, low: Expr, end: Token) => {
    return { kind: "slice", target, high, low, span: across(target.span, end) };
  },
};

const statements: Record<string, (...values: never[]) => StatementSyntax> = {
  constant: (_: Token, name: Token, __: Token, value: Expr) => ({ kind: "const", name, value }),
  let: (_: Token, name: Token, type: Maybe<Expr>, __: Token, value: Expr) => ({ kind: "let", name, type, value }),
  assign: (target: Expr, { text }: Token, value: Expr) => {
    const operator = text === "=" ? undefined : (text.slice(0, -1) as BinaryOperator);
    return { kind: "assign", target, operator, value };
  },
  delayedJump: (target: Expr, _: Token, value: Expr, __: Token, slots: Expr) => {
    return { kind: "delayedJump", target, value, slots };
  },
  if: (_: Token, condition: Expr, body: BlockToken, otherwise: Syntax.IfSyntax["otherwise"]) => {
    return { kind: "if", condition, body, otherwise };
  },
  for: (_: Token, name: Token, __: Token, from: Expr, ___: Token, to: Expr, body: BlockToken) => {
    return { kind: "for", name, from, to, body };
  },
  while: (_: Token, condition: Expr, body: BlockToken) => ({ kind: "while", condition, body }),
  return: (keyword: Token, value: Maybe<Expr>) => ({ kind: "return", keyword, value }),
  finish: () => ({ kind: "finish" }),
  expressionStatement: (value: Expr) => ({ kind: "expression", value }),
};

const named = (name: Token, value: unknown) => ({ name, value });
const namedAfterSign = (name: Token, _: Token, value: unknown) => ({ name, value });

const parts = {
  property: named,
  beside: named,
  parameter: named,
  singleName: named,
  field: namedAfterSign,
  gdbType: (_: Token, name: Token, bits: Maybe<Expr>) => named(name, bits),
  hole: (name: Token, _: Token, value: Syntax.OperandSpec, fallback: Maybe<Expr>): Syntax.Hole => {
    return { name, value, fallback };
  },
  nameRun: (first: Token, _: Token, last: Token): Syntax.NameItem => ({ first, last }),
  relative: (_: Token, next: Maybe<Token>, offset: Maybe<Expr>): Relative => {
    return { relativeTo: next ? "next" : "pc", offset };
  },
  operandSpec: (type: Expr, relative: Maybe<Relative>, pooled: Maybe<Token>, definition?: Expr): Syntax.OperandSpec => {
    return { type, ...relative, isPooled: pooled !== undefined, definition };
  },
  previous: () => "previous",
  fixedSegment: (digits: Token): Syntax.SegmentSyntax => ({ kind: "fixed", digits }),
  wholeSegment: (name: Token, _: Token, width: Expr): Syntax.SegmentSyntax => ({ kind: "whole", name, width }),
  partSegment: (name: Token, _: Token, high: Expr, low: Maybe<Expr>): Syntax.SegmentSyntax => {
    return { kind: "part", name, high, low: low ?? high };
  },
  alternative(syntax: Token, fields: Fields, condition?: Expr, meaning?: Expr): Syntax.AlternativeSyntax {
    return { syntax, fields: fields ?? [], condition, meaning };
  },
  aliasAlternative(_: Token, syntax: Token, fields: Fields, condition?: Expr): Syntax.AlternativeSyntax {
    return { syntax, fields: fields ?? [], condition, isAlias: true };
  },
  spelled: (syntax: Token, _: Token, segments: Syntax.SegmentSyntax[]): Syntax.SpelledSyntax => ({ syntax, segments }),
  includedSpelling: (before: Maybe<Token>, included: Token): Syntax.SpelledLine => ({ before, included }),
  includedMode: (included: Expr): Syntax.AlternativeSyntax => ({ included }),
};

const gdbLines: Record<string, (...values: never[]) => Syntax.GdbLine> = {
  gdbFeature: (_: Token, name: Token) => ({ kind: "feature", name }),
  gdbRegisters(first: Token, last: Maybe<Token>, type: Maybe<Parameter>, value: Maybe<Expr>) {
    return { kind: "registers", first, last, type: type?.name, bits: type?.value, value };
  },
  gdbMemory: (_: Token, name: Token, __: Token, base: Expr) => ({ kind: "memory", name, base }),
  gdbSignal(_: Token, name: Token, __: Token, first: Token, rest: Token[]) {
    return { kind: "signal", name, starts: [first, ...rest] };
  },
  gdbWatch: () => ({ kind: "watch" }),
};

type InheritableValues = [format: Maybe<Token>, syntax: Maybe<Token>, fields: Fields, condition: Maybe<Expr>];
type RegisterValues = [Maybe<Token>, Token, Token, Maybe<Expr>, Token, Expr, Maybe<Expr>, Maybe<Expr>];
type AliasValues = [Token, Token, Token, Token[], ...InheritableValues];
type PseudoValues = [Token, Token, Token[], Maybe<Token>, Maybe<Expr>, Token, Token, Token[]];

const declarations: Record<string, (...values: never[]) => Declaration> = {
  isa: (_: Token, name: Token, summary: Maybe<Token>, version: Maybe<Token>) => ({
    kind: "isa",
    name,
    summary,
    version,
  }),
  include: (_: Token, path: Token) => ({ kind: "include", path }),
  typeAlias: (_: Token, name: Token, __: Token, value: Expr) => ({ kind: "type", name, value }),
  alias: (_: Token, name: Token, __: Token, value: Expr) => ({ kind: "alias", name, value }),
  operandType: (_: Token, name: Token, __: Token, value: Syntax.OperandSpec) => ({ kind: "operand", name, value }),
  option: (_: Token, name: Token, __: Token, first: Expr | Token, rest: (Expr | Token)[]) => {
    return { kind: "option", name, values: [first, ...rest] };
  },
  memory: (_: Token, name: Token, __: Token, first: Parameter, rest: Parameter[]) => {
    return { kind: "memory", name, properties: [first, ...rest] };
  },
  window: (_: Token, name: Token, __: Token, first: Parameter, rest: Parameter[]) => {
    return { kind: "window", name, properties: [first, ...rest] };
  },
  register(...[lifetime, , name, count, , type, initial, zero]: RegisterValues) {
    const [shared, isTransient] = [lifetime?.text === "shared", lifetime?.text === "transient"];
    return { kind: "register", shared, isTransient, name, count, type, initial, zero };
  },
  func(keyword: Keyword<"func" | "setter">, name: Token, parameters: Parameter[], result: Maybe<Expr>, body: Body) {
    return { kind: keyword.text, name, parameters, result, body };
  },
  operator: (_: Token, name: Token, parameters: Parameter[], partner: Maybe<Token>, __: Token, body: Expr) => {
    return { kind: "operator", name, parameters, partner, body };
  },
  asDefault(keyword: Token, declaration: Declaration) {
    if (declaration.kind !== "op" && declaration.kind !== "pseudo" && declaration.kind !== "operator") {
      throw inputError(keyword, "only an 'op', a 'pseudo' or an 'operator' can be a default");
    }
    return { ...declaration, isDefault: true };
  },
  names: ({ text }: Token, name: Token, _: Token, type: Expr, or: Maybe<Token>, rows: BlockToken) => {
    return { kind: "names", name, type, rows, areAffixes: text === "affixes", areSymbols: or !== undefined };
  },
  spelling(_: Token, name: Token, __: Token, type: Expr, body: BlockToken) {
    return { kind: "spelling", name, type, body };
  },
  zone: (...[, format, , , slotBits, , , maxWords]: [Token, Token, Token, Token, Expr, Token, Token, Expr]) => {
    return { kind: "zone", format, slotBits, maxWords };
  },
  format: (_: Token, name: Token, __: Token, first: Syntax.SegmentSyntax[], rest: Syntax.SegmentSyntax[][]) => {
    return { kind: "format", name, words: [first, ...rest] };
  },
  mode: (_: Token, name: Token, parameters: Maybe<Parameter[]>, body: BlockToken) => {
    return { kind: "mode", name, parameters: parameters ?? [], body };
  },
  group: (_: Token, ...[format, syntax, fields = [], condition, body]: [...InheritableValues, BlockToken]) => {
    return { kind: "group", format, syntax, fields, condition, body };
  },
  prefix(_: Token, name: Token, beside: Maybe<Named<Token>>, body: BlockToken) {
    return { kind: "prefix", name, beside, body };
  },
  decoder(_: Token, name: Token, __: Token, condition: Expr, align: Maybe<Expr>, body: BlockToken) {
    return { kind: "decoder", names: [name], condition, align, body };
  },
  inDecoders(_: Token, first: Token, rest: Token[], body: BlockToken) {
    return { kind: "decoder", names: [first, ...rest], body };
  },
  sharedBehaviour: (_: Token, body: Body) => ({ kind: "do", body }),
  op: (
    _: Token,
    override: Maybe<Token>,
    mnemonic: Token,
    synonyms: Token[],
    ...[format, syntax, fields = [], condition, body]: [...InheritableValues, Maybe<Body>]
  ) => {
    const overrides = override !== undefined;
    return { kind: "op", overrides, mnemonic, synonyms, format, syntax, fields, condition, body };
  },
  aliasOp(...[, , mnemonic, synonyms, format, syntax, fields = [], condition]: AliasValues) {
    return { kind: "op", isAlias: true, overrides: false, mnemonic, synonyms, format, syntax, fields, condition };
  },
  pseudo(...[, mnemonic, synonyms, syntax, condition, , first, rest]: PseudoValues) {
    return { kind: "pseudo", mnemonic, synonyms, syntax, fields: [], condition, lines: [first, ...rest] };
  },
  refusal: (_: Token, first: Token, rest: Token[], __: Token, reason: Token) => {
    return { kind: "refuse", mnemonics: [first, ...rest], reason };
  },
  keeps: (_: Token, neighbours: Expr | "previous") => ({ kind: "keeps", neighbours }),
  unsimulated: (_: Token, reason: Token) => ({ kind: "unsimulated", reason }),
  gdb: (_: Token, architecture: Maybe<Token>, body: BlockToken) => ({ kind: "gdb", architecture, body }),
  event(_: Token, name: Token, condition: Maybe<Expr>, body: BlockToken) {
    return { kind: "event", name, condition, body };
  },
};

export const actions = { ...lists, ...expressions, ...statements, ...parts, ...gdbLines, ...declarations };
