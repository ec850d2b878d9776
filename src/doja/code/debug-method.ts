// Debug data for a method's instructions.

import type { DebugLocal, DebugMethod, InlinedFrame, MethodName } from "../../java/debug-info/debug-data.ts";
import { type InlineSite, unfoldLine } from "../../java/debug-info/inline-sites.ts";
import type { MethodCode } from "../isa/method-code.ts";

export function describeCode(
  method: MethodName,
  access: number,
  code: MethodCode,
  locals: readonly DebugLocal[],
): DebugMethod {
  const places: [number, number][] = [];
  const symbols: [number, string][] = [];
  code.instructions.forEach(({ line, symbol }, index) => {
    if (line !== undefined && line !== (places.at(-1)?.[1] ?? 0)) places.push([index, line]);
    if (symbol !== undefined) symbols.push([index, symbol]);
  });
  const { lines, inlined } = code.sites?.length ? separateInlined(places, code.sites) : { lines: places };
  const { className, name, descriptor, hidden } = method;
  return { className, name, descriptor, access, hidden, lines, inlined, locals, symbols };
}

/** Splits each line into the method's own line and the inlined frames. How the sites are numbered does not show. */
function separateInlined(
  places: readonly (readonly [number, number])[],
  sites: readonly InlineSite[],
): Pick<DebugMethod, "lines" | "inlined"> {
  const lines: [number, number][] = [];
  const methods: MethodName[] = [];
  const frames: [number, InlinedFrame[]][] = [];
  const numberOf = (method: MethodName) => {
    const known = methods.findIndex((other) => isSameMethod(method, other));
    return known >= 0 ? known : methods.push(method) - 1;
  };
  for (const [index, place] of places) {
    const unfolded = unfoldLine(sites, place);
    if (unfolded.line !== (lines.at(-1)?.[1] ?? 0)) lines.push([index, unfolded.line]);
    const chain = unfolded.frames.map(({ method, line }): InlinedFrame => [numberOf(method), line]);
    if (!isSameChain(chain, frames.at(-1)?.[1] ?? [])) frames.push([index, chain]);
  }
  return frames.length > 0 ? { lines, inlined: { methods, frames } } : { lines };
}

const isSameMethod = (a: MethodName, b: MethodName): boolean =>
  a.name === b.name && a.className === b.className && a.descriptor === b.descriptor && a.hidden === b.hidden;

const isSameChain = (a: readonly InlinedFrame[], b: readonly InlinedFrame[]): boolean =>
  a.length === b.length && a.every(([method, line], depth) => method === b[depth][0] && line === b[depth][1]);
