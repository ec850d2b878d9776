// Lazy class initialisation (JVM specification, 5.5).
//
// Each class that has anything to initialise gets a generated static method, its gate, which is called before the
// class's first use. A generated static flag, set once all went well, lets code in loops skip the call.
import type { Bytecode, Code, MemberRef } from "../classfile/bytecode.ts";
import { Access, type ClassDef, type FieldDef, has, type MethodDef } from "../classfile/model.ts";
import { CodeBuilder } from "../rewrite/code-builder.ts";
import { type Hierarchy, isInterface } from "./hierarchy.ts";
import { RuntimeCall } from "./runtime.ts";

export interface Gate {
  readonly method: MethodDef;
  readonly doneFlag: FieldDef;
}

const GATE_ACCESS = Access.static | Access.synthetic;
// Names that no class file may use.
const GATE_NAME = "<initialize>";
const FLAG_NAME = "<initialized>";

export const referenceTo = ({ owner, name, descriptor }: MethodDef | FieldDef): MemberRef => ({
  owner: owner.name,
  name,
  descriptor,
});

export const callStatic = (method: MemberRef): Bytecode => ({ op: "invoke", kind: "static", method });

export class Initializers {
  private readonly gates = new Map<ClassDef, Gate | undefined>();

  /** Without our runtime, a gate knows nothing of threads or of initialisers that fail. */
  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly hasRuntime: boolean,
  ) {}

  /** Code of a class runs only once that class and its superclasses have begun their initialisation. */
  needsCheck(type: ClassDef, user: MethodDef): boolean {
    const home = user.owner.host === undefined ? user.owner : this.hierarchy.get(user.owner.host);
    const hasBegun = type === home || (!isInterface(type) && this.hierarchy.supertypes(home).has(type));
    return !hasBegun && user.name !== GATE_NAME && this.gateOf(type) !== undefined;
  }

  gateOf(type: ClassDef): Gate | undefined {
    if (!this.gates.has(type)) this.gates.set(type, this.createGate(type));
    return this.gates.get(type);
  }

  private createGate(owner: ClassDef): Gate | undefined {
    const steps = this.prerequisites(owner).flatMap((type) => this.gateOf(type)?.method ?? []);
    const own = this.hierarchy.declaredMethod(owner, "<clinit>", "()V");
    if (own) steps.push(own);
    if (steps.length === 0) return undefined;

    const doneFlag = { owner, name: FLAG_NAME, descriptor: "Z", access: GATE_ACCESS };
    const loadCode = () => (this.hasRuntime ? gateCode : plainGateCode)(doneFlag, steps);
    const method = { owner, name: GATE_NAME, descriptor: "()V", access: GATE_ACCESS, generated: true, loadCode };
    owner.fields.push(doneFlag);
    owner.methods.push(method);
    return { method, doneFlag };
  }

  /** The superclass, then the interfaces that have default methods, each after its own. */
  private prerequisites(type: ClassDef): ClassDef[] {
    if (isInterface(type)) return [];
    const superclass = this.hierarchy.superclass(type);
    const ordered = superclass ? [superclass] : [];
    const visited = new Set<ClassDef>();
    const visit = (name: string) => {
      const parent = this.hierarchy.get(name);
      if (visited.has(parent)) return;
      visited.add(parent);
      parent.interfaces.forEach(visit);
      const hasDefault = parent.methods.some((method) => !has(method, Access.abstract | Access.static));
      if (hasDefault) ordered.push(parent);
    };
    type.interfaces.forEach(visit);
    return ordered;
  }
}

function plainGateCode(doneFlag: FieldDef, steps: readonly MethodDef[]): Code {
  const code = new CodeBuilder();
  const [field, done] = [referenceTo(doneFlag), code.label()];
  code.emit({ op: "getstatic", field }, { op: "if", kind: "int", operands: 1, condition: "ne", target: done });
  code.emit({ op: "const", constant: { type: "int", value: 1 } }, { op: "putstatic", field });
  code.emit(...steps.map((step) => callStatic(referenceTo(step)))).mark(done);
  return code.emit({ op: "return", kind: "void" }).finish(0);
}

function gateCode(doneFlag: FieldDef, steps: readonly MethodDef[]): Code {
  const code = new CodeBuilder();
  const field = referenceTo(doneFlag);
  const loadClass: Bytecode = { op: "const", constant: { type: "class", name: doneFlag.owner.name } };
  const done = code.label();

  code.emit({ op: "getstatic", field }, { op: "if", kind: "int", operands: 1, condition: "ne", target: done });
  code.emit(loadClass, callStatic(RuntimeCall.beginInitialization));
  code.emit({ op: "if", kind: "int", operands: 1, condition: "eq", target: done });
  const start = code.mark();
  for (const step of steps) code.emit(callStatic(referenceTo(step)));
  const end = code.mark();
  code.emit(loadClass, callStatic(RuntimeCall.finishInitialization));
  code.emit({ op: "const", constant: { type: "int", value: 1 } }, { op: "putstatic", field });
  code.mark(done);
  code.emit({ op: "return", kind: "void" });

  code.handler({ start, end, target: code.mark() });
  code.emit(loadClass, { op: "stack", operation: "swap" }, callStatic(RuntimeCall.failInitialization), {
    op: "athrow",
  });
  return code.finish(0);
}
