// Removes null checks, casts, array store checks and class initialisation checks that cannot fail.
import { classOfDescriptor, isArrayClass } from "../../classfile/descriptor.ts";
import { Access, type ClassDef, has } from "../../classfile/model.ts";
import { isInterface } from "../../program/hierarchy.ts";
import type { Program } from "../../program/program.ts";
import { OBJECT } from "../../program/runtime.ts";
import { findDominance } from "../dominance.ts";
import { applyReplacements, type Block, current, type Graph, isNull, type Node } from "../graph.ts";
import { staticType } from "../static-types.ts";

export function removeRedundantChecks(graph: Graph, program: Program): void {
  const dominance = findDominance(graph);
  // A node known not to be null, or a class known to be initialised, and the block that showed it.
  const facts = new Map<Node | ClassDef, Block>();
  for (const block of dominance.order) {
    /** Records a fact, and tells whether it was known before. */
    const learn = (fact: Node | ClassDef): boolean => {
      const source = facts.get(fact);
      if (source && (source === block || dominance.completesBefore(source, block))) return true;
      facts.set(fact, block);
      return false;
    };
    block.nodes = block.nodes.filter((node) => {
      const { operation, args } = node;
      if (operation.op === "initialize") return !learn(operation.type);
      if (operation.op === "checkcast" && isInstance(args[0], operation.className, program)) node.replacement = args[0];
      if (operation.op === "arraystore" && operation.checksClass && storeCannotFail(args[0], args[2], program)) {
        node.operation = { ...operation, checksClass: false };
      }
      const wasNotNull = dereferences(node) && (isNeverNull(current(args[0])) || learn(current(args[0])));
      return !(wasNotNull && operation.op === "nullcheck");
    });
  }
  applyReplacements(graph);
}

function dereferences({ operation }: Node): boolean {
  switch (operation.op) {
    case "nullcheck":
    case "getfield":
    case "putfield":
    case "arraylength":
    case "arrayload":
    case "arraystore":
    case "monitorenter":
      return true;
    case "call":
      return operation.dispatched;
    default:
      return false;
  }
}

function isNeverNull({ operation }: Node): boolean {
  if (operation.op === "parameter") return operation.isThis;
  if (operation.op === "const") return operation.constant.type !== "null";
  return operation.op === "new" || operation.op === "newarray" || operation.op === "caught";
}

/** True if the value is null or an instance of the class. */
function isInstance(value: Node, className: string, { hierarchy }: Program): boolean {
  if (className === OBJECT || isNull(current(value))) return true;
  const type = staticType(value);
  if (!type || !hierarchy.isKnownSubtype(type.className, className)) return false;
  // The JVM's verifier lets any object pass as any interface, so only a cast makes such a type certain.
  const element = hierarchy.loaded(type.className.replace(/^\[+L(.*);$/, "$1"));
  return type.isExact || current(value).operation.op === "checkcast" || !element || !isInterface(element);
}

function storeCannotFail(array: Node, value: Node, program: Program): boolean {
  if (isNull(current(value))) return true;
  const type = staticType(array);
  const element = type && isArrayClass(type.className) ? classOfDescriptor(type.className.slice(1)) : undefined;
  if (!type || element === undefined) return false;
  const elementType = program.hierarchy.loaded(element);
  const hasNoSubtypes = /^\[+[^L[]$/.test(element) || (elementType !== undefined && has(elementType, Access.final));
  return (type.isExact || hasNoSubtypes) && isInstance(value, element, program);
}
