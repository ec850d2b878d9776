// `.scope` … `.endscope`, between which the names that are defined belong to the scope.
//
// A use may come before the definition, and must not be taken for an outer symbol of that name. So the text of a scope
// is first searched for what it defines.
import { inputError } from "../../support/diagnostics.ts";
import type { Assembler } from "../core/assembler.ts";
import { LimitError, MAX_DEPTH } from "../errors/limits.ts";
import type { Reader } from "../input/reader.ts";
import { type AsmToken, Lexer } from "../syntax/lexer.ts";

/** Returns a line's statement, after passing each of its labels to `onLabel`. */
type SplitLine = (line: readonly AsmToken[], onLabel: (name: AsmToken) => void) => readonly AsmToken[];

const SETTERS = new Set([".set", ".equ", ".equiv", ".define"]);

export class Scopes {
  private depth = 0;
  private unnamed = 0;

  constructor(
    private readonly asm: Assembler,
    private readonly reader: Reader,
    private readonly split: SplitLine,
    private readonly isHidden: (tokens: readonly AsmToken[]) => boolean,
  ) {}

  open([head, name, extra]: readonly AsmToken[]): void {
    if (this.depth === MAX_DEPTH) throw new LimitError(head, `scopes are nested more than ${MAX_DEPTH} deep`);
    this.asm.symbols.openScope(name?.text ?? `.Lscope${this.unnamed++}`, this.definedNames(head));
    this.depth++;
    if (extra || (name && name.type !== "word")) throw inputError(extra ?? name, "a scope has one name, or none");
  }

  close([head, extra]: readonly AsmToken[]): void {
    if (this.depth === 0) throw inputError(head, "'.endscope' has no '.scope'");
    this.asm.symbols.closeScope();
    this.depth--;
    if (extra) throw inputError(extra, "nothing follows '.endscope' on its line");
  }

  private definedNames(opener: AsmToken): Set<string> {
    const { span, position } = this.reader.frame.lexer;
    const lexer = new Lexer({ ...span, start: position }, this.asm.isa.options);
    const names = new Set<string>();
    let depth = 1;
    const add = (name: AsmToken | undefined) => {
      if (depth === 1 && name?.type === "word") names.add(name.text);
    };
    for (let line = lexer.next(); line; line = lexer.next()) {
      const statement = this.split(line, add);
      const [head, second] = statement;
      if (head?.key === ".scope") depth++;
      else if (head?.key === ".endscope" && --depth === 0) return names;
      else if (second?.key === "=") add(head);
      else if (SETTERS.has(head?.key) && !this.isHidden(statement)) add(second);
    }
    // Each further scope would search the rest of the text again.
    throw new LimitError(opener, "this scope has no end in the same file or macro");
  }
}
