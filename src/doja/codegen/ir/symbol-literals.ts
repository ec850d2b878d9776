// The literal for each symbol that compiled code names. Resolving and spelling a symbol is slow, so it is done once.
import type { FieldDef, MethodDef } from "../../../java/classfile/model.ts";
import { referenceTo } from "../../../java/program/initialization/initializers.ts";
import { formatSymbol } from "../../asm/format-symbol.ts";
import type { Linkage, LinkSymbol } from "../../code/symbols.ts";
import type { Literal } from "./steps.ts";

export type ClassSymbolKind = "CTI" | "SIZE" | "CLASS";

export class SymbolLiterals {
  /** By the kind of symbol, and then by what it names. */
  private readonly known = new Map<LinkSymbol["kind"], Map<unknown, Literal>>();

  constructor(private readonly linkage: Linkage) {}

  ofMethod(kind: "AMTI" | "RMTI" | "INT", method: MethodDef): Literal {
    return this.known.get(kind)?.get(method) ?? this.add(method, { kind, method: referenceTo(method) });
  }

  ofField(field: FieldDef): Literal {
    const known = this.known.get("OFF")?.get(field);
    return known ?? this.add(field, { kind: "OFF", ...referenceTo(field) });
  }

  ofClass(kind: ClassSymbolKind, className: string): Literal {
    return this.known.get(kind)?.get(className) ?? this.add(className, { kind, className });
  }

  ofString(value: string): Literal {
    return this.known.get("string")?.get(value) ?? this.add(value, { kind: "string", value });
  }

  private add(named: unknown, symbol: LinkSymbol): Literal {
    const literal = { bits: this.linkage.valueOf(symbol), symbol: formatSymbol(symbol) };
    this.known.set(symbol.kind, (this.known.get(symbol.kind) ?? new Map()).set(named, literal));
    return literal;
  }
}
