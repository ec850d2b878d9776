// What a reference's definition says about its class.
import { classOfDescriptor, isArrayClass, parseSignature } from "../../classfile/descriptor.ts";
import { CLASS, RuntimeCall, STRING } from "../../program/classes/runtime.ts";
import { isNull } from "../ir/constants.ts";
import { current, type Node } from "../ir/graph.ts";

export interface StaticType {
  readonly className: string;
  /** The object is of exactly this class, or null. */
  readonly isExact: boolean;
}

/** The definitions that a value may come from, through phis and copies, apart from null. */
function* origins(start: Node): Generator<Node> {
  const seen = new Set([current(start)]);
  for (const node of seen) {
    if (node.operation.op === "phi" || node.operation.op === "copy") {
      for (const arg of node.args) seen.add(current(arg));
    } else if (!isNull(node)) {
      yield node;
    }
  }
}

/** Phis looked at for one value before we give up. */
const SEARCH_LIMIT = 8;

/** True if every definition that reaches the value through phis passes the test. */
export function everyOrigin(value: Node, test: (origin: Node) => boolean, phis: Node[] = []): boolean {
  const node = current(value);
  if (node.operation.op !== "phi") return test(node);
  if (phis.includes(node)) return true;
  return phis.push(node) <= SEARCH_LIMIT && node.args.every((arg) => everyOrigin(arg, test, phis));
}

/** Looks through casts, which give the object that they are given. */
export function withoutCasts(value: Node): Node {
  let node = current(value);
  while (node.operation.op === "checkcast") node = current(node.args[0]);
  return node;
}

/** True if the node itself shows that its value is not null. */
export function isNonNullDefinition({ operation }: Node): boolean {
  if (operation.op === "parameter") return operation.isThis;
  if (operation.op === "const") return operation.constant.type !== "null";
  return operation.op === "new" || operation.op === "newarray" || operation.op === "caught";
}

export const isNeverNull = (value: Node): boolean => everyOrigin(value, isNonNullDefinition);

const declared = (descriptor: string): StaticType | undefined => {
  const className = classOfDescriptor(descriptor);
  return className === undefined ? undefined : { className, isExact: false };
};

/** Undefined for null, a phi, and any other node that does not say. */
export const staticType = (value: Node): StaticType | undefined => typeBelow(value, 0);

/** The JVM's limit on the dimensions of an array. */
const MAX_DIMENSIONS = 255;

/** `loads` counts the array loads that have led to this value. */
function typeBelow(value: Node, loads: number): StaticType | undefined {
  const { operation, args } = current(value);
  switch (operation.op) {
    case "const":
      if (operation.constant.type === "null") return undefined;
      if (operation.constant.type === "array") return { className: operation.constant.className, isExact: true };
      return { className: operation.constant.type === "class" ? CLASS : STRING, isExact: true };
    case "new":
    case "newarray":
      return { className: operation.className, isExact: true };
    case "checkcast":
      return { className: operation.className, isExact: false };
    case "parameter":
      return declared(operation.descriptor);
    case "getfield":
    case "getstatic":
      return declared(operation.field.descriptor);
    case "arrayload": {
      // Loads from null verify at any depth, so the chain can be as long as the method.
      const array = loads < MAX_DIMENSIONS ? typeBelow(args[0], loads + 1)?.className : undefined;
      return array !== undefined && isArrayClass(array) ? declared(array.slice(1)) : undefined;
    }
    case "call": {
      const { owner, name, descriptor } = operation.method;
      const allocates = owner.name === RuntimeCall.multiArray.owner && name === RuntimeCall.multiArray.name;
      const type = allocates ? args[0].operation : undefined;
      if (type?.op === "const" && type.constant.type === "class")
        return { className: type.constant.name, isExact: true };
      return declared(parseSignature(descriptor).result);
    }
    default:
      return undefined;
  }
}

/** Tells a boolean array from a byte array, which share instructions. Every definition that reaches it must agree. */
export function isBooleanArray(array: Node): boolean {
  const seen = new Set([array]);
  const pending = [{ value: array, depth: 0 }];
  let isBoolean = false;
  for (const { value, depth } of pending) {
    for (const origin of origins(value)) {
      if (origin.operation.op !== "arrayload") {
        isBoolean = staticType(origin)?.className === `${"[".repeat(depth + 1)}Z`;
        if (!isBoolean) return false;
        continue;
      }
      const outer = origin.args[0];
      if (!seen.has(outer)) pending.push({ value: outer, depth: depth + 1 });
      seen.add(outer);
    }
  }
  return isBoolean;
}
