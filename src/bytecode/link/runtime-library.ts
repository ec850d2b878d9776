// How our runtime library is linked for a bytecode processor: its entry points, and the opcodes for its native methods.
import { Access, type ClassDef, type MethodDef } from "../../java/classfile/model.ts";
import { STATICS_HANDLE } from "../../java/machine/abi.ts";
import { isReinterpretation, MACHINE, runtimeMethod } from "../../java/program/classes/runtime.ts";
import { CodeBuilder } from "../../java/rewrite/code-builder.ts";
import { invoke } from "../../java/rewrite/conversions.ts";
import { generatedClass } from "../../java/rewrite/generated-class.ts";
import { RUNTIME_VERSION } from "../model/bytecode-program.ts";
import { signatureEffect } from "../model/opcodes.ts";
import { SERVICES } from "../model/services.ts";
import type { ClassLibrary } from "./class-library.ts";
import { type CodeWriter, u16 } from "./code-writer.ts";

const BOOT = runtimeMethod("Boot", "run", "()V");

export const OUR_RUNTIME: ClassLibrary = {
  start: BOOT,
  threadEntry: BOOT,
  fault: runtimeMethod("BytecodeFaults", "raise", "()V"),
  runtimeVersion: RUNTIME_VERSION,
  checksReceivers: true,
  encodeIntrinsic,
};

const OPCODES_BY_NAME: Readonly<Record<string, string | undefined>> = {
  read: "read_address",
  write: "write_address",
  handleOf: "ref_to_int",
};

function encodeIntrinsic(out: CodeWriter, method: MethodDef): boolean {
  if (method.owner.name !== MACHINE) return false;
  const mnemonic = OPCODES_BY_NAME[method.name];
  const service = SERVICES.findIndex(([name]) => name === method.name);
  if (mnemonic !== undefined) out.emit(mnemonic);
  else if (service >= 0) out.emit("service", [service], signatureEffect(method.descriptor, true));
  else if (method.name === "statics") out.emit("ldc_string", u16(STATICS_HANDLE));
  else if (!isReinterpretation(method)) throw new Error(`Machine.${method.name} is not an operation`);
  return true;
}

/** The library walks DOJA's frames to make a stack trace. These members replace that with a service of the machine. */
export function stackWalking(): Map<string, ClassDef> {
  const { owner, name, descriptor } = runtimeMethod("Backtrace", "capture", "()[I");
  const loadCode = () =>
    new CodeBuilder()
      .emit({ op: "getstatic", field: { owner, name: "MAX_ADDRESSES", descriptor: "I" } })
      .emit(invoke("static", MACHINE, "returnAddresses", "(I)[I"), { op: "return", kind: "ref" })
      .finish(0);
  const classes = [
    generatedClass(owner, [{ name, descriptor, access: Access.static, loadCode }]),
    generatedClass(MACHINE, [{ name: "returnAddresses", descriptor: "(I)[I", access: Access.static | Access.native }]),
  ];
  return new Map(classes.map((type) => [type.name, type]));
}
