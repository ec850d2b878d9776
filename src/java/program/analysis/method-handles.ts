// Refuses the parts of java.lang.invoke that the runtime library lacks. The JDK's own would define classes at run time,
// and refusing the first call keeps that machinery out of the image.
import type { MemberRef } from "../../classfile/bytecode.ts";
import type { Hierarchy } from "../classes/hierarchy.ts";

const PACKAGE = "java/lang/invoke/";
const UNSUPPORTED = /^(MethodHandleProxies|\w*CallSite|SwitchPoint|LambdaMetafactory|StringConcatFactory)$/;
const REPLACED = /^(MethodHandle|MethodHandles(\$Lookup)?|MethodType|VarHandle)$/;

export function isUnsupportedHandleCall({ owner, name, descriptor }: MemberRef, hierarchy: Hierarchy): boolean {
  if (!owner.startsWith(PACKAGE)) return false;
  const simpleName = owner.slice(PACKAGE.length);
  if (!REPLACED.test(simpleName)) return UNSUPPORTED.test(simpleName);
  const classes = hierarchy.superclassChain(hierarchy.get(owner));
  return !classes.some((type) => hierarchy.declaredMethod(type, name, descriptor));
}
