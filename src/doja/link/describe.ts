// Debug data for a method's instructions.

import type { MethodDef } from "../../java/classfile/model.ts";
import type { DebugLocal, DebugMethod } from "../../java/debug/debug-data.ts";
import { describeMethod } from "../../java/debug/describe.ts";
import type { MethodCode } from "../isa/method-code.ts";

export function describeCode(method: MethodDef, code: MethodCode, locals: readonly DebugLocal[]): DebugMethod {
  const lines: [number, number][] = [];
  const symbols: [number, string][] = [];
  code.instructions.forEach(({ line, symbol }, index) => {
    if (line !== undefined && line !== (lines.at(-1)?.[1] ?? 0)) lines.push([index, line]);
    if (symbol !== undefined) symbols.push([index, symbol]);
  });
  return describeMethod(method, { lines, locals, symbols });
}
