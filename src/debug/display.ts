// The debugger's answers, as lines of text.
import { showBanked, withoutBank } from "../machine/banked-address.ts";
import { hex, hexDigits } from "../support/bytes.ts";
import type { Source } from "../support/source.ts";
import type { Debuggee, Frame, MemoryView, Scope, Value, Variable } from "./debuggee.ts";
import type { Location } from "./locations.ts";

const MAX_ELEMENTS = 100;
const ROW_BITS = 128;
const MAX_ROW_CELLS = 16;

export const showAddress = (address: bigint): string => hex(address, 6);
const showCode = (address: bigint): string => showBanked(address, showAddress);

export function showFrame({ address, name, file, line }: Frame): string {
  const source = file === undefined || line === undefined ? "" : ` (${file}:${line})`;
  return `${showCode(address)}${name && ` in ${name}`}${source}`;
}

export function showLocation({ addresses, file, line }: Location): string {
  const places = addresses.length === 1 ? showCode(addresses[0]) : `${addresses.length} places`;
  return file === undefined ? places : `${places} (${file}:${line})`;
}

const numbered = (source: Source, line: number, isCurrent: boolean): string =>
  `${isCurrent ? "=>" : "  "}${String(line).padStart(5)}  ${source.lineText(line)}`.trimEnd();

/** The line numbered `current` is marked with an arrow. */
export function showSource(source: Source, first: number, last: number, current: number | undefined): string[] {
  const lastLine = source.position(Math.max(source.text.length - 1, 0)).line;
  const from = Math.max(first, 1);
  const length = Math.max(Math.min(last, lastLine) - from + 1, 0);
  return Array.from({ length }, (_, index) => numbered(source, from + index, from + index === current));
}

export function showInstructions(debuggee: Debuggee, start: bigint, count: number, current: bigint): string[] {
  const lines: string[] = [];
  for (let address = start; lines.length < count; ) {
    const instruction = debuggee.instructionAt(address);
    if (!instruction) break;
    const isCurrent = address === current || address === withoutBank(current);
    lines.push(`${isCurrent ? "=>" : "  "} ${showCode(address)}  ${instruction.text}`);
    address = instruction.next;
  }
  return lines;
}

/** Shows a value with its fields or its first elements. */
export function showValue({ text, string, members, length, element }: Value): string {
  if (length !== undefined && element) {
    const shown = Array.from({ length: Math.min(length, MAX_ELEMENTS) }, (_, index) => element(BigInt(index)).text);
    return `${text} {${[...shown, ...(length > MAX_ELEMENTS ? ["…"] : [])].join(", ")}}`;
  }
  return members && string === undefined ? `${text} {${showVariables(members()).join(", ")}}` : text;
}

export const showVariables = (variables: readonly Variable[]): string[] =>
  variables.map(({ name, value }) => `${name} = ${value.text}`);

export function showMemory(scope: Scope, view: MemoryView, start: bigint, count: number): string[] {
  const { name, cellBits, stride } = view;
  const cellAt = scope.lookUp(`$${name}`)?.element;
  const perRow = Math.min(2 ** Math.floor(Math.log2(ROW_BITS / cellBits)), MAX_ROW_CELLS);
  return Array.from({ length: Math.ceil(count / perRow) }, (_, row) => {
    const address = (index: number) => start + BigInt((row * perRow + index) * stride);
    const length = Math.min(perRow, count - row * perRow);
    const cells = Array.from({ length }, (_, index) => cellAt?.(address(index)).scalar ?? 0n);
    const characters = cells.map((cell) => (cell >= 32 && cell < 127 ? String.fromCharCode(Number(cell)) : "."));
    const digits = cells.map((cell) => hexDigits(cell, cellBits)).join(" ");
    return `${showAddress(address(0))}  ${digits}${cellBits === 8 ? `  |${characters.join("")}|` : ""}`;
  });
}
