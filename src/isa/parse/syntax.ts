// The syntax tree of a description.
import type { BinaryOperator, UnaryOperator } from "../../support/expression.ts";
import type { Token } from "../../support/grammar.ts";
import type { Span } from "../../support/source.ts";

export interface Line {
  readonly tokens: Token[];
  /** Its `##` comment. */
  summary?: string;
}

/** Lines in braces. They are parsed when their meaning is needed. */
export interface BlockToken extends Token {
  readonly type: "block";
  readonly lines: readonly Line[];
}

export type Expr = { readonly span: Span } & (
  | { readonly kind: "number"; readonly value: bigint }
  | { readonly kind: "real"; readonly value: number }
  | { readonly kind: "text"; readonly token: Token }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "unary"; readonly operator: UnaryOperator; readonly operand: Expr }
  | { readonly kind: "binary"; readonly operator: BinaryOperator | "++"; readonly left: Expr; readonly right: Expr }
  | { readonly kind: "choice"; readonly condition: Expr; readonly ifTrue: Expr; readonly ifFalse: Expr }
  | { readonly kind: "call" | "index"; readonly target: Expr; readonly args: readonly Expr[] }
  | { readonly kind: "slice"; readonly target: Expr; readonly high: Expr; readonly low: Expr }
);

export type CallOrIndex = Extract<Expr, { kind: "call" | "index" }>;
export type Body = Expr | BlockToken;
export const isBlock = (body: object): body is BlockToken => "lines" in body;

interface ConstantSyntax {
  readonly kind: "const";
  readonly name: Token;
  readonly value: Expr;
}

export interface IfSyntax {
  readonly kind: "if";
  readonly condition: Expr;
  readonly body: BlockToken;
  readonly otherwise?: BlockToken | IfSyntax;
}

export type StatementSyntax =
  | ConstantSyntax
  | IfSyntax
  | { readonly kind: "let"; readonly name: Token; readonly type?: Expr; readonly value: Expr }
  | { readonly kind: "assign"; readonly target: Expr; readonly operator?: BinaryOperator; readonly value: Expr }
  | { readonly kind: "delayedJump"; readonly target: Expr; readonly value: Expr; readonly slots: Expr }
  | { readonly kind: "for"; readonly name: Token; readonly from: Expr; readonly to: Expr; readonly body: BlockToken }
  | { readonly kind: "while"; readonly condition: Expr; readonly body: BlockToken }
  | { readonly kind: "return"; readonly keyword: Token; readonly value?: Expr }
  | { readonly kind: "finish" }
  | { readonly kind: "expression"; readonly value: Expr };

/** A name, with whatever expression goes with it. */
export interface Named<Value = Expr> {
  readonly name: Token;
  readonly value: Value;
}

/** A parameter's `value` is its declared type, if it has one. */
export type Parameter = Named<Expr | undefined>;

export interface OperandSpec {
  readonly type: Expr;
  readonly relativeTo?: "pc" | "next";
  /** What is added to `pc` or `next` before the distance is taken. */
  readonly offset?: Expr;
  readonly isPooled: boolean;
  /** What the operand is, in terms of fields. */
  readonly definition?: Expr;
}

/** An operand in a syntax string. `fallback` is its `default`. */
export interface Hole extends Named<OperandSpec> {
  readonly fallback?: Expr;
}

export type SegmentSyntax =
  | { readonly kind: "fixed"; readonly digits: Token }
  | { readonly kind: "whole"; readonly name: Token; readonly width: Expr }
  | { readonly kind: "part"; readonly name: Token; readonly high: Expr; readonly low: Expr };

export type NameItem = Named<Expr | undefined> | { readonly first: Token; readonly last: Token };

export type AlternativeSyntax =
  | {
      readonly syntax: Token;
      readonly fields: readonly Named[];
      readonly condition?: Expr;
      readonly meaning?: Expr;
      readonly isAlias?: boolean;
    }
  | { readonly included: Expr };

/** An alternative of a `spelling`. */
export interface SpelledSyntax {
  readonly syntax: Token;
  readonly segments: readonly SegmentSyntax[];
}

export type SpelledLine = SpelledSyntax | { readonly before?: Token; readonly included: Token };

/** A line of a `gdb` block. */
export type GdbLine =
  | { readonly kind: "feature"; readonly name: Token }
  | {
      readonly kind: "registers";
      readonly first: Token;
      /** Present for a run of names, which stand for the elements of the array `value`. */
      readonly last?: Token;
      readonly type?: Token;
      readonly bits?: Expr;
      readonly value?: Expr;
    }
  | { readonly kind: "memory"; readonly name: Token; readonly base: Expr }
  | { readonly kind: "signal"; readonly name: Token; readonly starts: readonly Token[] }
  | { readonly kind: "watch" };

/** The parts of an `op` line that a group may state for all its instructions. */
export interface Inheritable {
  readonly format?: Token;
  readonly syntax?: Token;
  readonly fields: readonly Named[];
  readonly condition?: Expr;
}

export interface FunctionSyntax {
  readonly kind: "func" | "setter";
  readonly name: Token;
  readonly parameters: readonly Parameter[];
  readonly result?: Expr;
  readonly body: Body;
}

export type Declaration =
  | ConstantSyntax
  | IfSyntax
  | FunctionSyntax
  | { readonly kind: "isa"; readonly name: Token; readonly summary?: Token; readonly version?: Token }
  | { readonly kind: "include"; readonly path: Token }
  | ({ readonly kind: "type" | "alias" } & Named)
  | { readonly kind: "option"; readonly name: Token; readonly values: readonly (Expr | Token)[] }
  | { readonly kind: "memory"; readonly name: Token; readonly properties: readonly Named<Expr | undefined>[] }
  | { readonly kind: "window"; readonly name: Token; readonly properties: readonly Named<Expr | undefined>[] }
  | {
      readonly kind: "register";
      readonly shared: boolean;
      readonly isTransient: boolean;
      readonly name: Token;
      readonly count?: Expr;
      readonly type: Expr;
      readonly initial?: Expr;
      readonly zero?: Expr;
    }
  | {
      readonly kind: "operator";
      readonly name: Token;
      readonly parameters: readonly Parameter[];
      readonly partner?: Token;
      readonly body: Expr;
      readonly isDefault?: boolean;
    }
  | {
      readonly kind: "names";
      readonly name: Token;
      readonly type: Expr;
      readonly rows: BlockToken;
      readonly areAffixes: boolean;
      readonly areSymbols: boolean;
    }
  | { readonly kind: "spelling"; readonly name: Token; readonly type: Expr; readonly body: BlockToken }
  | { readonly kind: "zone"; readonly format: Token; readonly slotBits: Expr; readonly maxWords: Expr }
  | ({ readonly kind: "operand" } & Named<OperandSpec>)
  | { readonly kind: "format"; readonly name: Token; readonly words: readonly (readonly SegmentSyntax[])[] }
  | {
      readonly kind: "mode";
      readonly name: Token;
      readonly parameters: readonly Parameter[];
      readonly body: BlockToken;
    }
  | ({ readonly kind: "group"; readonly body: BlockToken } & Inheritable)
  | { readonly kind: "prefix"; readonly name: Token; readonly beside?: Named<Token>; readonly body: BlockToken }
  | {
      readonly kind: "decoder";
      readonly names: readonly Token[];
      /** Present where the mode is declared, and absent where a block adds to modes. */
      readonly condition?: Expr;
      readonly align?: Expr;
      readonly body: BlockToken;
    }
  | { readonly kind: "do"; readonly body: Body }
  | ({
      readonly kind: "op";
      readonly isDefault?: boolean;
      readonly overrides: boolean;
      readonly isAlias?: boolean;
      readonly mnemonic: Token;
      readonly synonyms: readonly Token[];
      readonly body?: Body;
    } & Inheritable)
  | ({
      readonly kind: "pseudo";
      readonly isDefault?: boolean;
      readonly mnemonic: Token;
      readonly synonyms: readonly Token[];
      readonly lines: readonly Token[];
    } & Inheritable)
  | { readonly kind: "refuse"; readonly mnemonics: readonly Token[]; readonly reason: Token }
  | { readonly kind: "keeps"; readonly neighbours: Expr | "previous" }
  | { readonly kind: "unsimulated"; readonly reason: Token }
  | { readonly kind: "gdb"; readonly architecture?: Token; readonly body: BlockToken }
  | { readonly kind: "event"; readonly name: Token; readonly condition?: Expr; readonly body: BlockToken };

export type DeclarationOf<Kind extends Declaration["kind"]> = Declaration & { readonly kind: Kind };
