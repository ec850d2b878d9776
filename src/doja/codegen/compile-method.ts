// From a method's bytecode to DOJA instructions. docs/internals/code-generation.md explains the passes.
import { displayMember } from "../../java/classfile/descriptor.ts";
import type { MethodDef } from "../../java/classfile/model.ts";
import type { DebugLocal, MethodName } from "../../java/debug-info/debug-data.ts";
import { nameMethod } from "../../java/debug-info/describe.ts";
import type { InlineSite } from "../../java/debug-info/inline-sites.ts";
import { notLinked } from "../../java/program/image/class-layout.ts";
import { optimizedGraph } from "../../java/ssa/optimize.ts";
import { InputError } from "../../support/diagnostics.ts";
import { withUnwindHandler } from "../code/unwind-handler.ts";
import type { MethodCode } from "../isa/method-code.ts";
import { sendAcrossBlocks } from "./cross-block/send-across-blocks.ts";
import { chooseJumps } from "./emission/choose-jumps.ts";
import { findDebugLocals } from "./emission/debug-locals.ts";
import { emit } from "./emission/emit.ts";
import { PassObserver } from "./inspect/observer.ts";
import { type Pass, PassRunner } from "./inspect/pass-runner.ts";
import type { BackEndContext, CodegenContext } from "./ir/context.ts";
import type { StepGraph } from "./ir/steps.ts";
import { hoistConstants } from "./ordering/hoist-constants.ts";
import { joinBlocks } from "./ordering/join-blocks.ts";
import { moveThrowsAside } from "./ordering/move-throws-aside.ts";
import { placePushes } from "./ordering/place-pushes.ts";
import { reorder } from "./reordering/reorder.ts";
import { addPrologue } from "./scheduling/prologue.ts";
import { type MachineMethod, schedule } from "./scheduling/schedule.ts";
import { selectInstructions } from "./selection/select.ts";
import { coalesce } from "./slots/coalesce.ts";
import { findLiveRanges } from "./slots/liveness.ts";

export const STEP_PASSES: readonly Pass<StepGraph>[] = [
  { name: "moveThrowsAside", level: 2, run: moveThrowsAside },
  { name: "hoistConstants", level: 3, run: hoistConstants }, // After blocks that only throw have left their loops.
  { name: "joinBlocks", level: 0, run: joinBlocks },
  { name: "placePushes", level: 0, run: placePushes, adds: "pushes" }, // From here on, the steps' order is final.
  { name: "findLiveRanges", level: 0, run: findLiveRanges, adds: "liveRanges" },
  { name: "coalesce", level: 0, run: coalesce, adds: "groups" },
];

export const MACHINE_PASSES: readonly Pass<MachineMethod>[] = [
  { name: "reorder", level: 2, run: reorder },
  { name: "addPrologue", level: 0, run: addPrologue, adds: "prologue" },
  { name: "chooseJumps", level: 0, run: chooseJumps, adds: "jumps" },
  { name: "sendAcrossBlocks", level: 2, run: sendAcrossBlocks }, // After the jumps, since a `goto` counts in an offset.
];

/** What the back end knows of a method besides its steps. */
export interface MethodHeader {
  readonly name: MethodName;
  readonly access: number;
  readonly origin: string;
  /** False if the processor enters it without a call. */
  readonly isCalled: boolean;
  readonly sites: readonly InlineSite[] | undefined;
}

export interface CompiledMethod {
  readonly code: MethodCode;
  readonly locals: readonly DebugLocal[];
}

export function headerOf(method: MethodDef, isCalled = true, sites?: readonly InlineSite[]): MethodHeader {
  return { name: nameMethod(method), access: method.access, origin: method.owner.origin, isCalled, sites };
}

export const titleOf = ({ name: { className, name, descriptor } }: MethodHeader): string =>
  displayMember({ owner: className, name, descriptor });

/** The front end: all that reads the program, or asks the linker for a number. */
export function selectMethod(
  method: MethodDef,
  context: CodegenContext,
  runner = new PassRunner(() => displayMember(method), context),
): { graph: StepGraph; sites: MethodHeader["sites"] } {
  const { program, level, callees, ir } = context;
  const bytecode = program.codeOf(method) ?? notLinked(displayMember(method));
  const ssa = runner.run("optimizedGraph", () => optimizedGraph(program, method, bytecode, level, callees, ir));
  return { graph: runner.lower("selectInstructions", () => selectInstructions(ssa, context)), sites: ssa.sites };
}

/** The back end. */
export function lowerMethod(
  header: MethodHeader,
  graph: StepGraph,
  context: BackEndContext,
  runner = new PassRunner(() => titleOf(header), context),
): CompiledMethod {
  const { level, config } = context;
  runner.transform(graph, STEP_PASSES);
  const machine = runner.lower("schedule", () => schedule(graph, context));
  runner.transform(machine, MACHINE_PASSES);
  const emitted = runner.lower("emit", () => emit(() => titleOf(header), header.origin, machine, config));
  const locals = runner.run("findDebugLocals", () => findDebugLocals(machine, emitted));

  const { instructions, handlers } = emitted;
  const { frameSize } = machine.slots;
  const code = { instructions, handlers, frameSize, resultWidth: graph.resultWidth, sites: header.sites };
  return { code: level === 0 ? withUnwindHandler(code, config) : code, locals };
}

function runPasses(method: MethodDef, context: CodegenContext): CompiledMethod {
  const title = () => displayMember(method);
  const runner = new PassRunner(title, context, context.ir && new PassObserver(title(), context, context.ir));
  const { graph, sites } = selectMethod(method, context, runner);
  return lowerMethod(headerOf(method, true, sites), graph, context, runner);
}

/** `check` throws if the code is invalid. After that or a crash, a verified second run may name the pass. */
export function compileMethod(
  method: MethodDef,
  context: CodegenContext,
  check: (code: MethodCode) => void,
): CompiledMethod {
  let compiled: CompiledMethod | undefined;
  try {
    compiled = runPasses(method, context);
    check(compiled.code);
    return compiled;
  } catch (error) {
    const isOurFault = compiled !== undefined || !(error instanceof InputError);
    if (isOurFault && !context.ir?.verify) runPasses(method, { ...context, ir: { verify: true } });
    throw error;
  }
}
