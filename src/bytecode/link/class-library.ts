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
  /** Its own names for the fields that the linker fills in. */
  readonly fieldAliases?: Readonly<Record<string, string>>;
  /** True if the method is an operation of the processor, which is then written. */
  encodeIntrinsic(out: CodeWriter, method: MethodDef): boolean;
  /** Other bytecodes to write in place of one that the processor lacks. */
  lower?(bytecode: Bytecode): readonly Bytecode[] | undefined;
  /** True if the processor has no switch. */
  readonly chainsSwitches?: boolean;
}
