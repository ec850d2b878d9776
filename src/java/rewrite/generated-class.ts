import { Access, type ClassDef, type MethodDef } from "../classfile/model.ts";

/** A class that the toolchain makes, with nothing but methods. */
export function generatedClass(name: string, methods: readonly Omit<MethodDef, "owner">[]): ClassDef {
  const type: ClassDef = {
    name,
    access: Access.public | Access.final,
    superName: "java/lang/Object",
    interfaces: [],
    fields: [],
    methods: [],
    origin: name,
  };
  for (const method of methods) type.methods.push({ ...method, owner: type, generated: true });
  return type;
}
