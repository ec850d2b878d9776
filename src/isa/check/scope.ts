// What names mean in expressions.
import { inputError } from "../../support/diagnostics.ts";
import type { Token } from "../../support/grammar.ts";
import type { Span } from "../../support/source.ts";
import { didYouMean } from "../../support/suggest.ts";
import type { Value } from "../behaviour.ts";
import type { Memory, Register } from "../model.ts";
import type { Body, Expr, FunctionSyntax } from "../parse/syntax.ts";

export interface Type {
  readonly kind: "u" | "s" | "f";
  readonly width: number;
}

export const typeName = ({ kind, width }: Type): string => kind + width;
export const unsignedType = (width: number): Type => ({ kind: "u", width });
export const BOOLEAN = unsignedType(1);

export interface Typed {
  readonly kind: "typed";
  readonly type: Type;
  readonly value: Value;
}

export const typed = (type: Type, value: Value): Typed => ({ kind: "typed", type, value });

export interface Constant {
  readonly kind: "constant";
  readonly value: bigint;
  /** Set if it is written with a minus, and so is meant as a number, not as a mask. Takes a doubt about its use. */
  readonly warn?: (message: string) => void;
}

export const constant = (value: bigint): Constant => ({ kind: "constant", value });

export interface FunctionBinding {
  readonly kind: "function";
  getter?: FunctionSyntax;
  setter?: FunctionSyntax;
}

export interface MemoryBinding {
  readonly kind: "memory";
  readonly memory: Memory;
  /** Called in place of each store. */
  setter?: FunctionSyntax;
  /** Whether a window shows it. */
  isShown?: boolean;
}

export type Binding =
  | Constant
  /** A variable or an operand. */
  | Typed
  | FunctionBinding
  | { readonly kind: "type"; readonly type: Type }
  | MemoryBinding
  | { readonly kind: "register"; readonly register: Register; readonly type: Type }
  /** An alias or a mode operand: it stands for an expression, read in another scope. */
  | { readonly kind: "alias"; readonly meaning: Expr | undefined; readonly scope: Scope }
  /** The bodies that `inner` stands for in a group's `do`, outermost first. */
  | { readonly kind: "inner"; readonly bodies: readonly Body[]; isUsed: boolean };

/** Names of one kind, each declared once. */
export class Namespace<Item> {
  private readonly entries = new Map<string, { readonly item: Item; readonly place?: Span }>();

  constructor(
    private readonly what: string,
    private readonly outer?: Namespace<Item>,
  ) {}

  declare(name: Token, item: Item): void {
    const earlier = this.entries.get(name.text);
    const notes = earlier && [{ place: earlier.place, message: "first declared here" }];
    if (earlier) throw inputError(name, `'${name.text}' is declared twice`, notes);
    this.entries.set(name.text, { item, place: name });
  }

  /** Binds a name that has no declaration in the text, such as `inner`. */
  provide(name: string, item: Item): this {
    this.entries.set(name, { item });
    return this;
  }

  find(name: string): Item | undefined {
    return this.entries.get(name)?.item ?? this.outer?.find(name);
  }

  get(name: string, place: Span, alsoKnown: readonly string[] = []): Item {
    const item = this.find(name);
    if (item !== undefined) return item;
    throw inputError(place, `unknown ${this.what} '${name}'${didYouMean(name, [...this.names(), ...alsoKnown])}`);
  }

  nested(): Namespace<Item> {
    return new Namespace(this.what, this);
  }

  private names(): string[] {
    return [...this.entries.keys(), ...(this.outer?.names() ?? [])];
  }
}

export type Scope = Namespace<Binding>;
