// The debugger's commands. docs/reference/debugger-commands.md describes them.
import { type Source, type Span, textOf } from "../support/source.ts";
import { didYouMean } from "../support/suggest.ts";
import type { Debuggee, GroupName, MemoryView } from "./debuggee.ts";
import * as display from "./display.ts";
import { holds } from "./evaluate.ts";
import { parseAssignment, parseTerm, parseTerms, type Term } from "./expressions.ts";
import type { Motion, Session } from "./session.ts";
import type { Stop } from "./stop-points.ts";
import { commandError, integerOf } from "./values.ts";

const MAX_FRAMES = 50;
const MAX_SHOWN = 65_536;
const LIST_MARGIN = 5;

export interface Context {
  readonly session: Session;
  findSource(file: string): Source | undefined;
  /** Told how each motion ended. */
  onStop?(stop: Stop): void;
}

export interface Command {
  /** The full name, then the short ones. */
  readonly names: readonly string[];
  /** The form of its argument, or empty if it takes none. */
  readonly usage: string;
  readonly summary: string;
  readonly isMotion?: boolean;
  run(argument: Span, context: Context): Promise<readonly string[]> | readonly string[];
}

function command(heading: string, summary: string, run: Command["run"]): Command {
  const [names, ...usage] = heading.split(" ");
  return { names: names.split("|"), usage: usage.join(" "), summary, run };
}

function countOf(term: Term, session: Session, most = Number.MAX_SAFE_INTEGER): number {
  const count = integerOf(session.evaluate(term));
  if (count < 1n || count > most) throw commandError(`the count must be from 1 to ${most}, not ${count}`);
  return Number(count);
}

const isEmpty = ({ start, end }: Span): boolean => start === end;
const numberIn = (span: Span, session: Session): number => Number(integerOf(session.evaluate(parseTerm(span))));

/** Splits `TEXT if CONDITION` into its two parts. */
function splitCondition(span: Span): [Span, Term | undefined] {
  const match = /(^|\s+)if\b/.exec(textOf(span));
  if (!match) return [span, undefined];
  const end = span.start + match.index;
  return [{ ...span, end }, parseTerm({ ...span, start: end + match[0].length })];
}

/** The focused frame, with its source line or its instruction. */
export function showPlace({ session, findSource }: Context, byInstruction = false): string[] {
  const { frame, debuggee, focus } = session;
  const { file, line = 0, address } = frame;
  const source = file === undefined ? undefined : findSource(file);
  const text = source ? display.showSource(source, line, line, line) : [];
  const instruction = byInstruction || text.length === 0 ? display.showInstructions(debuggee, address, 1, address) : [];
  const threads = debuggee.threads();
  const thread = threads.length > 1 ? `[${threads.find(({ number }) => number === focus.thread)?.name}] ` : "";
  return [thread + display.showFrame(frame), ...text, ...instruction];
}

function motion(heading: string, summary: string): Command {
  const [name] = heading.split(/[| ]/) as [Motion];
  const run: Command["run"] = async (argument, context) => {
    const { session } = context;
    const stop = await session.move(name, isEmpty(argument) ? 1 : countOf(parseTerm(argument), session));
    context.onStop?.(stop);
    const { reason, message = { pause: "Paused", start: "At the start of the run" }[reason as string] } = stop;
    const place = reason === "exit" ? [] : showPlace(context, name.endsWith("i"));
    return [...(message?.split("\n") ?? []), ...place];
  };
  return { ...command(heading, summary, run), isMotion: true };
}

const group = (name: GroupName, summary: string): Command =>
  command(name, summary, (_, { session }) => {
    const variables = session.scope().groups[name]?.();
    if (!variables) throw commandError(`this processor has no '${name}'; try 'registers'`);
    return variables.length > 0 ? display.showVariables(variables) : ["None"];
  });

const STOPPING: readonly Command[] = [
  command(
    "break|b [PLACE] [if CONDITION]",
    "Stops at FILE:LINE, LINE, a label, a method or *ADDRESS",
    (argument, { session }) => {
      const [place, condition] = splitCondition(argument);
      const location = session.locate(place);
      const { number } = session.points.add({ title: textOf(argument), location, condition });
      return [`Breakpoint ${number} at ${display.showLocation(location)}`];
    },
  ),
  command("watch EXPRESSION [if CONDITION]", "Stops when the value changes", (argument, { session }) => {
    const { number, title } = session.watch(...splitCondition(argument));
    return [`Watch ${number} on ${title}`];
  }),
  command("breakpoints", "Lists the breakpoints and watches", (_, { session }) =>
    session.points.all.map(({ number, title, location }) =>
      location ? `${number}  break ${title}, at ${display.showLocation(location)}` : `${number}  watch ${title}`,
    ),
  ),
  command("delete|d [NUMBER]", "Removes one of them, or all", (argument, { session }) => {
    const numbers = isEmpty(argument) ? session.points.all.map(({ number }) => number) : [numberIn(argument, session)];
    for (const number of numbers) session.points.remove(number);
    return [];
  }),
];

const MOVING: readonly Command[] = [
  motion("continue|c [COUNT]", "Runs to the next stop"),
  motion("step|s [COUNT]", "Runs to another source line, into calls"),
  motion("next|n [COUNT]", "The same, over calls"),
  motion("finish|out [COUNT]", "Runs until the selected frame has returned"),
  motion("stepi|si [COUNT]", "Runs one instruction"),
  motion("nexti|ni [COUNT]", "The same, over a call"),
  motion("reverse-continue|rc [COUNT]", "Goes back to the last stop"),
  motion("reverse-step|rs [COUNT]", "Goes back to the last start of a line"),
  motion("reverse-next|rn [COUNT]", "The same, over calls"),
  motion("reverse-stepi|rsi|back [COUNT]", "Goes back one instruction"),
  motion("restart", "Goes back to the start"),
];

/** The memory of the label in `label`, `label + offset` or `label - offset`. */
function memoryOfLabelIn(term: Term, debuggee: Debuggee): MemoryView | undefined {
  if (term.kind === "name") return debuggee.memoryOf?.(term.token.text);
  const isOffset = term.kind === "binary" && (term.operator === "+" || term.operator === "-");
  return isOffset ? memoryOfLabelIn(term.left, debuggee) : undefined;
}

const showMemory: Command["run"] = (argument, { session }) => {
  const { memories } = session.debuggee;
  const [first, second] = parseTerms(argument);
  const isNamed = first.kind === "index" && first.args.length === 1 && first.of.kind === "name";
  const named = isNamed ? memories.find(({ name }) => name === first.of.token.text.replace(/^\$/, "")) : undefined;
  const start = integerOf(session.evaluate(isNamed && named ? first.args[0] : first));
  return display.showMemory(
    session.scope(),
    named ?? memoryOfLabelIn(first, session.debuggee) ?? memories[0],
    start,
    second ? countOf(second, session, MAX_SHOWN) : 16,
  );
};

const showSource: Command["run"] = (argument, { session, findSource }) => {
  const { frame, debuggee } = session;
  const { addresses, ...named } = session.locate(argument);
  const start = isEmpty(argument) ? frame : debuggee.lineStarts().find(({ address }) => address === addresses[0]);
  const { file, line } = named.file === undefined ? (start ?? named) : named;
  if (file === undefined || line === undefined) throw commandError("this code has no source line");
  const source = findSource(file);
  if (!source) throw commandError(`cannot find '${file}'; name its folder with --source-path`);
  const current = file === frame.file ? frame.line : undefined;
  return display.showSource(source, line - LIST_MARGIN, line + LIST_MARGIN, current);
};

const showBacktrace: Command["run"] = (argument, { session }) => {
  const isFull = textOf(argument) === "full";
  if (!isFull && !isEmpty(argument)) throw commandError("expected 'full' or nothing");
  const frames = session.backtrace(session.focus.thread, isFull ? Number.POSITIVE_INFINITY : undefined);
  const shown = isFull ? frames : frames.slice(0, MAX_FRAMES);
  const lines = shown.map((frame, number) => `#${number} ${display.showFrame(frame)}`);
  if (shown.length < frames.length) return [...lines, `And ${frames.length - shown.length} more; see 'backtrace full'`];
  return session.timeline.tracedSince > 0 ? [...lines, "Older calls may be missing; see 'backtrace full'"] : lines;
};

const LOOKING: readonly Command[] = [
  command("print|p EXPRESSION", "Shows a value, with its fields or elements", (argument, { session }) => [
    display.showValue(session.evaluate(parseTerm(argument))),
  ]),
  command(
    "set PLACE = EXPRESSION",
    "Changes a register, memory, variable, field or element",
    (argument, { session }) => {
      session.assign(...parseAssignment(argument));
      return [];
    },
  ),
  command("assert CONDITION", "Is an error unless the condition holds", (argument, { session }) => {
    if (!holds(parseTerm(argument), session.scope())) throw commandError("the assertion does not hold");
    return [];
  }),
  group("registers", "Shows the registers"),
  group("locals", "Shows the local variables of a Java method"),
  group("statics", "Shows the static fields of its class"),
  group("flight", "Shows DOJA's values in flight, or a bytecode processor's operand stack"),
  command("memory|x ADDRESS[, COUNT]", "Shows memory; MEMORY[ADDRESS] names another one", showMemory),
  command("list|l [PLACE]", "Shows source lines", showSource),
  command("disassemble|dis [PLACE]", "Shows ten instructions", (argument, { session }) =>
    display.showInstructions(
      session.debuggee,
      session.locate(argument).addresses[0],
      10,
      session.debuggee.bankedPc ?? session.debuggee.pc,
    ),
  ),
  command("backtrace|bt [full]", "Lists the calls under way", showBacktrace),
  command("frame|f [NUMBER]", "Selects one of them, and shows where it is", (argument, context) => {
    const { session } = context;
    if (isEmpty(argument)) return showPlace(context);
    const frame = session.backtrace(session.focus.thread)[numberIn(argument, session)];
    if (!frame) throw commandError("there is no such frame");
    session.focus = { thread: frame.thread, index: frame.index };
    return showPlace(context);
  }),
  command("threads", "Lists the threads", (_, { session }) =>
    session.debuggee.threads().map(({ number, name, state }) => {
      const frames = session.backtrace(number);
      const frame = frames.find(({ isLibrary }) => !isLibrary) ?? frames[0];
      return `${number === session.focus.thread ? "*" : " "} ${number}  ${name}, ${state}, at ${display.showFrame(frame)}`;
    }),
  ),
  command("thread NUMBER", "Selects one", (argument, context) => {
    const { session } = context;
    const thread = numberIn(argument, session);
    if (!session.debuggee.threads().some(({ number }) => number === thread))
      throw commandError("there is no such thread");
    session.focus = { thread, index: 0 };
    return showPlace(context);
  }),
  command("count", "Shows how many instructions have run", (_, { session }) => [String(session.timeline.now)]),
];

export const COMMANDS: readonly Command[] = [
  ...STOPPING,
  ...MOVING,
  ...LOOKING,
  command("help|h", "Lists the commands", () =>
    COMMANDS.map(({ names, usage, summary }) => `${`${names.join(", ")} ${usage}`.padEnd(40)}${summary}`),
  ),
  command("quit|q", "Ends the session", () => []),
];

export function commandNamed(word: string): Command {
  const found = COMMANDS.find(({ names }) => names.includes(word));
  if (found) return found;
  const names = COMMANDS.map(({ names: [name] }) => name);
  throw commandError(`there is no command '${word}'${didYouMean(word, names) || "; try 'help'"}`);
}
