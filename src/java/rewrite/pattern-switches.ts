// Pattern switches. The generated method takes the subject and the case to start from, and gives the first case that
// matches: -1 for null, and the number of cases for none.
import type { Bytecode, Constant, DynamicSite } from "../classfile/bytecode.ts";
import { classOfDescriptor, parseSignature } from "../classfile/descriptor.ts";
import { CodeBuilder } from "./code-builder.ts";
import { invoke, loadInt, loadString, OBJECT_TYPE, STRING_TYPE } from "./conversions.ts";
import { bootstrappedBy, type SiteKind } from "./dynamic-sites.ts";

const switchSite = bootstrappedBy("java/lang/runtime/SwitchBootstraps", "typeSwitch", "enumSwitch");
const SUBJECT: Bytecode = { op: "load", kind: "ref", local: 0 };
const RETURN: Bytecode = { op: "return", kind: "int" };

/** Each leaves a truth value, and all must hold. */
type Tests = readonly (readonly Bytecode[])[];

export const patternSwitches: SiteKind = {
  label: "switch",
  siteOf(instruction) {
    // Primitive patterns, a preview feature, are left alone and so reported as unsupported.
    const site = switchSite(instruction);
    return site?.arguments.every((label) => testsFor(label, site)) ? site : undefined;
  },
  generate(site) {
    const code = new CodeBuilder();
    const present = code.label();
    code.emit(SUBJECT, { op: "if", kind: "ref", operands: 1, condition: "ne", target: present }, loadInt(-1), RETURN);
    code.mark(present);
    site.arguments.forEach((label, index) => {
      const target = code.label();
      code.emit({ op: "load", kind: "int", local: 1 }, loadInt(index), {
        op: "if",
        kind: "int",
        operands: 2,
        condition: "gt",
        target,
      });
      for (const test of testsFor(label, site) ?? [])
        code.emit(...test, { op: "if", kind: "int", operands: 1, condition: "eq", target });
      code.emit(loadInt(index), RETURN);
      code.mark(target);
    });
    return code.emit(loadInt(site.arguments.length), RETURN).finish(2);
  },
};

const isInstance = (className: string): Bytecode[] => [SUBJECT, { op: "instanceof", className }];
const STRING_EQUALS = invoke("virtual", "java/lang/String", "equals", `(${OBJECT_TYPE})Z`);

function testsFor(label: Constant, site: DynamicSite): Tests | undefined {
  const subjectClass = classOfDescriptor(parseSignature(site.descriptor).parameters[0] ?? "V");
  if (subjectClass === undefined) return undefined;
  switch (label.type) {
    case "class":
      return [isInstance(label.name)];
    case "string":
      if (site.bootstrap.member.name === "enumSwitch") return isEnumConstant(subjectClass, label.value);
      return [[loadString(label.value), SUBJECT, STRING_EQUALS]];
    case "int":
      return [
        [
          SUBJECT,
          loadInt(label.value),
          invoke("static", "isaforge/runtime/Switches", "hasValue", `(${OBJECT_TYPE}I)Z`),
        ],
      ];
    case "dynamic": {
      // EnumDesc.of(ClassDesc.of(className), name)
      const [, classDescription, name] = label.site.arguments;
      const className = classDescription?.type === "dynamic" ? classDescription.site.arguments[1] : undefined;
      if (className?.type !== "string" || name?.type !== "string") return undefined;
      return isEnumConstant(className.value.replaceAll(".", "/"), name.value);
    }
    default:
      return undefined;
  }
}

function isEnumConstant(className: string, name: string): Tests {
  const nameOfSubject = invoke("virtual", "java/lang/Enum", "name", `()${STRING_TYPE}`);
  return [isInstance(className), [loadString(name), SUBJECT, nameOfSubject, STRING_EQUALS]];
}
