// Methods on their way through the back end, in a form that can pass between threads.
import { writeDebugMethod } from "../../java/debug-info/debug-file.ts";
import type { Helper } from "../../support/helper.ts";
import { type EncodedMethod, encodeMethod } from "../code/code-section.ts";
import { describeCode } from "../code/debug-method.ts";
import { type CompiledMethod, lowerMethod, type MethodHeader, titleOf } from "../codegen/compile-method.ts";
import type { BackEndContext } from "../codegen/ir/context.ts";
import { GraphReader, type Item } from "../codegen/ir/flat-steps.ts";
import type { MethodCode } from "../isa/method-code.ts";
import type { DojaConfig } from "../isa/operation.ts";
import { requireValidCode } from "../verify/verify-method.ts";

/** Methods whose instructions have been selected. `items` has a graph for each header. */
export interface Batch {
  readonly headers: readonly MethodHeader[];
  readonly items: readonly Item[];
}

export interface FinishedMethod {
  readonly code: EncodedMethod;
  /** Its part of the debug file. */
  readonly debug: string;
}

export type CompilerHelper = Helper<Batch, (FinishedMethod | undefined)[]>;

export function checkMethod(header: MethodHeader, code: MethodCode, config: DojaConfig): void {
  const entered = header.isCalled ? code : ({ ...code, entered: "withoutCall" } as const);
  requireValidCode(entered, titleOf(header), header.origin, config);
}

export const finishMethod = ({ name, access }: MethodHeader, { code, locals }: CompiledMethod): FinishedMethod => ({
  code: encodeMethod(code),
  debug: writeDebugMethod(describeCode(name, access, code, locals)),
});

/** Gives undefined for a method that fails in any way. Whoever has the program compiles that again, to get the error. */
export function finishBatch({ headers, items }: Batch, context: BackEndContext): (FinishedMethod | undefined)[] {
  const reader = new GraphReader(items, context.config);
  return headers.map((header) => {
    const graph = reader.graph();
    try {
      const compiled = lowerMethod(header, graph, context);
      checkMethod(header, compiled.code, context.config);
      return finishMethod(header, compiled);
    } catch {
      return undefined;
    }
  });
}
