import type { MethodDef } from "../../../java/classfile/model.ts";
import type { Program } from "../../../java/program/closed-program.ts";
import type { ConstantObjects } from "../../../java/program/image/constant-objects.ts";
import type { Callees } from "../../../java/ssa/inlining/callees.ts";
import type { OptimizationLevel } from "../../../java/ssa/optimize.ts";
import type { IrOptions } from "../../../support/passes.ts";
import type { Linkage } from "../../code/symbols.ts";
import { operationNamed } from "../../isa/config.ts";
import { fitsImmediate } from "../../isa/encoding.ts";
import type { MethodCode } from "../../isa/method-code.ts";
import type { DojaConfig } from "../../isa/operation.ts";
import type { SymbolLiterals } from "./symbol-literals.ts";

/** All that the passes after instruction selection need. It is plain data, so that another thread can run them. */
export interface BackEndContext {
  readonly config: DojaConfig;
  readonly level: OptimizationLevel;
}

/** All that compiling a method needs besides the method. */
export interface CodegenContext extends BackEndContext {
  readonly program: Program;
  readonly linkage: Linkage & { readonly pool: readonly number[]; readonly objects: ConstantObjects };
  readonly symbols: SymbolLiterals;
  /** Absent at the levels that do not inline. */
  readonly callees: Callees | undefined;
  /** The runtime's routine that throws its argument. */
  readonly raise: MethodDef;
  readonly ir: IrOptions | undefined;
  /** Lends the DOJA verifier's rules to the checks between passes. The code generator does not import the verifier. */
  readonly findTransferProblems: (code: MethodCode, config: DojaConfig, name: (index: number) => string) => string[];
}

/** True if the operation's immediate can hold the value. */
export function fits({ config }: BackEndContext, mnemonic: string, value: number | bigint): boolean {
  return fitsImmediate(operationNamed(config, mnemonic), Number(value));
}
