// Removes the checks of class initialisation that an earlier check or a completed call has made.

import { getOrCreate } from "../../../support/maps.ts";
import type { Bytecode } from "../../classfile/bytecode.ts";
import { fallsThrough, targetsOf } from "../../classfile/control-flow.ts";
import type { ClassDef, MethodDef } from "../../classfile/model.ts";
import { isInterface } from "../../program/classes/hierarchy.ts";
import type { Program } from "../../program/closed-program.ts";
import { callInitializes } from "../../program/initialization/initializers.ts";
import type { Dominance } from "../analysis/dominance.ts";
import { ScopedFacts } from "../analysis/scoped-facts.ts";
import type { Block, Graph, Node } from "../ir/graph.ts";

const isCheck = ({ operation }: Node): boolean => operation.op === "initialize";

/** A cache, since each answer needs a method to be decoded again. */
const checkedOnEntry = new WeakMap<MethodDef, readonly ClassDef[]>();

/** With `readsCallees`, a call counts as a check of the classes that its method checks before its first branch. */
export function removeRedundantInitialization(
  graph: Graph,
  program: Program,
  dominance: Dominance,
  readsCallees: boolean,
): void {
  if (!graph.blocks.some(({ nodes }) => nodes.some(isCheck))) return;
  // A checked class is recorded under itself and under each superclass. All calls share one key.
  const checked = new ScopedFacts<ClassDef, ClassDef>(dominance);
  const called = new ScopedFacts<"calls", MethodDef>(dominance);
  const isDone = (type: ClassDef, block: Block): boolean =>
    !!checked.find(type, block, (earlier) => earlier === type || program.initializers.isSelfContained(type)) ||
    !!called.find("calls", block, (method) =>
      getOrCreate(checkedOnEntry, method, () => classesCheckedBy(method, program)).includes(type),
    );

  for (const block of dominance.order) {
    block.nodes = block.nodes.filter(({ operation }) => {
      if (readsCallees && operation.op === "call" && !operation.dispatched)
        called.add("calls", block, operation.method);
      if (operation.op !== "initialize") return true;
      const { type } = operation;
      if (isDone(type, block)) return false;
      for (const known of isInterface(type) ? [type] : program.hierarchy.superclassChain(type))
        checked.add(known, block, type);
      return true;
    });
  }
}

/** The classes that a method checks before its first branch, and so before it can return. */
function classesCheckedBy(method: MethodDef, program: Program): readonly ClassDef[] {
  const types: ClassDef[] = [];
  const code = program.code.get(method);
  for (const bytecode of code?.handlers.length === 0 ? code.instructions : []) {
    if (!fallsThrough(bytecode) || targetsOf(bytecode).length > 0) break;
    const type = classInitializedBy(bytecode, program);
    if (type && program.initializers.needsCheck(type, method)) types.push(type);
  }
  return types;
}

/** Undefined for an inherited member too, which only loses an optimisation. */
function classInitializedBy(bytecode: Bytecode, { hierarchy }: Program): ClassDef | undefined {
  if (bytecode.op === "new") return hierarchy.loaded(bytecode.className);
  if (bytecode.op === "getstatic" || bytecode.op === "putstatic") {
    const { owner, name, descriptor } = bytecode.field;
    const type = hierarchy.loaded(owner);
    return type && hierarchy.declaredField(type, name, descriptor)?.owner;
  }
  if (bytecode.op !== "invoke" || bytecode.kind !== "static") return undefined;
  const type = hierarchy.loaded(bytecode.method.owner);
  const method = type && hierarchy.declaredMethod(type, bytecode.method.name, bytecode.method.descriptor);
  return method && callInitializes(method) ? method.owner : undefined;
}
