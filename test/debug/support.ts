// Debugger sessions in this process.
import { parseCommand, perform } from "../../src/debug/command-line.ts";
import type { DebuggeeFactory } from "../../src/debug/debuggee.ts";
import { Session } from "../../src/debug/session.ts";
import { startDescribed } from "../../src/processors/described/debug/debuggee.ts";
import { Source, wholeOf } from "../../src/support/source.ts";
import { assembleText, targetNamed } from "../support/isa.ts";

export function open(start: DebuggeeFactory, { input = "", files = undefined, takeTurn = async () => false } = {}) {
  const unread = [...Buffer.from(input)];
  const printed: number[] = [];
  const write = (bytes) => printed.push(...bytes);
  const host = { writeOutput: write, writeError: write, readInput: () => unread.shift() ?? -1, wallMillis: () => 0n };
  const session = new Session(start, { host, files }, { takeTurn });

  /** Does the commands, and gives the answer to the last. */
  async function say(...lines: string[]): Promise<string> {
    let answer = "";
    for (const line of lines) {
      answer = await perform(parseCommand(wholeOf(new Source("test", line))), { session, findSource: () => undefined });
    }
    return answer.trimEnd();
  }
  async function after<Result>(lines: string[], look: () => Result): Promise<Result> {
    await say(...lines);
    return look();
  }
  return {
    session,
    say,
    output: () => Buffer.from(printed).toString(),
    lineAfter: (...lines: string[]) => after(lines, () => session.frame.line),
    /** The frames' lines, innermost first. */
    callsAfter: (...lines: string[]) =>
      after(lines, () => session.backtrace(session.focus.thread).map(({ line }) => line)),
    number: async (expression: string) => Number(await say(`print (${expression}) + 0`)),
  };
}

export function openText(target: string, text: string, { interrupts = [], ...options } = {}) {
  const { executable } = assembleText(target, text);
  return open(
    startDescribed(targetNamed(target).isa, executable, { path: "test", interrupts, isDebugged: true }),
    options,
  );
}

/** The number of the first line that holds the text. */
export function lineIn(source: string, text: string): number {
  const line = source.split("\n").findIndex((each) => each.includes(text)) + 1;
  if (line === 0) throw new Error(`no line holds '${text}'`);
  return line;
}
