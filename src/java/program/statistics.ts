// What `transpile --stats` reports.
import { Access, has, type MethodDef } from "../classfile/model.ts";
import type { ClassSource } from "../classpath/class-source.ts";

export interface MethodReport {
  readonly method: MethodDef;
  readonly failed: boolean;
  readonly bytecodeBytes: number;
  readonly codeBytes: number;
}

/** Over the methods of the inputs that are in the image. The code includes prologues, unwind handlers and jump tables. */
export interface BuildStatistics {
  readonly methods: number;
  readonly failed: number;
  readonly bytecodeBytes: number;
  readonly codeBytes: number;
}

export function summarize(reports: readonly MethodReport[], inputs: readonly ClassSource[]): BuildStatistics {
  const names = new Set(inputs.flatMap((input) => input.names()));
  const own = reports.filter(({ method }) => names.has(method.owner.host ?? method.owner.name) && !method.isStandIn);
  return {
    methods: own.filter(({ method }) => !method.generated && !has(method, Access.native)).length,
    failed: own.filter(({ failed }) => failed).length,
    bytecodeBytes: own.reduce((sum, report) => sum + report.bytecodeBytes, 0),
    codeBytes: own.reduce((sum, report) => sum + report.codeBytes, 0),
  };
}
