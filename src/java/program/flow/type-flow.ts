// Follows the classes of objects, and ints that never vary, through a program's fields, arguments and results.
//
// It starts by assuming that nothing happens, and adds what the code that it has reached can do, until nothing changes.
// A branch is taken only once a value can lead there, and a virtual call runs a method only once an object of its class
// can arrive. docs/internals/linking-java.md has an example.
import { getOrCreate } from "../../../support/maps.ts";
import { isArrayClass } from "../../classfile/descriptor.ts";
import type { ClassDef, FieldDef, MethodDef } from "../../classfile/model.ts";
import { ARRAY_SUPERTYPES, type Hierarchy } from "../classes/hierarchy.ts";
import { OBJECT } from "../classes/runtime.ts";
import type { Site } from "../site.ts";
import { Callee } from "./callee.ts";
import { Dispatch } from "./calls.ts";
import type { FlowContext, Linker } from "./context.ts";
import { MethodFlow } from "./method-flow.ts";
import { type ObjectType, Values } from "./values.ts";
import { type Reader, Variable } from "./variable.ts";

/** The instantiated classes at or below one class, and the calls that go to all of them. */
interface Subtypes {
  readonly instances: ClassDef[];
  readonly dispatches: Map<MethodDef, Dispatch>;
  /** Those that have gone by there being no instances. */
  readonly readers: Set<Reader>;
}

export class TypeFlow implements FlowContext {
  readonly values: Values;
  /** The methods that can run. */
  readonly methods = new Map<MethodDef, MethodFlow>();
  private readonly operations = new Map<MethodDef, Callee>();
  private readonly fields = new Map<FieldDef, Variable>();
  private readonly subtypes = new Map<string, Subtypes>();
  private readonly targets = new Map<MethodDef, Map<ClassDef, Callee | undefined>>();
  private fresh: MethodFlow[] = [];
  private changed: MethodFlow[] = [];

  constructor(
    private readonly hierarchy: Hierarchy,
    readonly linker: Linker,
  ) {
    this.values = new Values(hierarchy);
  }

  /** Works until nothing changes. New methods come first, so that a method is run again for many changes at once. */
  run(onProgress: () => void): void {
    while (this.fresh.length + this.changed.length > 0) {
      // Breadth first, so that an error shows a short chain of calls.
      for (const method of this.fresh) {
        method.run();
        onProgress();
      }
      this.fresh = [];
      const { changed } = this;
      this.changed = [];
      for (const method of changed) method.run();
    }
  }

  schedule(method: MethodFlow, isNew: boolean): void {
    (isNew ? this.fresh : this.changed).push(method);
  }

  addMethod(method: MethodDef): void {
    const added = new MethodFlow(method, this);
    this.methods.set(method, added);
    added.wake();
  }

  addInstances(type: ClassDef): void {
    for (const { name } of this.hierarchy.supertypes(type)) {
      const { instances, dispatches, readers } = this.subtypesOf(name);
      instances.push(type);
      for (const dispatch of dispatches.values()) dispatch.addReceiver(type);
      for (const reader of readers) reader.wake();
      readers.clear();
    }
  }

  callWithUnknown(method: MethodDef, receiver: ClassDef | undefined, site: Site | undefined): void {
    if (receiver) this.dispatchOn(receiver, method, site).passUnknown(1);
    else this.calleeOf(method).passUnknown();
  }

  /** A method that is not in the program is an operation of the processor. */
  calleeOf(method: MethodDef): Callee {
    return (
      this.methods.get(method) ??
      getOrCreate(this.operations, method, () => {
        const operation = new Callee(method, this.values);
        operation.result.storeUnknown();
        return operation;
      })
    );
  }

  fieldOf(field: FieldDef): Variable {
    return getOrCreate(this.fields, field, () => {
      const variable = new Variable(field.descriptor, this.values);
      const initial = this.linker.initialValueOf(field);
      if (initial === "unknown") variable.storeUnknown();
      else variable.store(initial ? this.values.ofConstant(initial) : this.values.zeroOf(field.descriptor));
      return variable;
    });
  }

  hasInstances({ className, isExact }: Omit<ObjectType, "number">, reader: Reader): boolean {
    if (isExact || isArrayClass(className)) return true;
    const { instances, readers } = this.subtypesOf(className);
    if (instances.length > 0 || ARRAY_SUPERTYPES.includes(className)) return true;
    readers.add(reader);
    return false;
  }

  dispatchOn(bound: ClassDef, method: MethodDef, site: Site | undefined): Dispatch {
    const { instances, dispatches } = this.subtypesOf(bound.name);
    let dispatch = dispatches.get(method);
    if (!dispatch) {
      dispatch = new Dispatch(method, site, this);
      dispatches.set(method, dispatch);
      for (const type of instances) dispatch.addReceiver(type);
    }
    return dispatch;
  }

  targetFor(type: ClassDef, method: MethodDef, site: Site | undefined): Callee | undefined {
    const byType = getOrCreate(this.targets, method, () => new Map());
    if (!byType.has(type)) {
      const selected = this.linker.linkTarget(type, method, site);
      const target = selected && this.calleeOf(selected);
      // Object stands for the arrays too.
      const { values } = this;
      target?.parameters[0].store(
        type.name === OBJECT ? values.subtypesOf(OBJECT, false) : values.instanceOf(type.name),
      );
      byType.set(type, target);
    }
    return byType.get(type);
  }

  private subtypesOf(className: string): Subtypes {
    let subtypes = this.subtypes.get(className);
    if (!subtypes) {
      subtypes = { instances: [], dispatches: new Map(), readers: new Set() };
      this.subtypes.set(className, subtypes);
    }
    return subtypes;
  }
}
