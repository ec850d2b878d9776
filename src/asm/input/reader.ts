// The stack of texts being read: files, macro expansions and repetitions, each with its open conditions.
import { inputError } from "../../support/diagnostics.ts";
import { Source, type Span, wholeOf } from "../../support/source.ts";
import { LimitError, MAX_DEPTH, MAX_EXPANDED_CHARACTERS, MAX_EXPANDED_LINES } from "../errors/limits.ts";
import type { Reporter } from "../errors/reporter.ts";
import { type Origin, type Site, siteOf } from "../errors/site.ts";
import { directiveRulesOf } from "../syntax/directive-rules.ts";
import { type AsmToken, headIndex, Lexer, type LexerOptions } from "../syntax/lexer.ts";
import type { Dialect } from "./dialect.ts";

interface Condition {
  readonly site: Site;
  /** "seeking" has not found its true branch yet, and "done" is past it. */
  state: "taken" | "seeking" | "done";
  hasElse: boolean;
}

export interface Frame {
  readonly kind: "file" | "macro" | "repetition" | "rewriting";
  lexer: Lexer;
  /** The file being read. The files that it names are sought beside it. */
  readonly path: string;
  readonly origin: Origin | undefined;
  /** In a macro, the line of the outermost call. */
  readonly caller: { readonly file: string; readonly line: number } | undefined;
  readonly conditions: Condition[];
  /** In a repetition, returns the text of the next iteration, or undefined after the last. */
  readonly nextIteration?: () => Span | undefined;
}

/** Told of each statement, and of the end of each text. */
export interface Observer {
  onStatement(frame: Frame): void;
  onEnd(frame: Frame): void;
}

const BLOCK_ENDS: ReadonlyMap<string, string> = new Map([
  [".macro", ".endm"],
  [".rept", ".endr"],
  [".irp", ".endr"],
  [".irpc", ".endr"],
  [".struct", ".endstruct"],
]);

export class Reader {
  frame: Frame;
  private readonly outer: Frame[] = [];
  private readonly filesRead = new Set<string>();
  private lines = 0;
  private characters = 0;

  constructor(
    source: Source,
    path: string,
    origin: Origin | undefined,
    private readonly marks: LexerOptions,
    private readonly reporter: Reporter,
    private readonly observer?: Observer,
    readonly dialect?: Dialect,
  ) {
    const lexer = new Lexer(wholeOf(source), marks);
    this.frame = { kind: "file", lexer, path, origin, caller: undefined, conditions: [] };
  }

  get isSkipping(): boolean {
    const { conditions } = this.frame;
    return conditions.length > 0 && conditions[conditions.length - 1].state !== "taken";
  }

  /** The next statement, which is not empty. */
  next(): AsmToken[] | undefined {
    for (;;) {
      if (this.dialect && this.rewriteLine(this.dialect)) continue;
      const { frame } = this;
      const tokens = frame.lexer.next();
      if (tokens?.length === 0) continue;
      if (tokens) {
        this.observer?.onStatement(frame);
        return tokens;
      }
      for (const { site } of frame.conditions.splice(0)) this.reporter.error(site, "this has no '.endif'");
      this.observer?.onEnd(frame);
      const span = frame.nextIteration?.();
      if (span) {
        frame.lexer = new Lexer(span, this.marks);
        continue;
      }
      const outer = this.outer.pop();
      if (!outer) return undefined;
      this.frame = outer;
    }
  }

  include(source: Source, path: string, site: Site): void {
    // With a condition on the way, the file may well leave itself out the second time.
    const frames = [...this.outer, this.frame];
    const cycle = frames.findLastIndex((frame) => frame.kind === "file" && frame.path === path);
    if (cycle >= 0 && frames.slice(cycle).every(({ conditions }) => conditions.length === 0)) {
      throw inputError(site, `'${source.path}' includes itself`);
    }
    if (this.filesRead.has(path)) this.spend(wholeOf(source), 1);
    this.filesRead.add(path);
    this.push({ kind: "file", path, caller: undefined }, wholeOf(source), { site, message: "included from here" });
  }

  expand(text: Source, origin: Origin): void {
    const { path, caller, lexer } = this.frame;
    this.spend(wholeOf(text), 1);
    const outermost = caller ?? { file: lexer.source.path, line: lexer.line };
    this.push({ kind: "macro", path, caller: outermost }, wholeOf(text), origin);
  }

  /** Reads `textOf(0)`, `textOf(1)` and so on. */
  repeat(count: number, textOf: (iteration: number) => Span, origin: Origin): void {
    if (count === 0) return;
    const { path, caller } = this.frame;
    let iteration = 1;
    const nextIteration = () => (iteration < count ? textOf(iteration++) : undefined);
    this.push({ kind: "repetition", path, caller, nextIteration }, textOf(0), origin);
  }

  /** Counts text that is read `times` more often than it was written. */
  spend({ source, start, end }: Span, times: number): void {
    this.lines += times * Math.max(1, source.position(end).line - source.position(start).line - 1);
    this.characters += times * (end - start);
    if (this.lines <= MAX_EXPANDED_LINES && this.characters <= MAX_EXPANDED_CHARACTERS) return;
    const limit =
      this.lines > MAX_EXPANDED_LINES ? `${MAX_EXPANDED_LINES} lines` : `${MAX_EXPANDED_CHARACTERS} characters`;
    throw new LimitError(undefined, `macros, repetitions and repeated includes may add at most ${limit}`);
  }

  exitMacro(): void {
    const frames = [...this.outer, this.frame];
    const index = frames.findLastIndex(({ kind }) => kind !== "repetition" && kind !== "rewriting");
    if (frames[index].kind !== "macro") throw inputError(undefined, "'.exitm' belongs in a macro");
    this.frame = frames[index - 1];
    this.outer.length = index - 1;
  }

  /** Skips all that is left of the source, from within any file or macro. */
  stop(): void {
    this.frame = this.outer.splice(0).at(0) ?? this.frame;
    const { conditions, lexer } = this.frame;
    conditions.length = 0;
    lexer.position = lexer.span.end;
  }

  /**
   * Takes the text up to the end of the block that `opener` starts, if it starts one. `isHidden` tells the statements
   * that only start with the name of a directive.
   */
  takeBlock(opener: AsmToken, isHidden?: (tokens: readonly AsmToken[]) => boolean): Span | undefined {
    const closer = BLOCK_ENDS.get(opener.key);
    if (!closer) return undefined;
    const { lexer } = this.frame;
    const start = lexer.position;
    let depth = 1;
    for (let line = lexer.next(); line; line = lexer.next()) {
      const tokens = this.standardForm(line.slice(headIndex(line)));
      const head = tokens.at(0);
      if (head && BLOCK_ENDS.get(head.key) === closer && !isHidden?.(tokens)) depth++;
      if (head?.key !== closer || --depth > 0) continue;
      if (head !== tokens.at(-1)) throw inputError(tokens.at(-1), `nothing follows '${closer}' on its line`);
      this.observer?.onStatement(this.frame);
      return { source: lexer.source, start, end: head.start };
    }
    throw inputError(opener, `this has no '${closer}'`);
  }

  /** A statement after the description's rules for directives. */
  standardForm(tokens: readonly AsmToken[]): readonly AsmToken[] {
    return directiveRulesOf(this.marks.habits)?.rewrite(tokens)?.tokens ?? tokens;
  }

  /** Opens an `.if`, whose branches are skipped until `decide` is called. False if the whole of it is skipped. */
  openCondition(token: AsmToken): boolean {
    const { conditions, origin } = this.frame;
    const isLive = !this.isSkipping;
    if (conditions.push({ site: siteOf(token, origin), state: "done", hasElse: false }) > MAX_DEPTH) {
      throw new LimitError(token, `conditions are nested more than ${MAX_DEPTH} deep`);
    }
    return isLive;
  }

  /** Starts the branch of an `.elseif` or `.else`. True if no branch was taken yet, so that this one may be. */
  nextBranch(token: AsmToken): boolean {
    const condition = this.innermost(token);
    if (condition.hasElse) throw inputError(token, `'${token.key}' cannot follow '.else'`);
    const isLive = condition.state === "seeking";
    condition.hasElse = token.key === ".else";
    condition.state = "done";
    return isLive;
  }

  decide(isTrue: boolean): void {
    const { conditions } = this.frame;
    conditions[conditions.length - 1].state = isTrue ? "taken" : "seeking";
  }

  closeCondition(token: AsmToken): void {
    this.innermost(token);
    this.frame.conditions.pop();
  }

  /** Offers the next line to the dialect. False if it is to be read as it stands. */
  private rewriteLine(dialect: Dialect): boolean {
    const { kind, lexer, path, caller, origin } = this.frame;
    const { source, position: start, span } = lexer;
    const startsLine = start === span.start || source.text[start - 1] === "\n";
    if (kind === "rewriting" || this.isSkipping || start >= span.end || !startsLine) return false;
    const newline = source.text.indexOf("\n", start);
    const end = newline < 0 ? span.end : Math.min(newline, span.end);
    const site = { source, start, end, origin };
    let text: string | undefined = "";
    this.reporter.attempt(site, () => {
      text = dialect.rewrite(site);
    });
    if (text === undefined) return false;
    lexer.skipLine(end + 1);
    this.observer?.onStatement(this.frame);
    const properties = { kind: "rewriting", path, caller: caller ?? { file: source.path, line: lexer.line } } as const;
    if (text !== "") this.push(properties, wholeOf(new Source(source.path, text)), { site, message: undefined });
    return true;
  }

  private innermost(token: AsmToken): Condition {
    const condition = this.frame.conditions.at(-1);
    if (!condition) throw inputError(token, `'${token.key}' has no '.if'`);
    return condition;
  }

  private push(properties: Omit<Frame, "lexer" | "origin" | "conditions">, span: Span, origin: Origin): void {
    if (this.outer.length === MAX_DEPTH) {
      throw new LimitError(undefined, `includes, macros and repetitions are nested more than ${MAX_DEPTH} deep`);
    }
    this.outer.push(this.frame);
    this.frame = { ...properties, lexer: new Lexer(span, this.marks), origin, conditions: [] };
  }
}
