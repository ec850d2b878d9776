// Finds the addresses that a user means by a line, a name or a number.
import { inBank } from "../machine/banked-address.ts";
import { type Span, textOf } from "../support/source.ts";
import { didYouMean } from "../support/suggest.ts";
import type { Debuggee, Frame, LineStart, Scope } from "./debuggee.ts";
import { evaluate } from "./evaluate.ts";
import { parseTerm } from "./expressions.ts";
import { filesNamed, type SourceFiles } from "./source-files.ts";
import { commandError, integerOf } from "./values.ts";

export interface Location {
  readonly addresses: readonly bigint[];
  readonly file?: string;
  readonly line?: number;
}

export const filesOf = (debuggee: Debuggee): string[] => [...new Set(debuggee.lineStarts().map(({ file }) => file))];

/** A line without code stands for the next that has some. */
export function locateLine(debuggee: Debuggee, path: string, line: number, disk?: SourceFiles): Location {
  const all = debuggee.lineStarts();
  const files = filesOf(debuggee);
  const named = new Set(filesNamed(path, files, disk));
  if (named.size === 0) {
    const hint = files.length === 0 ? "; the program has no line numbers" : didYouMean(path, files);
    throw commandError(`no code comes from '${path}'${hint}`);
  }
  const later = preferOwn(all.filter(({ file }) => named.has(file))).filter((start) => start.line >= line);
  if (later.length === 0) throw commandError(`'${path}' has no code from line ${line} on`);
  const first = later.reduce((least, start) => (start.line < least.line ? start : least));
  const addresses = later.filter((start) => start.line === first.line).map(({ address }) => address);
  return { addresses, file: first.file, line: first.line };
}

/** Leaves out library code, unless there is nothing else. */
export function preferOwn<Item extends Pick<LineStart, "isLibrary">>(items: readonly Item[]): readonly Item[] {
  const own = items.filter(({ isLibrary }) => !isLibrary);
  return own.length > 0 ? own : items;
}

/** `FILE:LINE`, `LINE`, `[BANK:]0xADDRESS`, `*EXPRESSION` or a name. Nothing at all means the frame's own place. */
export function locate(span: Span, debuggee: Debuggee, frame: Frame, scope: Scope, disk?: SourceFiles): Location {
  const text = textOf(span);
  if (text === "") return { addresses: [frame.address] };
  const [, bank, within] = /^(\d{1,8}):(0x[\da-f]{1,16})$/i.exec(text) ?? [];
  if (bank !== undefined) {
    const address = inBank(BigInt(within), Number(bank));
    if (!debuggee.instructionAt(address)) throw commandError(`no instruction starts at ${text}`);
    return { addresses: [address] };
  }
  if (/^(\*|0x)/i.test(text)) {
    const term = parseTerm({ ...span, start: span.start + Number(text.startsWith("*")) });
    const address = integerOf(evaluate(term, scope));
    if (!debuggee.instructionAt(address)) throw commandError(`no instruction starts at ${text.replace("*", "")}`);
    return { addresses: [address] };
  }
  const [, file, line] = /^(?:(.+):)?(\d+)$/.exec(text) ?? [];
  if (line === undefined) return { addresses: debuggee.addressesOf(text) };
  const path = file ?? (frame.isHidden ? undefined : frame.file) ?? preferOwn(debuggee.lineStarts()).at(0)?.file;
  if (path === undefined) throw commandError("the program has no line numbers");
  return locateLine(debuggee, path, Number(line), file === undefined ? undefined : disk);
}
