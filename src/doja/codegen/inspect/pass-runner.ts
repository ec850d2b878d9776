// Runs the passes on one method, so that an internal error names the pass at fault.
import type { OptimizationLevel } from "../../../java/ssa/optimize.ts";
import { InputError } from "../../../support/diagnostics.ts";
import { BrokenPass } from "../../../support/passes.ts";
import type { BackEndContext } from "../ir/context.ts";
import type { AnyIr, PassObserver } from "./observer.ts";
import type { Property } from "./properties.ts";

export interface Pass<Ir> {
  readonly name: string;
  /** The lowest level that runs it. */
  readonly level: OptimizationLevel;
  readonly run: (ir: Ir, context: BackEndContext) => void;
  /** What the printer shows and the verifier demands from this pass on. */
  readonly adds?: Property;
}

export class PassRunner {
  /** `title` gives the method's name for messages. */
  constructor(
    private readonly title: () => string,
    private readonly context: BackEndContext,
    private readonly observer?: PassObserver,
  ) {}

  /** For work whose result is none of the code generator's IRs. */
  run<Result>(name: string, work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (error instanceof InputError || error instanceof BrokenPass || !(error instanceof Error)) throw error;
      throw new Error(`the pass '${name}' failed on ${this.title()}: ${error.stack}`, { cause: error });
    }
  }

  /** For a pass that makes the next form of IR. */
  lower<Ir extends AnyIr>(name: string, work: () => Ir): Ir {
    return this.run(name, () => {
      const ir = work();
      this.observer?.afterPass(name, ir);
      return ir;
    });
  }

  /** For passes that change the IR in place. */
  transform<Ir extends AnyIr>(ir: Ir, passes: readonly Pass<Ir>[]): void {
    for (const { name, level, run, adds } of passes) {
      if (this.context.level < level) continue;
      this.run(name, () => {
        run(ir, this.context);
        this.observer?.afterPass(name, ir, adds);
      });
    }
  }
}
