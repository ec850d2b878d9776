// Compiles methods, on two threads if there is a helper.
//
// Everything that reads the program or numbers a symbol happens here, in order, up to instruction selection. The back
// end depends on nothing but a method's steps, so the output is the same whichever thread runs it. The helper gets it
// unless it has fallen behind. At the end we take back what it has not answered, so it is never waited for.
import type { MethodDef } from "../../java/classfile/model.ts";
import { InputError } from "../../support/diagnostics.ts";
import { type AssemblyBody, resolveBody } from "../asm/body.ts";
import { compileMethod, headerOf, type MethodHeader, selectMethod } from "../codegen/compile-method.ts";
import type { CodegenContext } from "../codegen/ir/context.ts";
import { GraphWriter } from "../codegen/ir/flat-steps.ts";
import type { MethodCode } from "../isa/method-code.ts";
import {
  type Batch,
  type CompilerHelper,
  checkMethod,
  type FinishedMethod,
  finishBatch,
  finishMethod,
} from "./batches.ts";
import { checkDispatches } from "./check-dispatches.ts";

/** About 20 methods. */
const BATCH_ITEMS = 8000;
/** How many batches the helper may be behind. It is slow at first, and then catches up. */
const MAX_UNANSWERED = 48;

export type Outcome = FinishedMethod | InputError;

export class CompileQueue {
  private readonly outcomes = new Map<MethodDef, Outcome>();
  private readonly writer: GraphWriter;
  private open: { methods: MethodDef[]; headers: MethodHeader[] } = { methods: [], headers: [] };
  /** Oldest first. */
  private readonly unanswered: { readonly methods: readonly MethodDef[]; readonly batch: Batch }[] = [];

  /** `uncalled` are the methods that the processor enters without a call. */
  constructor(
    private readonly context: CodegenContext,
    private readonly uncalled: readonly MethodDef[],
    private readonly helper: CompilerHelper | undefined,
  ) {
    this.writer = new GraphWriter(context.config);
  }

  /** `body` is given for a method in assembly. Once this returns, the linkage knows all that the method calls. */
  add(method: MethodDef, body: AssemblyBody | undefined): void {
    this.takeReplies();
    if (body) this.attempt(method, () => this.assemble(method, body));
    else if (this.helper && this.unanswered.length < MAX_UNANSWERED) this.attempt(method, () => this.send(method));
    else this.attempt(method, () => this.compile(method));
  }

  finish(): ReadonlyMap<MethodDef, Outcome> {
    this.closeBatch();
    for (let last = this.unanswered.pop(); last; last = this.unanswered.pop()) {
      this.record(last.methods, finishBatch(last.batch, this.context));
      this.takeReplies();
    }
    return this.outcomes;
  }

  private attempt(method: MethodDef, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.outcomes.set(method, error);
    }
  }

  private assemble(method: MethodDef, body: AssemblyBody): void {
    const { program, linkage, config } = this.context;
    checkDispatches(body, program.hierarchy);
    const [header, code] = [this.headerOf(method), resolveBody(body, linkage, config)];
    checkMethod(header, code, config);
    this.outcomes.set(method, finishMethod(header, { code, locals: body.locals }));
  }

  private compile(method: MethodDef): void {
    const header = this.headerOf(method);
    const check = (code: MethodCode) => checkMethod(header, code, this.context.config);
    this.outcomes.set(method, finishMethod(header, compileMethod(method, this.context, check)));
  }

  private send(method: MethodDef): void {
    const { graph, sites } = selectMethod(method, this.context);
    this.writer.graph(graph);
    this.open.methods.push(method);
    this.open.headers.push(headerOf(method, !this.uncalled.includes(method), sites));
    if (this.writer.items.length >= BATCH_ITEMS) this.closeBatch();
  }

  private closeBatch(): void {
    const { methods, headers } = this.open;
    if (methods.length === 0) return;
    const batch = { headers, items: this.writer.items };
    this.helper?.send(batch);
    this.unanswered.push({ methods, batch });
    this.open = { methods: [], headers: [] };
    this.writer.items = [];
  }

  private takeReplies(): void {
    while (this.unanswered.length > 0) {
      const reply = this.helper?.receive();
      if (!reply) return;
      this.record(this.unanswered[0].methods, reply);
      this.unanswered.shift();
    }
  }

  private record(methods: readonly MethodDef[], finished: readonly (FinishedMethod | undefined)[]): void {
    methods.forEach((method, index) => {
      const outcome = finished[index];
      if (outcome) this.outcomes.set(method, outcome);
      else this.attempt(method, () => this.compile(method));
    });
  }

  private headerOf(method: MethodDef): MethodHeader {
    return headerOf(method, !this.uncalled.includes(method));
  }
}
