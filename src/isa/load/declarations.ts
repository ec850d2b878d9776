// Reads a description's files from top to bottom, and gathers what they declare.
import { type Diagnostics, inputError } from "../../support/diagnostics.ts";
import type { Token } from "../../support/grammar.ts";
import type { Source, Span } from "../../support/source.ts";
import { constantOf, typeOf } from "../check/constants.ts";
import { type Binding, constant, type FunctionBinding, Namespace, unsignedType } from "../check/scope.ts";
import type { FormLine, Group } from "../forms/build-forms.ts";
import { buildNameSet } from "../forms/name-sets.ts";
import type { OperandType } from "../forms/variants.ts";
import type { Memory, Operator, Register, Window } from "../model.ts";
import { MAX_NESTING, readLines } from "../parse/lexer.ts";
import { textOf } from "../parse/literals.ts";
import { parseAlternative, parseDeclaration } from "../parse/parse.ts";
import {
  type Declaration,
  type DeclarationOf,
  type Expr,
  type FunctionSyntax,
  type IfSyntax,
  isBlock,
  type Line,
} from "../parse/syntax.ts";
import type { DecodingBlock } from "./decoding.ts";
import { buildOperator } from "./operators.ts";
import { buildMemory, buildRegister, MAX_REGISTER_ELEMENTS } from "./state.ts";
import { buildWindow } from "./windows.ts";

/** Returns the file or built-in target that `name` means in `from`, or throws an `InputError` at `place`. */
export type IncludeReader = (name: string, from: Source, place: Span, isBuiltIn: boolean) => Source;

const LANGUAGE_VERSION = "1";
const MAX_INCLUDES = 1000;

export class Declarations {
  heading: DeclarationOf<"isa"> | undefined;
  readonly sources: Source[] = [];
  readonly globals = new Namespace<Binding>("name");
  readonly operandTypes = new Namespace<OperandType>("operand type");
  readonly operators = new Map<string, Operator>();
  readonly memories: Memory[] = [];
  readonly registers: Register[] = [];
  readonly windows: Window[] = [];
  // The following may use any of the above, wherever that is declared. So they are only collected here.
  readonly options: DeclarationOf<"option">[] = [];
  readonly formats: DeclarationOf<"format">[] = [];
  readonly zones: DeclarationOf<"zone">[] = [];
  readonly aliases: Expr[] = [];
  readonly functions: FunctionSyntax[] = [];
  readonly events: DeclarationOf<"event">[] = [];
  readonly gdbBlocks: DeclarationOf<"gdb">[] = [];
  readonly refusals: DeclarationOf<"refuse">[] = [];
  readonly formLines: FormLine[] = [];
  readonly decodingBlocks: DecodingBlock[] = [];

  private readonly including: Source[] = [];
  private readonly firstLines = new Set<Line>();
  private readonly defaultOperators = new Set<string>();
  private registerElements = 0;
  private depth = 0;

  constructor(
    private readonly readInclude: IncludeReader,
    private readonly diagnostics: Diagnostics,
  ) {}

  readFile(source: Source, groups: readonly Group[] = []): void {
    this.sources.push(source);
    const lines = readLines(source);
    if (this.including.length === 0 && lines[0]?.tokens[0].text !== "isa") {
      throw inputError(lines[0]?.tokens[0] ?? source.path, `a processor description starts with: isa NAME "summary"`);
    }
    this.firstLines.add(lines[0]);
    this.including.push(source);
    try {
      this.readBlock(lines, groups);
    } finally {
      this.including.pop();
    }
  }

  private readBlock(lines: readonly Line[], groups: readonly Group[]): void {
    if (this.depth > MAX_NESTING && lines.length > 0) {
      throw inputError(lines[0].tokens[0], `includes and blocks are nested more than ${MAX_NESTING} deep`);
    }
    this.depth++;
    try {
      for (const line of lines) this.diagnostics.attempt(() => this.declare(parseDeclaration(line), line, groups));
    } finally {
      this.depth--;
    }
  }

  private declare(declaration: Declaration, line: Line, groups: readonly Group[]): void {
    const { globals } = this;
    switch (declaration.kind) {
      case "isa":
        this.declareHeading(declaration, line);
        break;
      case "include":
        this.include(declaration.path, groups);
        break;
      case "if":
        this.readBlock(this.chosenLines(declaration), groups);
        break;
      case "const":
        globals.declare(declaration.name, constant(constantOf(declaration.value, globals)));
        break;
      case "type":
        globals.declare(declaration.name, { kind: "type", type: typeOf(declaration.value, globals) });
        break;
      case "alias":
        globals.declare(declaration.name, { kind: "alias", meaning: declaration.value, scope: globals });
        this.aliases.push(declaration.value);
        break;
      case "memory": {
        const memory = buildMemory(declaration, this.memories.length, globals);
        globals.declare(declaration.name, { kind: "memory", memory });
        this.memories.push(memory);
        break;
      }
      case "window": {
        const window = buildWindow(declaration, this);
        const { register } = window;
        globals.declare(declaration.name, { kind: "register", register, type: unsignedType(register.width) });
        this.registers.push(register);
        this.windows.push(window);
        break;
      }
      case "register":
        this.declareRegister(declaration);
        break;
      case "func":
      case "setter":
        this.declareFunction(declaration);
        break;
      case "operator":
        this.declareOperator(declaration);
        break;
      case "names":
        this.operandTypes.declare(declaration.name, buildNameSet(declaration, globals));
        break;
      case "zone":
        this.zones.push(declaration);
        break;
      case "operand":
      case "spelling":
        this.operandTypes.declare(declaration.name, declaration);
        break;
      case "mode":
        this.declareMode(declaration);
        break;
      case "option":
        this.options.push(declaration);
        break;
      case "format":
        this.formats.push(declaration);
        break;
      case "event":
        this.events.push(declaration);
        break;
      case "gdb":
        this.gdbBlocks.push(declaration);
        break;
      case "group":
        this.readBlock(declaration.body.lines, [...groups, { ...declaration }]);
        break;
      case "prefix":
      case "decoder": {
        const first = this.formLines.length;
        this.readBlock(declaration.body.lines, [...groups, { fields: [] }]);
        this.decodingBlocks.push({ declaration, lines: this.formLines.slice(first).map((each) => each.declaration) });
        break;
      }
      case "do": {
        const group = groups.at(-1);
        if (!group || group.shared)
          throw inputError(line.tokens[0], group ? "this group already has a 'do'" : "'do' belongs in a group");
        group.shared = declaration.body;
        break;
      }
      case "unsimulated": {
        const group = groups.at(-1);
        if (!group || group.unsimulated !== undefined)
          throw inputError(line.tokens[0], "'unsimulated' belongs in a group, once");
        group.unsimulated = textOf(declaration.reason);
        break;
      }
      case "keeps": {
        const group = groups.at(-1);
        if (!group || group.keeps) throw inputError(line.tokens[0], "'keeps' belongs in a group, once");
        group.keeps = declaration.neighbours;
        break;
      }
      case "refuse":
        this.refusals.push(declaration);
        break;
      case "op":
      case "pseudo":
        this.formLines.push({ declaration, groups, summary: line.summary });
    }
  }

  /** An included file may be a whole description, such as the processor of a board. The main file's name counts. */
  private declareHeading(heading: DeclarationOf<"isa">, line: Line): void {
    if (!this.firstLines.has(line)) throw inputError(heading.name, "a file has one 'isa' line, which is its first");
    this.heading ??= heading;
    if (heading.version && heading.version.text !== LANGUAGE_VERSION) {
      const message = `this isaforge knows version ${LANGUAGE_VERSION} of the description language only`;
      throw inputError(heading.version, message);
    }
  }

  private include(path: Token, groups: readonly Group[]): void {
    if (this.sources.length > MAX_INCLUDES)
      throw inputError(path, `a description has at most ${MAX_INCLUDES} includes`);
    const source = this.readInclude(textOf(path), path.source, path, path.type === "word");
    if (this.including.some((open) => open.path === source.path))
      throw inputError(path, `${source.path} includes itself`);
    this.readFile(source, groups);
  }

  private chosenLines({ condition, body, otherwise }: IfSyntax): readonly Line[] {
    if (constantOf(condition, this.globals) !== 0n) return body.lines;
    if (!otherwise) return [];
    return isBlock(otherwise) ? otherwise.lines : this.chosenLines(otherwise);
  }

  private declareRegister(declaration: DeclarationOf<"register">): void {
    if (declaration.name.text === "pc")
      throw inputError(declaration.name, "'pc' is built in, and needs no declaration");
    const type = typeOf(declaration.type, this.globals);
    const register = buildRegister(declaration, this.registers.length, type, this.globals);
    this.registerElements += register.count ?? 1;
    if (this.registerElements > MAX_REGISTER_ELEMENTS) {
      throw inputError(declaration.name, `there are more than ${MAX_REGISTER_ELEMENTS} registers in all`);
    }
    this.globals.declare(declaration.name, { kind: "register", register, type });
    if (!register.isTransient) this.registers.push(register);
  }

  /** A function and its setter share one name. */
  private declareFunction(syntax: FunctionSyntax): void {
    const role = syntax.kind === "func" ? "getter" : "setter";
    const known = this.globals.find(syntax.name.text);
    if (known?.kind === "memory" && role === "setter" && !known.setter) {
      if (syntax.parameters.length !== 2)
        throw inputError(syntax.name, "a memory's setter takes an address and a value");
      known.setter = syntax;
      this.functions.push(syntax);
      return;
    }
    const binding: FunctionBinding = known?.kind === "function" && !known[role] ? known : { kind: "function" };
    if (binding !== known) this.globals.declare(syntax.name, binding);
    binding[role] = syntax;
    this.functions.push(syntax);
  }

  private declareMode(mode: DeclarationOf<"mode">): void {
    const type = mode.parameters.find(({ value }) => value)?.value;
    if (type) throw inputError(type.span, "a mode's parameters are constants, and have no type");
    this.operandTypes.declare(mode.name, mode);
    for (const line of mode.body.lines) this.diagnostics.attempt(() => parseAlternative(line));
  }

  private declareOperator(declaration: DeclarationOf<"operator">): void {
    const { operators, defaultOperators } = this;
    const { name, isDefault } = declaration;
    const key = textOf(name).toLowerCase();
    if (operators.has(key) && !defaultOperators.has(key)) {
      if (isDefault) return;
      throw inputError(name, `the operator '${textOf(name)}' is declared twice`);
    }
    const operator = buildOperator(declaration, this.globals, operators);
    // The second of a pair is of no use once its partner has been replaced.
    for (const [other, { partner }] of operators) if (partner === key) operators.delete(other);
    operators.set(key, operator);
    if (isDefault) defaultOperators.add(key);
    else defaultOperators.delete(key);
  }
}
