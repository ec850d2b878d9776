// Generates the classes of annotation objects, and the code with which they compare themselves with other classes.
import type { Bytecode, Code } from "../../classfile/bytecode.ts";
import { Access, type ClassDef, type MethodDef } from "../../classfile/model.ts";
import { CodeBuilder } from "../../rewrite/code-builder.ts";
import {
  convert,
  invoke,
  LOAD_NULL,
  loadString,
  OBJECT_TYPE,
  returning,
  STRING_TYPE,
} from "../../rewrite/conversions.ts";
import { generatedClass } from "../../rewrite/generated-class.ts";
import type { Program } from "../closed-program.ts";
import { elementsOf } from "./annotation-values.ts";
import { typeOf } from "./reflection-data.ts";

const ANNOTATION_OBJECT = "isaforge/reflect/AnnotationObject";

const loadLocal = (local: number): Bytecode => ({ op: "load", kind: "ref", local });

export function annotationClass(type: ClassDef): ClassDef {
  const owner = generatedClass(`${type.name}$$Proxy`, [], ANNOTATION_OBJECT, [type.name]);
  // They are not marked as generated, since reflection and stack traces show them on the JVM too.
  for (const element of elementsOf(type)) {
    const { name, descriptor } = element;
    const loadCode = () => elementCode(element);
    owner.methods.push({ owner, name, descriptor, access: Access.public | Access.final, loadCode });
  }
  return owner;
}

function elementCode(element: MethodDef): Code {
  return new CodeBuilder()
    .emit(loadLocal(0), loadString(element.name))
    .emit(invoke("virtual", ANNOTATION_OBJECT, "element", `(${STRING_TYPE})${OBJECT_TYPE}`))
    .emit(...convert(OBJECT_TYPE, typeOf(element)), returning(typeOf(element)))
    .finish(1);
}

/** The body of `Linked.annotationElement`. It has only the types that some other class implements too. */
export function annotationElementCode({ reflected, instantiated, hierarchy }: Program): Code {
  const code = new CodeBuilder();
  const others = [...instantiated].filter(({ superName }) => superName !== ANNOTATION_OBJECT);
  const implemented = new Set(others.flatMap((type) => [...hierarchy.supertypes(type)]));
  for (const type of [...reflected.annotationClasses.keys()].filter((each) => implemented.has(each))) {
    for (const element of elementsOf(type)) {
      const target = code.label();
      const skipIfOther: Bytecode = { op: "if", kind: "ref", operands: 2, condition: "ne", target };
      code.emit(loadLocal(0), { op: "const", constant: { type: "class", name: type.name } }, skipIfOther);
      code.emit(loadLocal(1), loadString(element.name), skipIfOther);
      code.emit(loadLocal(2), invoke("interface", type.name, element.name, element.descriptor));
      code.emit(...convert(typeOf(element), OBJECT_TYPE), returning(OBJECT_TYPE)).mark(target);
    }
  }
  return code.emit(LOAD_NULL, returning(OBJECT_TYPE)).finish(3);
}
