// Which of a program's methods can be inlined, and at what cost in size. Sizes are estimates, in instructions.
import { InputError } from "../../../support/diagnostics.ts";
import type { Code } from "../../classfile/bytecode.ts";
import type { MethodDef } from "../../classfile/model.ts";
import type { MethodName } from "../../debug-info/debug-data.ts";
import { nameMethod } from "../../debug-info/describe.ts";
import { isReinterpretation, MACHINE } from "../../program/classes/runtime.ts";
import type { Program } from "../../program/closed-program.ts";
import type { Graph, Node } from "../ir/graph.ts";
import { Targets } from "./targets.ts";
import { Template } from "./template.ts";

export interface Callee {
  readonly template: Template;
  readonly name: MethodName;
  readonly size: number;
  /** How much longer the body is than a direct call. */
  readonly growth: number;
}

export const MAX_DEPTH = 8;
/** Longer methods are never inlined. */
const MAX_BYTECODES = { size: 20, speed: 300 } as const;
/** A method with this many callers is likely to get the short form of call. */
const SHORT_CALL_THRESHOLD = 200;

export class Callees {
  readonly targets: Targets;
  private readonly unexamined = new Map<MethodDef, Code>();
  private readonly examined = new Map<MethodDef, Callee>();
  private readonly dispatchTargets = new Set<MethodDef>();

  /** `build` gives a method's graph without inlining. */
  constructor(
    private readonly program: Program,
    readonly goal: "size" | "speed",
    private readonly build: (method: MethodDef, code: Code) => Graph,
  ) {
    this.targets = new Targets(program);
    for (const [method, code] of program.code) {
      const isShort = code.instructions.length <= MAX_BYTECODES[goal];
      if (isShort && !mustBeCalled(method)) this.unexamined.set(method, code);
    }
    for (const targets of program.dispatched.values()) {
      for (const target of targets) if (typeof target !== "string") this.dispatchTargets.add(target);
    }
  }

  get(method: MethodDef, depth = 0): Callee | undefined {
    const code = this.unexamined.get(method);
    if (code && depth < MAX_DEPTH) {
      this.unexamined.delete(method);
      this.examine(method, code, depth);
    }
    return this.examined.get(method);
  }

  /** True if inlining the method makes no caller longer. */
  isFree(method: MethodDef): boolean {
    const callee = this.get(method);
    return callee !== undefined && callee.growth <= 0;
  }

  /** True if the method leaves the image once its one call is inlined. */
  hasSoleCaller(method: MethodDef): boolean {
    return (
      this.program.methods.get(method) === 1 && !this.dispatchTargets.has(method) && !this.program.kept.has(method)
    );
  }

  private examine(method: MethodDef, code: Code, depth: number): void {
    let graph: Graph;
    try {
      graph = this.build(method, code);
    } catch (error) {
      if (error instanceof InputError) return; // It is reported when the method itself is compiled.
      throw error;
    }
    const { blocks, parameters } = graph;
    if (!blocks.some(({ exit }) => exit.op === "return") || blocks.some(({ nodes }) => nodes.some(readsCallerFrame)))
      return;

    const template = new Template(graph);
    let size = template.isStraightLine ? countLoads(template.prefixEnd.exit.args) : 2 * template.rest.length;
    for (const block of blocks) {
      for (const node of block.nodes) size += this.sizeOf(node, depth);
      size += 2 * block.phis.length + (block.exit.op === "return" ? 0 : 2 * block.exit.args.length);
    }
    const hasShortCall = (this.program.methods.get(method) ?? 0) >= SHORT_CALL_THRESHOLD;
    const growth = size - parameters.length - (hasShortCall ? 1 : 2);
    if (this.goal === "speed" || growth <= DISPATCH_SIZE) {
      this.examined.set(method, { template, name: nameMethod(method), size, growth });
    }
  }

  private sizeOf({ operation, args }: Node, depth: number): number {
    const loads = countLoads(args);
    switch (operation.op) {
      case "call": {
        const { method, dispatched } = operation;
        if (method.owner.name === MACHINE) return loads + (isReinterpretation(method) ? 0 : 1);
        const saved = dispatched ? DISPATCH_SIZE : Math.min(0, this.get(method, depth + 1)?.growth ?? 0);
        return args.length + 2 + saved;
      }
      case "checkcast":
      case "instanceof":
        return 4;
      case "arraystore":
        return operation.checksClass ? 4 : loads + 1;
      case "getstatic":
      case "putstatic":
      case "new":
        return loads + 3;
      case "initialize":
      case "newarray":
      case "nullcheck":
        return loads + 2;
      default:
        return loads + 1;
    }
  }
}

/** How many more instructions a virtual call takes than a direct one. */
export const DISPATCH_SIZE = 1;

/** Parameters and constants take an instruction each to load. Other values come straight from their operation. */
const countLoads = (args: readonly Node[]): number =>
  args.filter(({ operation: { op } }) => op === "parameter" || op === "const").length;

/** Initialisers run once, and the call of a fence is all that keeps its argument alive or memory accesses in order. */
function mustBeCalled({ owner, name }: MethodDef): boolean {
  if (name.startsWith("<")) return name !== "<init>";
  if (owner.name === "java/lang/invoke/VarHandle") return name.endsWith("Fence");
  return name === "reachabilityFence" && owner.name === "java/lang/ref/Reference";
}

/** True if the call may read its caller's frame, as `Routines.framePointer` does. Inlining would change the frame. */
function readsCallerFrame({ operation }: Node): boolean {
  if (operation.op !== "call") return false;
  const { owner, name, assemblyUses } = operation.method;
  return assemblyUses !== undefined || (owner.name === MACHINE && name === "readSlot");
}
