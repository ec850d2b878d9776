import { Access, type ClassDef, type MethodDef } from "../classfile/model.ts";

/** A class that the toolchain makes, with nothing but methods. */
export function generatedClass(
  name: string,
  methods: readonly Omit<MethodDef, "owner">[],
  superName = "java/lang/Object",
  interfaces: readonly string[] = [],
): ClassDef {
  const type: ClassDef = {
    name,
    access: Access.public | Access.final,
    superName,
    interfaces,
    fields: [],
    methods: [],
    origin: name,
  };
  for (const method of methods) type.methods.push({ ...method, owner: type, generated: true });
  return type;
}
