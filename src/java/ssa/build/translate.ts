// Turns each bytecode that neither jumps nor touches a local into SSA nodes.

import type { Bytecode, ElementKind, Kind } from "../../classfile/bytecode.ts";
import { kindOf, parseSignature } from "../../classfile/descriptor.ts";
import type { ClassDef, MethodDef } from "../../classfile/model.ts";
import { resolveCall, resolveField, resolveMethod } from "../../program/classes/resolution.ts";
import { routineFor } from "../../program/classes/runtime.ts";
import type { Program } from "../../program/closed-program.ts";
import { callInitializes } from "../../program/initialization/initializers.ts";
import { constantNode, intNode } from "../ir/constants.ts";
import type { Node, Operation } from "../ir/graph.ts";
import type { Frame } from "./frame.ts";

/** What `translate` needs of the builder. */
export interface Translation {
  readonly program: Program;
  readonly method: MethodDef;
  readonly frame: Frame;
  /** Appends a node to the current block. */
  emit(operation: Operation, kind: Kind | "void", args: Node[]): Node;
}

type Only<Op extends Bytecode["op"]> = Bytecode & { readonly op: Op };

const stackKind = (element: ElementKind): Kind =>
  element === "byte" || element === "char" || element === "short" ? "int" : element;

export function translate(bytecode: Bytecode, context: Translation): void {
  const { frame } = context;
  const apply = (operation: Operation, operands: readonly Kind[], result: Kind | "void") => {
    const node = context.emit(operation, result, frame.popAll(operands));
    if (result !== "void") frame.stack.push(node);
  };

  switch (bytecode.op) {
    case "nop":
      break;
    case "const":
      frame.stack.push(constantNode(bytecode.constant));
      break;
    case "stack":
      frame.rearrange(bytecode.operation);
      break;
    case "binary": {
      const { kind, operator } = bytecode;
      const isShift = operator === "shl" || operator === "shr" || operator === "ushr";
      apply(routineCall(bytecode, context) ?? { op: "binary", operator }, [kind, isShift ? "int" : kind], kind);
      break;
    }
    case "neg":
      apply({ op: "neg" }, [bytecode.kind], bytecode.kind);
      break;
    case "convert":
      apply({ op: "convert", to: bytecode.to }, [bytecode.from], stackKind(bytecode.to));
      break;
    case "compare":
      apply({ op: "compare", unordered: bytecode.unordered }, [bytecode.kind, bytecode.kind], "int");
      break;
    case "arraylength":
      apply({ op: "arraylength" }, ["ref"], "int");
      break;
    case "arrayload":
      apply({ op: "arrayload", element: bytecode.element }, ["ref", "int"], stackKind(bytecode.element));
      break;
    case "arraystore": {
      const { element } = bytecode;
      apply({ op: "arraystore", element, checksClass: element === "ref" }, ["ref", "int", stackKind(element)], "void");
      break;
    }
    case "monitorenter":
    case "monitorexit":
      apply({ op: bytecode.op }, ["ref"], "void");
      break;
    case "checkcast":
    case "instanceof":
      apply({ op: bytecode.op, className: bytecode.className }, ["ref"], bytecode.op === "checkcast" ? "ref" : "int");
      break;
    case "new":
      initialize(context.program.hierarchy.get(bytecode.className), context);
      apply({ op: "new", className: bytecode.className }, [], "ref");
      break;
    case "newarray":
      frame.stack.push(allocateArray(bytecode, context));
      break;
    case "getstatic":
    case "putstatic":
    case "getfield":
    case "putfield": {
      const { owner, name, descriptor } = bytecode.field;
      const field = resolveField(context.program.hierarchy, owner, name, descriptor);
      const isStatic = bytecode.op === "getstatic" || bytecode.op === "putstatic";
      const object: Kind[] = isStatic ? [] : ["ref"];
      if (isStatic) initialize(field.owner, context);
      const constant = bytecode.op === "getstatic" ? context.program.constantOf(field) : undefined;
      if (constant) frame.stack.push(constantNode(constant));
      else if (bytecode.op.startsWith("get")) apply({ op: bytecode.op, field }, object, kindOf(descriptor));
      else apply({ op: bytecode.op, field }, [...object, kindOf(descriptor)], "void");
      break;
    }
    case "invoke":
      invoke(bytecode, context);
      break;
    default:
      throw new Error(`${bytecode.op} must be rewritten or refused before SSA is built`);
  }
}

function routineCall(bytecode: Bytecode, { program }: Translation): Operation | undefined {
  const routine = routineFor(bytecode);
  return routine && { op: "call", method: resolveMethod(program.hierarchy, routine), dispatched: false };
}

function initialize(type: ClassDef, context: Translation): void {
  if (!context.program.initializers.needsCheck(type, context.method)) return;
  context.emit({ op: "initialize", type }, "void", []);
}

function allocateArray(bytecode: Only<"newarray">, context: Translation): Node {
  const { className, dimensions } = bytecode;
  const sizes = context.frame.popAll(new Array<Kind>(dimensions).fill("int"));
  const routine = routineCall(bytecode, context);
  if (!routine) return context.emit({ op: "newarray", className }, "ref", sizes);

  const sizeArray = context.emit({ op: "newarray", className: "[I" }, "ref", [intNode(dimensions)]);
  sizes.forEach((size, index) => {
    context.emit({ op: "arraystore", element: "int", checksClass: false }, "void", [sizeArray, intNode(index), size]);
  });
  return context.emit(routine, "ref", [constantNode({ type: "class", name: className }), sizeArray]);
}

function invoke({ kind, method: reference }: Only<"invoke">, context: Translation): void {
  const { program, frame } = context;
  const { method, dispatched } = resolveCall(program.hierarchy, context.method.owner, kind, reference);
  const { parameters, result } = parseSignature(reference.descriptor);
  const kinds: Kind[] = kind === "static" ? [] : ["ref"];
  for (const parameter of parameters) kinds.push(kindOf(parameter));
  const args = frame.popAll(kinds);
  if (callInitializes(method)) initialize(method.owner, context);
  if (kind !== "static" && !dispatched && method.name !== "<init>")
    context.emit({ op: "nullcheck" }, "void", [args[0]]);

  const node = context.emit({ op: "call", method, dispatched }, result === "V" ? "void" : kindOf(result), args);
  if (result !== "V") frame.stack.push(node);
}
