// The requests of the Debug Adapter Protocol that look at a stopped program. Thread ids start at 1.
import { Handles } from "@vscode/debugadapter";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { GROUPS, type GroupName, type SourceLine, type Value, type Variable } from "../../debug/debuggee.ts";
import { showAddress } from "../../debug/display.ts";
import { parseTerm } from "../../debug/expressions.ts";
import type { Focus } from "../../debug/session.ts";
import { commandError, integerOf } from "../../debug/values.ts";
import { InputError } from "../../support/diagnostics.ts";
import { Source, type Span, wholeOf } from "../../support/source.ts";
import { disassemble, readMemory } from "./adapter-memory.ts";
import type { ClientPlaces } from "./adapter-places.ts";
import type { Launched } from "./launch.ts";

const TITLES: Record<GroupName, string> = {
  locals: "Locals",
  statics: "Static fields",
  registers: "Registers",
  flight: "Values in flight",
};

/** The most elements or frames in one answer. */
const MAX_ITEMS = 65_536;

export const spanOf = (text: string): Span => wholeOf(new Source("", text));

const pageOf = (all: readonly Variable[] | undefined, start: number, count: number) =>
  all?.slice(start, count > 0 ? start + count : undefined) ?? [];

interface Container {
  readonly focus: Focus;
  /** Its variables are the elements of an array, rather than named ones. */
  readonly isIndexed?: boolean;
  /** A count of 0 means all. */
  list(start: number, count: number): readonly Variable[];
  /** The expression that names one of its variables. */
  pathOf(name: string): string;
}

export class Views {
  private readonly frames = new Handles<Focus>();
  private readonly containers = new Handles<Container>();
  private readonly watchables: { expression: string; focus: Focus }[] = [];

  readonly handlers: Record<string, (args: never) => unknown> = {
    threads: () => this.threads(),
    stackTrace: (args) => this.stackTrace(args),
    scopes: (args) => this.scopes(args),
    variables: (args) => this.variables(args),
    evaluate: (args) => this.evaluate(args),
    setVariable: (args) => this.setVariable(args),
    setExpression: ({ expression, value, frameId }: Dap.SetExpressionArguments) =>
      this.assign(expression, value, this.focusOf(frameId)),
    dataBreakpointInfo: (args) => this.describeWatch(args),
    disassemble: (args: Dap.DisassembleArguments) =>
      disassemble(this.session.debuggee, this.addressOf(args), args, (line) => this.placeOf(line)),
    readMemory: (args: Dap.ReadMemoryArguments) => readMemory(this.session, this.addressOf(args), args.count),
  };

  constructor(
    private readonly launched: Launched,
    private readonly places: ClientPlaces,
  ) {}

  /** References hold only while the program stays where it is. */
  forget(): void {
    this.frames.reset();
    this.containers.reset();
  }

  watchable(id: string): { expression: string; focus: Focus } {
    const found = this.watchables[Number(id)];
    if (!found) throw commandError("this data breakpoint is from another session");
    return found;
  }

  private get session() {
    return this.launched.session;
  }

  private threads() {
    return { threads: this.session.debuggee.threads().map(({ number, name }) => ({ id: number + 1, name })) };
  }

  private stackTrace({ threadId, startFrame = 0, levels }: Dap.StackTraceArguments) {
    const isKnown = this.session.debuggee.threads().some(({ number }) => number === threadId - 1);
    const frames = isKnown ? this.session.backtrace(threadId - 1) : [];
    const stackFrames = frames.slice(startFrame, startFrame + (levels || MAX_ITEMS)).map((frame): Dap.StackFrame => {
      const id = this.frames.create(frame);
      const instructionPointerReference = showAddress(frame.address);
      return {
        id,
        name: frame.name || instructionPointerReference,
        ...(this.placeOf(frame) ?? { line: 0, column: 0 }),
        instructionPointerReference,
      };
    });
    return { stackFrames, totalFrames: frames.length };
  }

  private placeOf({ file, line }: SourceLine) {
    const path = file === undefined ? undefined : this.launched.sources.find(file)?.path;
    return path === undefined || line === undefined ? undefined : this.places.toClient(path, line);
  }

  private scopes({ frameId }: Dap.ScopesArguments) {
    const focus = this.focusOf(frameId);
    const present = GROUPS.filter((name) => this.session.scope(focus).groups[name]);
    const scopes = present.map((group): Dap.Scope => {
      const list = (start: number, count: number) => pageOf(this.session.scope(focus).groups[group]?.(), start, count);
      const pathOf = (name: string) => (group === "registers" ? `$${name}` : name);
      return {
        name: TITLES[group],
        variablesReference: this.containers.create({ focus, list, pathOf }),
        expensive: false,
      };
    });
    return { scopes };
  }

  private variables({ variablesReference, filter, start = 0, count = 0 }: Dap.VariablesArguments) {
    const { list, focus, pathOf, isIndexed } = this.containerOf(variablesReference);
    if (filter === (isIndexed ? "named" : "indexed")) return { variables: [] };
    const variables = list(start, count).map(({ name, value }): Dap.Variable => {
      const evaluateName = pathOf(name);
      return { name, evaluateName, value: value.text, ...this.describe(value, evaluateName, focus) };
    });
    return { variables };
  }

  private evaluate({ expression, frameId }: Dap.EvaluateArguments) {
    const focus = this.focusOf(frameId);
    const value = this.session.evaluate(parseTerm(spanOf(expression)), focus);
    return { result: value.text, ...this.describe(value, `(${expression})`, focus) };
  }

  private setVariable({ variablesReference, name, value }: Dap.SetVariableArguments) {
    const { focus, pathOf } = this.containerOf(variablesReference);
    return this.assign(pathOf(name), value, focus);
  }

  private assign(path: string, text: string, focus: Focus) {
    const target = parseTerm(spanOf(path));
    this.session.assign(target, parseTerm(spanOf(text)), focus);
    const value = this.session.evaluate(target, focus);
    return { value: value.text, ...this.describe(value, path, focus) };
  }

  private describeWatch({ variablesReference, name, frameId }: Dap.DataBreakpointInfoArguments) {
    const container = variablesReference ? this.containerOf(variablesReference) : undefined;
    const expression = container?.pathOf(name) ?? name;
    const focus = container?.focus ?? this.focusOf(frameId);
    try {
      this.session.evaluate(parseTerm(spanOf(expression)), focus);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { dataId: null, description: error.diagnostics[0].message };
    }
    const dataId = String(this.watchables.push({ expression, focus }) - 1);
    return { dataId, description: expression, accessTypes: ["write"] };
  }

  /** The values are computed anew from `path` for each request, since the machine may have been replaced. */
  private describe({ type, length, members, scalar, isReference }: Value, path: string, focus: Focus) {
    const list = (start: number, count: number): readonly Variable[] => {
      const { element, members: fields } = this.session.evaluate(parseTerm(spanOf(path)), focus);
      if (length === undefined || !element) return pageOf(fields?.(), start, count);
      const indices = Array.from(
        { length: Math.min(count || length, length - start, MAX_ITEMS) },
        (_, at) => start + at,
      );
      return indices.map((index) => ({ name: `[${index}]`, value: element(BigInt(index)) }));
    };
    const pathOf = (name: string) => (length === undefined ? `${path}.${name}` : path + name);
    const isIndexed = length !== undefined;
    const variablesReference = length || members ? this.containers.create({ focus, list, pathOf, isIndexed }) : 0;
    const isAddress = typeof scalar === "bigint" && !isReference && this.session.debuggee.memories[0].cellBits === 8;
    const memoryReference = isAddress ? showAddress(scalar) : undefined;
    return { type, variablesReference, indexedVariables: length, memoryReference };
  }

  private addressOf({ memoryReference, offset = 0 }: { memoryReference: string; offset?: number }): bigint {
    return integerOf(this.session.evaluate(parseTerm(spanOf(`${memoryReference} + ${offset}`))));
  }

  private focusOf(frameId: number | undefined): Focus {
    const focus = frameId === undefined ? this.session.focus : this.frames.get(frameId);
    if (!focus) throw commandError("this frame is from an earlier stop");
    return focus;
  }

  private containerOf(reference: number): Container {
    const container = this.containers.get(reference);
    if (!container) throw commandError("these variables are from an earlier stop");
    return container;
  }
}
