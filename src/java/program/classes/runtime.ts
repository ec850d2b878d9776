// The parts of runtime-lib that the toolchain itself names.
import type { Bytecode, MemberRef } from "../../classfile/bytecode.ts";
import type { MethodDef } from "../../classfile/model.ts";

export const OBJECT = "java/lang/Object";
export const STRING = "java/lang/String";
export const CLASS = "java/lang/Class";
export const THROWABLE = "java/lang/Throwable";
export const PROXY = "java/lang/reflect/Proxy";
const REFERENCE = "java/lang/ref/Reference";

export const RUNTIME_PACKAGE = "isaforge/runtime/";
/** The class whose native methods are operations of the processor. */
export const MACHINE = `${RUNTIME_PACKAGE}Machine`;
/** The class whose fields and native methods are supplied at link time. */
export const LINKED = `${RUNTIME_PACKAGE}Linked`;

export const MISSED = `${RUNTIME_PACKAGE}Missed`;
export const MEMBER = `${RUNTIME_PACKAGE}Member`;
export const ANNOTATION_VALUE = `${RUNTIME_PACKAGE}AnnotationValue`;
export const PROXY_CLASS = `${RUNTIME_PACKAGE}ProxyClass`;
export const PROXY_METHOD = `${RUNTIME_PACKAGE}ProxyMethod`;
export const SERIAL_FORM = `${RUNTIME_PACKAGE}SerialForm`;
export const RESOURCE = `${RUNTIME_PACKAGE}Resource`;

/** True for the classes whose fields the linker or the machine may set, without any code that shows it. */
export const isWrittenUnseen = (className: string): boolean =>
  className === STRING || className === CLASS || className === REFERENCE || className.startsWith(RUNTIME_PACKAGE);

const REINTERPRETATIONS = ["handleOf", "floatBits", "floatFromBits", "doubleBits", "doubleFromBits"];

/** True for the methods of `MACHINE` that give their argument's bits another type. */
export const isReinterpretation = ({ owner, name }: MethodDef): boolean =>
  owner.name === MACHINE && REINTERPRETATIONS.includes(name);

export function runtimeMethod(simpleName: string, name: string, descriptor: string): MemberRef {
  return { owner: RUNTIME_PACKAGE + simpleName, name, descriptor };
}

export const RuntimeCall = {
  cast: runtimeMethod("Checks", "cast", `(L${OBJECT};I)L${OBJECT};`),
  isInstance: runtimeMethod("Checks", "isInstance", `(L${OBJECT};I)Z`),
  storeElement: runtimeMethod("Checks", "storeElement", `([L${OBJECT};IL${OBJECT};)V`),
  multiArray: runtimeMethod("Allocation", "multiArray", `(L${CLASS};[I)L${OBJECT};`),
  floatRemainder: runtimeMethod("Remainder", "ofFloats", "(FF)F"),
  doubleRemainder: runtimeMethod("Remainder", "ofDoubles", "(DD)D"),
  beginInitialization: runtimeMethod("Initialization", "begin", `(L${CLASS};)Z`),
  finishInitialization: runtimeMethod("Initialization", "finish", `(L${CLASS};)V`),
  failInitialization: runtimeMethod("Initialization", "fail", `(L${CLASS};L${THROWABLE};)L${THROWABLE};`),
  abstractMethod: runtimeMethod("Faults", "abstractMethod", "()V"),
  conflictingDefaults: runtimeMethod("Faults", "conflictingDefaults", "()V"),
  missingClass: runtimeMethod("Unlinked", "missingClass", `(L${STRING};)L${THROWABLE};`),
  missingBody: runtimeMethod("Unlinked", "missingBody", `(L${STRING};)L${THROWABLE};`),
  unlinked: runtimeMethod("Unlinked", "other", `(L${STRING};)L${THROWABLE};`),
} as const;

/** The library routine that carries out a bytecode, for those that DOJA has no operation for. */
export function routineFor(bytecode: Bytecode): MemberRef | undefined {
  switch (bytecode.op) {
    case "checkcast":
      return RuntimeCall.cast;
    case "instanceof":
      return RuntimeCall.isInstance;
    case "arraystore":
      return bytecode.element === "ref" ? RuntimeCall.storeElement : undefined;
    case "newarray":
      return bytecode.dimensions > 1 ? RuntimeCall.multiArray : undefined;
    case "binary":
      if (bytecode.operator !== "rem") return undefined;
      if (bytecode.kind === "float") return RuntimeCall.floatRemainder;
      return bytecode.kind === "double" ? RuntimeCall.doubleRemainder : undefined;
    default:
      return undefined;
  }
}
