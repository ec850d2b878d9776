// A VarHandle's access methods take any signature. Each call becomes one of `VarHandle.access`, with boxed values.
import { parseSignature } from "../classfile/descriptor.ts";
import { CodeBuilder } from "./code-builder.ts";
import { convert, invoke, LOAD_NULL, loadInt, OBJECT_TYPE, parameterLoads, returning } from "./conversions.ts";
import type { SiteKind } from "./dynamic-sites.ts";

const VAR_HANDLE = "java/lang/invoke/VarHandle";
const ACCESS = `(I${OBJECT_TYPE}I${OBJECT_TYPE}${OBJECT_TYPE})${OBJECT_TYPE}`;
const MAX_COORDINATES = 2;

/** In the order of VarHandle's constants, each with its number of values. Memory orders make no difference here. */
const OPERATIONS = new Map([
  ["get", 0],
  ["set", 1],
  ["compareAndSet", 2],
  ["compareAndExchange", 2],
  ["getAndSet", 1],
  ["getAndAdd", 1],
  ["getAndBitwiseOr", 1],
  ["getAndBitwiseAnd", 1],
  ["getAndBitwiseXor", 1],
]);

const operationOf = (method: string): string =>
  method.replace(/(Volatile|Opaque|Acquire|Release|Plain)$/, "").replace(/^weakC/, "c");

export const varHandles: SiteKind = {
  label: "access",
  siteOf(instruction) {
    if (instruction.op !== "invoke" || instruction.method.owner !== VAR_HANDLE) return undefined;
    const { method } = instruction;
    const values = OPERATIONS.get(operationOf(method.name));
    const coordinates = parseSignature(method.descriptor).parameters.length - (values ?? 0);
    if (values === undefined || coordinates < 0 || coordinates > MAX_COORDINATES) return undefined;
    const descriptor = `(L${VAR_HANDLE};${method.descriptor.slice(1)}`;
    return {
      name: operationOf(method.name),
      descriptor,
      bootstrap: { referenceKind: 5, member: method },
      arguments: [],
    };
  },
  generate({ name, descriptor }) {
    const { parameters, result } = parseSignature(descriptor);
    const { loads, end } = parameterLoads(parameters);
    const firstValue = parameters.length - (OPERATIONS.get(name) ?? 0);
    const argument = (index: number, limit: number, type: string) => {
      if (index < limit) return [loads[index], ...convert(parameters[index], type)];
      return [type === "I" ? loadInt(0) : LOAD_NULL];
    };
    return new CodeBuilder()
      .emit(loads[0], loadInt([...OPERATIONS.keys()].indexOf(name)))
      .emit(...argument(1, firstValue, OBJECT_TYPE), ...argument(2, firstValue, "I"))
      .emit(
        ...argument(firstValue, parameters.length, OBJECT_TYPE),
        ...argument(firstValue + 1, parameters.length, OBJECT_TYPE),
      )
      .emit(invoke("virtual", VAR_HANDLE, "access", ACCESS), ...convert(OBJECT_TYPE, result), returning(result))
      .finish(end);
  },
};
