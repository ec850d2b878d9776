// The JDK's methods that cannot work in an image. Each loses its body, and so all that it would bring in. The linker
// then warns of it, and a call throws, as for a native method that nothing implements.
import { Access, type ClassDef, type MethodDef } from "../../classfile/model.ts";

const NO_XSLT = "XSLT is not supported: it compiles a stylesheet to classes, and an image cannot gain classes";
const NO_PREFERENCES = "java.util.prefs is not supported: there is no store of preferences";

/** The reasons, by class and by the name of the method. */
const UNSUPPORTED = new Map([
  [
    "com/sun/org/apache/xalan/internal/xsltc/trax/TransformerFactoryImpl",
    new Map([
      ["newTemplates", NO_XSLT],
      ["newTemplatesHandler", NO_XSLT],
    ]),
  ],
  ["java/util/prefs/Preferences", new Map([["factory", NO_PREFERENCES]])],
]);

export const whyUnsupported = ({ owner, name }: MethodDef): string | undefined =>
  UNSUPPORTED.get(owner.name)?.get(name);

export function withoutUnsupported(type: ClassDef): ClassDef {
  const reasons = UNSUPPORTED.get(type.name);
  if (!reasons) return type;
  const methods = type.methods.map((method) =>
    reasons.has(method.name) ? { ...method, access: method.access | Access.native, loadCode: undefined } : method,
  );
  return { ...type, methods };
}
