// Lazy class initialisation (JVM specification, 5.5).
//
// Each class with anything to initialise gets a generated static method, its initialisation barrier, which code calls
// before it uses the class. A generated static flag, set once all went well, lets code in loops skip the call.
import { InputError } from "../../../support/diagnostics.ts";
import { getOrCreate } from "../../../support/maps.ts";
import type { Bytecode, Code, Constant, MemberRef } from "../../classfile/bytecode.ts";
import { Access, type ClassDef, type FieldDef, has, type MethodDef } from "../../classfile/model.ts";
import { CodeBuilder } from "../../rewrite/code-builder.ts";
import { loadInt, returning } from "../../rewrite/conversions.ts";
import { type Hierarchy, isInterface } from "../classes/hierarchy.ts";
import { RuntimeCall } from "../classes/runtime.ts";
import { foldArrayLiterals } from "./array-literals.ts";
import { type EarlyRun, runEarly } from "./early-initialization.ts";

interface Barrier {
  readonly method: MethodDef;
  readonly doneFlag: FieldDef;
}

/** A static initialiser, with the outcome of evaluating it at link time as far as possible. */
export interface EarlyInitializer extends EarlyRun {
  readonly method: MethodDef;
  readonly original: Code;
}

const GENERATED_ACCESS = Access.static | Access.synthetic;
// Names that no class file may use.
const BARRIER_NAME = "<initialize>";
const FLAG_NAME = "<initialized>";

export const referenceTo = ({ owner, name, descriptor }: MethodDef | FieldDef): MemberRef => ({
  owner: owner.name,
  name,
  descriptor,
});

export const callStatic = (method: MemberRef): Bytecode => ({ op: "invoke", kind: "static", method });

/** Whether a call must pass the barrier of the method's class. The method that stands for a dynamic site need not. */
export const callInitializes = (method: MethodDef): boolean =>
  has(method, Access.static) && !(method.generated && has(method, Access.private));

export class Initializers {
  private readonly barriers = new Map<ClassDef, Barrier | undefined>();
  private readonly early = new Map<ClassDef, EarlyInitializer>();
  private readonly selfContained = new Map<ClassDef, boolean>();

  /** Without our runtime, a barrier knows nothing of threads or of initialisers that fail. */
  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly hasRuntime: boolean,
    private readonly initializesEarly: boolean,
  ) {}

  needsCheck(type: ClassDef, user: MethodDef): boolean {
    return user.name !== BARRIER_NAME && !this.isImpliedBy(user, type) && this.barrierOf(type) !== undefined;
  }

  /** True if the mere fact that `user` runs shows that the barrier of `type` would do nothing. */
  private isImpliedBy(user: MethodDef, type: ClassDef): boolean {
    const { host } = user.owner;
    const caller = host === undefined ? user.owner : this.hierarchy.get(host);
    const hasPassedBarrier = host === undefined && callInitializes(user);
    if (hasPassedBarrier && type === caller) return true;
    // An object may exist before its interfaces begin, since its superclass is initialised first and can create it.
    if (isInterface(type) || !this.hierarchy.supertypes(caller).has(type)) return false;
    // The class has begun. But a lambda or a subclass that its initialiser made may be used by another thread, which
    // must wait, or after the initialiser has failed. So may an instance, but to check in every instance method would
    // slow all enums and singletons: the manual lists that as a difference from the JVM.
    const isLambda = host !== undefined && !has(user, Access.static);
    return !(isLambda || hasPassedBarrier) || this.isSelfContained(type);
  }

  /** True if initialising the class runs no code but its own and its supertypes' initialisers. */
  isSelfContained(type: ClassDef): boolean {
    const { hierarchy } = this;
    const usesOnlyOwnFields = (owner: ClassDef) => {
      const isOwn = (bytecode: Bytecode) => {
        if (bytecode.op !== "getstatic" && bytecode.op !== "putstatic")
          return bytecode.op !== "invoke" && bytecode.op !== "new";
        return bytecode.field.owner === owner.name && !!hierarchy.declaredField(owner, bytecode.field.name);
      };
      const method = hierarchy.declaredMethod(owner, "<clinit>", "()V");
      return (method && readableCode(method))?.instructions.every(isOwn) ?? true;
    };
    return getOrCreate(this.selfContained, type, () => [...hierarchy.supertypes(type)].every(usesOnlyOwnFields));
  }

  /** The barrier that `user` must call before it uses `type`, if there is one. */
  barrierFor(type: ClassDef, user: MethodDef): Barrier | undefined {
    return this.needsCheck(type, user) ? this.barrierOf(type) : undefined;
  }

  barrierOf(type: ClassDef): Barrier | undefined {
    if (!this.barriers.has(type)) this.barriers.set(type, this.createBarrier(type));
    return this.barriers.get(type);
  }

  earlyInitializerOf(type: ClassDef): EarlyInitializer | undefined {
    if (this.initializesEarly) this.barrierOf(type);
    return this.early.get(type);
  }

  /** What the linker has stored in a static field on behalf of the initialiser. */
  initialValueOf(field: FieldDef): Constant | undefined {
    return has(field, Access.static) ? this.earlyInitializerOf(field.owner)?.values.get(field) : undefined;
  }

  /** `isFirst`: no other initialiser must run before this one. True if nothing is left for run time. */
  private evaluateEarly(method: MethodDef, isFirst: boolean): boolean {
    const { owner } = method;
    const original = readableCode(method);
    if (!original) return false;
    const rest = foldArrayLiterals(original, owner.name);
    const run = isFirst ? runEarly(this.hierarchy, owner, rest) : { values: new Map(), rest, isComplete: false };
    this.early.set(owner, { ...run, method, original });
    return run.isComplete;
  }

  private createBarrier(owner: ClassDef): Barrier | undefined {
    const steps = this.prerequisites(owner).flatMap((type) => this.barrierOf(type)?.method ?? []);
    const own = this.hierarchy.declaredMethod(owner, "<clinit>", "()V");
    if (own && !(this.initializesEarly && this.evaluateEarly(own, steps.length === 0))) steps.push(own);
    if (steps.length === 0) return undefined;

    const doneFlag = { owner, name: FLAG_NAME, descriptor: "Z", access: GENERATED_ACCESS };
    const loadCode = () => barrierCode(doneFlag, steps, this.hasRuntime);
    const method = {
      owner,
      name: BARRIER_NAME,
      descriptor: "()V",
      access: GENERATED_ACCESS,
      generated: true,
      loadCode,
    };
    owner.fields.push(doneFlag);
    owner.methods.push(method);
    return { method, doneFlag };
  }

  /** What is initialised before a class: its superclass, then its interfaces with default methods, parents first. */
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

function readableCode(initializer: MethodDef): Code | undefined {
  try {
    return initializer.loadCode?.();
  } catch (error) {
    if (error instanceof InputError) return undefined; // It is reported if the initialiser is reached.
    throw error;
  }
}

function barrierCode(doneFlag: FieldDef, steps: readonly MethodDef[], hasRuntime: boolean): Code {
  const code = new CodeBuilder();
  const [field, done] = [referenceTo(doneFlag), code.label()];
  const setFlag: Bytecode[] = [loadInt(1), { op: "putstatic", field }];
  const calls = steps.map((step) => callStatic(referenceTo(step)));
  code.emit({ op: "getstatic", field }, { op: "if", kind: "int", operands: 1, condition: "ne", target: done });
  if (!hasRuntime) {
    code.emit(...setFlag, ...calls).mark(done);
    return code.emit(returning("V")).finish(0);
  }

  const loadClass: Bytecode = { op: "const", constant: { type: "class", name: doneFlag.owner.name } };
  code.emit(loadClass, callStatic(RuntimeCall.beginInitialization));
  const start = code.emit({ op: "if", kind: "int", operands: 1, condition: "eq", target: done }).mark();
  const end = code.emit(...calls).mark();
  code.emit(loadClass, callStatic(RuntimeCall.finishInitialization), ...setFlag).mark(done);
  code.emit(returning("V"));

  code.handler({ start, end, target: code.mark() });
  code.emit(loadClass, { op: "stack", operation: "swap" }, callStatic(RuntimeCall.failInitialization));
  return code.emit({ op: "athrow" }).finish(0);
}
