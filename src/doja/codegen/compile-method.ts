import type { Code } from "../../java/classfile/bytecode.ts";
import { displayMember, parseSignature } from "../../java/classfile/descriptor.ts";
import type { MethodDef } from "../../java/classfile/model.ts";
import type { DebugLocal } from "../../java/debug/debug-data.ts";
import { optimizedGraph } from "../../java/ssa/optimize.ts";
import { inputError } from "../../support/diagnostics.ts";
import type { MethodCode } from "../isa/method-code.ts";
import { unwindHandler } from "../link/code-section.ts";
import type { CodegenContext } from "./context.ts";
import { findDebugLocals } from "./debug-locals.ts";
import { joinBlocks } from "./join-blocks.ts";
import { JumpTooFar, layOut } from "./lay-out.ts";
import { findLiveSegments } from "./liveness.ts";
import { placePushes } from "./place-pushes.ts";
import { schedule } from "./schedule.ts";
import { selectInstructions } from "./select.ts";
import { widthOfType } from "./step-writer.ts";

export interface CompiledMethod {
  readonly code: MethodCode;
  readonly locals: readonly DebugLocal[];
}

export function compileMethod(method: MethodDef, bytecode: Code, context: CodegenContext): CompiledMethod {
  const flow = selectInstructions(optimizedGraph(context.program, method, bytecode, context.level), context);
  joinBlocks(flow);
  placePushes(flow, context); // From here on, the order of the steps is final.
  findLiveSegments(flow);
  const scheduled = schedule(flow, context);
  try {
    const { instructions, handlers, steps } = layOut(scheduled, context.config);
    const code = {
      instructions: [...instructions, ...unwindHandler(context.config)],
      handlers,
      unwind: instructions.length,
      frameSize: scheduled.slots.frameSize,
      resultWidth: widthOfType(parseSignature(method.descriptor).result),
    };
    return { code, locals: findDebugLocals(scheduled, steps) };
  } catch (error) {
    if (!(error instanceof JumpTooFar)) throw error;
    const message = `${displayMember(method)} needs ${error.message}, but 'goto' reaches only 1 MiB; split the method`;
    throw inputError(method.owner.origin, message);
  }
}
