// What differs between linking against our runtime library and against the AMIDAR project's kind.
import type { Bytecode, MemberRef } from "../../java/classfile/bytecode.ts";
import type { MethodDef } from "../../java/classfile/model.ts";
import type { CodeWriter } from "./code-writer.ts";

export interface ClassLibrary {
  /** What the boot code calls. */
  readonly start: MemberRef;
  readonly threadEntry?: MemberRef;
  readonly fault?: MemberRef;
  readonly runtimeVersion?: number;
  /** For the fields that the linker fills in: this library's name for each, mapped to that of our runtime library. */
  readonly fieldAliases?: Readonly<Record<string, string>>;
  /** If the method is an operation of the processor, writes that in place of a call and returns true. */
  encodeIntrinsic(out: CodeWriter, method: MethodDef): boolean;
  /** Other bytecodes to write in place of one that the processor lacks. */
  lower?(bytecode: Bytecode): readonly Bytecode[] | undefined;
  /** True if a direct call is known to check its receiver, so that it can replace a call that has only one target. */
  readonly checksReceivers?: boolean;
  /** True if the processor has no switch. */
  readonly chainsSwitches?: boolean;
}
