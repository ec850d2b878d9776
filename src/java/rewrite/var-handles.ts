// A VarHandle's access methods take any signature. Each call becomes one of `VarHandle.access`, with boxed values
// and a number that describes the call.
import { classOfDescriptor, parseSignature } from "../classfile/descriptor.ts";
import { CodeBuilder } from "./code-builder.ts";
import { BOXES, convert, invoke, LOAD_NULL, loadInt, OBJECT_TYPE, parameterLoads, returning } from "./conversions.ts";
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

/** A type's number is its position here, or one of the two below. They are those of isaforge.memory.Kinds. */
const PRIMITIVE_KINDS = "ZBCSIJFDV";
const REFERENCE_KIND = 9;
const NEVER_BOX_KIND = 10;
const BOX_SUPERTYPES = /^java\/(lang\/(Object|Number|Comparable|constant\/.*)|io\/Serializable)$/;
/** No handle has this many coordinates, so the call fails at run time. */
const UNSUITABLE_COORDINATES = 15;

function kindNumber(type: string): number {
  const name = classOfDescriptor(type);
  if (name === undefined) return PRIMITIVE_KINDS.indexOf(type);
  // javac gives a literal null the type Void.
  const mayBeBox = BOX_SUPERTYPES.test(name) || [...Object.values(BOXES), "java/lang/Void"].includes(name);
  return mayBeBox ? REFERENCE_KIND : NEVER_BOX_KIND;
}

/** Four bits each, from the lowest: the operation, the coordinates' count, the kinds of two values and the result. */
function describeCall(operation: string, coordinates: string[], values: string[], result: string): number {
  const [target = OBJECT_TYPE, index = "I"] = coordinates;
  const areSuitable = !(target in BOXES) && !"ZJFD".includes(index) && kindNumber(index) !== NEVER_BOX_KIND;
  const [first = OBJECT_TYPE, second = OBJECT_TYPE] = values;
  const digits = [
    [...OPERATIONS.keys()].indexOf(operation),
    areSuitable ? coordinates.length : UNSUITABLE_COORDINATES,
    ...[first, second, result].map(kindNumber),
  ];
  return digits.reduce((call, digit, position) => call | (digit << (4 * position)), 0);
}

export const varHandles: SiteKind = {
  label: "access",
  siteOf(instruction) {
    if (instruction.op !== "invoke" || instruction.method.owner !== VAR_HANDLE) return undefined;
    const { method } = instruction;
    const values = OPERATIONS.get(operationOf(method.name));
    const coordinates = parseSignature(method.descriptor).parameters.length - (values ?? 0);
    if (values === undefined || coordinates < 0 || coordinates > MAX_COORDINATES) return undefined;
    const descriptor = `(L${VAR_HANDLE};${method.descriptor.slice(1)}`;
    const bootstrap = { referenceKind: 5, member: method };
    return { name: operationOf(method.name), descriptor, bootstrap, arguments: [] };
  },
  generate({ name, descriptor }) {
    const { parameters, result } = parseSignature(descriptor);
    const { loads, end } = parameterLoads(parameters);
    const firstValue = parameters.length - (OPERATIONS.get(name) ?? 0);
    const call = describeCall(name, parameters.slice(1, firstValue), parameters.slice(firstValue), result);
    const argument = (index: number, limit: number, type: string) => {
      if (index < limit) return [loads[index], ...convert(parameters[index], type)];
      return [type === "I" ? loadInt(0) : LOAD_NULL];
    };
    return new CodeBuilder()
      .emit(loads[0], loadInt(call))
      .emit(...argument(1, firstValue, OBJECT_TYPE), ...argument(2, firstValue, "I"))
      .emit(...argument(firstValue, parameters.length, OBJECT_TYPE))
      .emit(...argument(firstValue + 1, parameters.length, OBJECT_TYPE))
      .emit(invoke("virtual", VAR_HANDLE, "access", ACCESS), ...convert(OBJECT_TYPE, result), returning(result))
      .finish(end);
  },
};
