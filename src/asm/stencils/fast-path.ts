// The assembler's fast path, and the only module of this folder that the rest may import.
//
// A large source repeats a few shapes of line. Once a shape has come often enough it is compiled into a stencil, which
// checks and encodes operands as plain numbers. Each method here offers to do one step of the general path, with the
// same result. It declines whatever it is not sure of, so the general path reports every error, and needs none of this.

import type { Token } from "../../support/grammar.ts";
import type { Assembler } from "../core/assembler.ts";
import type { Deferred } from "../core/gaps.ts";
import type { Fit } from "../forms/fit.ts";
import type { Match, Mnemonic } from "../forms/mnemonic.ts";
import type { Macro } from "../input/macros.ts";
import type { Reader } from "../input/reader.ts";
import { directiveRulesOf } from "../syntax/directive-rules.ts";
import { keepsPlainTokens } from "../syntax/habit-scanner.ts";
import { type AsmToken, tokensIn } from "../syntax/lexer.ts";
import { offsetOf } from "../values/section-layout.ts";
import { CompiledShape } from "./compiled-shape.ts";
import { LinePatterns } from "./line-patterns.ts";
import { Reference, type ReferenceShape } from "./reference.ts";
import { RelocationTemplates, type SectionOutput } from "./relocation-templates.ts";
import { scratch, UNSURE } from "./stencil.ts";

/** Compiling a shape costs as much as fitting about this many lines. */
const USES_BEFORE_COMPILING = 20;

export interface GeneralPath {
  assemble(mnemonic: Mnemonic, tokens: readonly AsmToken[]): void;
  isPlainLabel(name: string): boolean;
}

export class FastPath {
  /** Holds a count of uses until the shape is compiled. */
  private readonly shapes = new Map<Match, CompiledShape | number>();
  private patterns: LinePatterns | undefined;
  private readonly templates: RelocationTemplates;

  constructor(private readonly asm: Assembler) {
    this.templates = new RelocationTemplates(asm.fitter);
  }

  /** Takes lines from the reader for as long as it recognises them. Those that it cannot encode go to `general`. */
  readLines(reader: Reader, macros: ReadonlyMap<string, Macro>, general: GeneralPath): void {
    const { asm, patterns } = this;
    if (!patterns || reader.isSkipping || reader.dialect) return;
    const { frame } = reader;
    const { lexer, origin } = frame;
    const { source, end } = lexer.span;
    patterns.open(source);
    for (;;) {
      const pattern = patterns.recognise(lexer.position);
      const other = pattern ? undefined : patterns.recogniseOther(lexer.position);
      if ((!pattern && !other) || patterns.next > end) return;
      if (pattern && macros.size > 0 && macros.has(pattern.name)) return;
      if (other === "label" && !general.isPlainLabel(patterns.symbol)) return;
      if (other === "label") lexer.position = patterns.next;
      else lexer.skipLine(patterns.next);
      if (other === "blank") continue;
      asm.site = { source, start: patterns.start, end: patterns.end, origin };
      if (!pattern) {
        asm.label(patterns.symbolIn(source));
        continue;
      }
      asm.prepareForInstruction();
      asm.markLine(frame);
      const { reference, stencil, inputs } = pattern;
      if (stencil && this.addScratch(stencil(inputs, scratch, 0))) continue;
      if (reference && this.addReference(reference, patterns.symbolIn(source))) continue;
      general.assemble(pattern.mnemonic, tokensIn(asm.site, asm.isa.options));
    }
  }

  /** Adds a line that has been parsed, in place of `fitLine` and `addFitted`. False if it declines. */
  addLine(mnemonic: Mnemonic, match: Match, tokens: readonly AsmToken[]): boolean {
    const { section, evaluate } = this.asm;
    const shape = section.isZeroed ? undefined : this.compile(mnemonic, match, tokens);
    if (!shape) return false;
    const { reference } = shape;
    if (reference) {
      const name = tokens[match.parses[0][reference.address].start];
      const isRead = name.text !== "." && shape.read(tokens, evaluate, reference.inputs, reference.address);
      if (isRead && this.addReference(reference, name)) return true;
    }
    return this.addScratch(shape.encode(tokens, evaluate));
  }

  /** For relaxation: the distance from a line to its label, or NaN if there is none. Undefined if it declines. */
  distanceOf(item: Deferred): number | undefined {
    return item instanceof Reference ? item.target - offsetOf(item) : undefined;
  }

  /** Sets `item.fit` to its `nextFit`, if there is one. False if it declines. */
  refit(item: Deferred): boolean {
    if (item instanceof Reference) item.refit(this.asm);
    return item instanceof Reference;
  }

  /** In place of `longestFit`. Undefined if it declines. */
  longestFit(item: Deferred): Fit | undefined {
    return item instanceof Reference ? item.longestFit(this.asm) : undefined;
  }

  /** Encodes a line whose label lies in its own section, and is within reach. False if it declines. */
  encodeResolved(item: Deferred, contents: Uint8Array, unitBytes: number): boolean {
    return item instanceof Reference && item.write(contents, offsetOf(item) * unitBytes);
  }

  /** Encodes a line whose symbol is left to the linker, and adds its relocations. False if it declines. */
  encodeRelocated(item: Deferred, output: SectionOutput): boolean {
    return item instanceof Reference && this.templates.encode(item, output);
  }

  private compile(mnemonic: Mnemonic, match: Match, tokens: readonly AsmToken[]): CompiledShape | undefined {
    const known = this.shapes.get(match) ?? 0;
    if (typeof known !== "number") return known;
    this.shapes.set(match, known + 1);
    if (known < USES_BEFORE_COMPILING) return undefined;
    const { set, section, isa } = this.asm;
    const shape = new CompiledShape(set, match, section.header.memory);
    this.shapes.set(match, shape);
    if ((shape.onNumbers || shape.reference) && this.readsPlainly(tokens[0].key)) {
      this.patterns ??= new LinePatterns(isa.options);
      this.patterns.learn(mnemonic, match, tokens, shape);
    }
    return shape;
  }

  /** Whether a line that looks like one of this mnemonic, with names and numbers, can be nothing else. */
  private readsPlainly(name: string): boolean {
    const { habits } = this.asm.isa.options;
    if (habits?.sortsSums) return false;
    if (habits && (!keepsPlainTokens(habits) || directiveRulesOf(habits)?.startsWith(name))) return false;
    return this.asm.set.heads.isUnmistakable(name);
  }

  /** Adds what a stencil has just written, given its result. False if the stencil declined. */
  private addScratch(size: number): boolean {
    if (size < 0) return false;
    const { section } = this.asm;
    const start = this.asm.extend(size) * section.unitBytes;
    for (let index = 0; index < size * section.unitBytes; index++) section.buffer[start + index] = scratch[index];
    return true;
  }

  /** Adds a line that names a symbol, and whose registers are in `shape.inputs`. False if it declines. */
  private addReference(shape: ReferenceShape, name: Token): boolean {
    const { section, site, symbols } = this.asm;
    const symbol = symbols.named(name, site.origin);
    const { isPlaced } = symbol;
    symbol.isBound ||= isPlaced;
    if (section.header.address !== undefined || (!isPlaced && symbol.isDefined)) return false;
    const { current } = section;
    const within = section.length - current.start;
    if (isPlaced && symbol.fragment === current) {
      return this.addScratch(shape.stencil ? shape.encode(shape.stencil, symbol.within, within, scratch, 0) : UNSURE);
    }
    const registers = shape.currentRegisters();
    const choice = shape.firstChoice(registers, symbol, this.asm);
    if (choice) this.asm.defer(new Reference(current, within, site, registers, symbol, choice));
    return choice !== undefined;
  }
}
