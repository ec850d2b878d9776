// What the flow analysis knows of a value: an int that never varies, or the classes that a reference can have.
//
// Equal values are one object, so a change is found by comparing them, and each join is worked out once.
import { getOrCreate } from "../../../support/maps.ts";
import type { Constant } from "../../classfile/bytecode.ts";
import { classOfDescriptor, isArrayClass } from "../../classfile/descriptor.ts";
import { ARRAY_SUPERTYPES, type Hierarchy, isInterface } from "../classes/hierarchy.ts";
import { CLASS, OBJECT, STRING } from "../classes/runtime.ts";

/** The instances of just one class or, if it is not exact, also those of all its subtypes. No array type is exact. */
export interface ObjectType {
  readonly number: number;
  readonly className: string;
  readonly isExact: boolean;
}

export class Value {
  joins: Map<Value, Value> | undefined = undefined;
  casts: Map<string, Value> | undefined = undefined;
  /** True if it may be any object at all. */
  readonly isAnyObject: boolean;

  /** The types are in the order of their numbers, and none includes another. */
  constructor(
    readonly kind: "nothing" | "int" | "reference" | "unknown",
    readonly constant = 0,
    readonly types: readonly ObjectType[] = [],
    readonly mayBeNull = false,
  ) {
    this.isAnyObject = types.some(({ className, isExact }) => className === OBJECT && !isExact);
  }
}

export class Values {
  /** No value has arrived yet, and perhaps none ever will. */
  readonly nothing = new Value("nothing");
  readonly unknown = new Value("unknown");
  readonly null = new Value("reference", 0, [], true);
  private readonly ints = new Map<number, Value>();
  private readonly references = new Map<string, Value>();
  private readonly exactTypes = new Map<string, ObjectType>();
  private readonly openTypes = new Map<string, ObjectType>();
  private readonly declared = new Map<string, Value>();

  constructor(readonly hierarchy: Hierarchy) {}

  int(constant: number): Value {
    let value = this.ints.get(constant);
    if (!value) {
      value = new Value("int", constant);
      this.ints.set(constant, value);
    }
    return value;
  }

  /** A new object of this class. */
  instanceOf(className: string): Value {
    return this.ofTypes([this.typeOf(className, !isArrayClass(className))], false);
  }

  subtypesOf(className: string, mayBeNull: boolean): Value {
    return this.ofTypes([this.typeOf(className, false)], mayBeNull);
  }

  /** All that a variable of this type can hold. */
  anyOf(descriptor: string): Value {
    return getOrCreate(this.declared, descriptor, () => {
      const className = classOfDescriptor(descriptor);
      return className === undefined ? this.unknown : this.subtypesOf(className, true);
    });
  }

  /** What a field of this type holds before it is first written. */
  zeroOf(descriptor: string): Value {
    if (classOfDescriptor(descriptor) !== undefined) return this.null;
    return "JFD".includes(descriptor) ? this.unknown : this.int(0);
  }

  ofConstant(constant: Constant): Value {
    // biome-ignore format: one line for each kind
    switch (constant.type) {
      case "null": return this.null;
      case "int": return this.int(constant.value);
      case "string": return this.instanceOf(STRING);
      case "class": return this.instanceOf(CLASS);
      case "array": return this.instanceOf(constant.className);
      default: return this.unknown;
    }
  }

  /** Code that uses a number as a reference is refused later. Until then, it may be any. */
  asReference(value: Value): Value {
    return value.kind === "reference" || value === this.nothing ? value : this.subtypesOf(OBJECT, true);
  }

  withoutNull(value: Value): Value {
    return value.mayBeNull ? this.ofTypes(value.types, false) : value;
  }

  join(first: Value, second: Value): Value {
    if (first === second || second === this.nothing) return first;
    if (first === this.nothing) return second;
    if (first.kind !== "reference" || second.kind !== "reference") return this.unknown;
    first.joins ??= new Map();
    let joined = first.joins.get(second);
    if (!joined) {
      joined = this.union([...first.types, ...second.types], first.mayBeNull || second.mayBeNull);
      first.joins.set(second, joined);
    }
    return joined;
  }

  /** The part of a reference that passes a cast to a class which is loaded. */
  cast(value: Value, className: string): Value {
    value.casts ??= new Map();
    return getOrCreate(value.casts, className, () => {
      const passing = value.types.flatMap((type) => {
        if (this.hierarchy.isKnownSubtype(type.className, className)) return [type];
        return type.isExact || this.areDisjoint(type.className, className) ? [] : [this.typeOf(className, false)];
      });
      return this.union(passing, value.mayBeNull);
    });
  }

  /** Any code can store in an array, so its elements are known only by their declared type. */
  elementOf({ types }: Value): Value {
    const elements = types.map(({ className }) => (isArrayClass(className) ? className.slice(1) : `L${OBJECT};`));
    return elements.reduce((all, descriptor) => this.join(all, this.anyOf(descriptor)), this.nothing);
  }

  /** True if no object can be of both types, given that the first is no subtype of the second. */
  private areDisjoint(first: string, second: string): boolean {
    if (isArrayClass(first)) return !isArrayClass(second);
    if (isArrayClass(second)) return !ARRAY_SUPERTYPES.includes(first);
    const [one, other] = [this.hierarchy.loaded(first), this.hierarchy.loaded(second)];
    if (!one || !other || isInterface(one) || isInterface(other)) return false;
    return !this.hierarchy.supertypes(other).has(one);
  }

  private union(types: readonly ObjectType[], mayBeNull: boolean): Value {
    const distinct = [...new Set(types)];
    const open = distinct.filter(({ isExact }) => !isExact);
    const isIncluded = (type: ObjectType) =>
      open.some((other) => other !== type && this.hierarchy.isKnownSubtype(type.className, other.className));
    const kept = distinct.filter((type) => !isIncluded(type)).sort((a, b) => a.number - b.number);
    return this.ofTypes(kept, mayBeNull);
  }

  private ofTypes(types: readonly ObjectType[], mayBeNull: boolean): Value {
    if (types.length === 0) return mayBeNull ? this.null : this.nothing;
    let key = mayBeNull ? "null" : "";
    for (let index = 0; index < types.length; index++) key += ` ${types[index].number}`;
    let value = this.references.get(key);
    if (!value) {
      value = new Value("reference", 0, types, mayBeNull);
      this.references.set(key, value);
    }
    return value;
  }

  private typeOf(className: string, isExact: boolean): ObjectType {
    const known = isExact ? this.exactTypes : this.openTypes;
    let type = known.get(className);
    if (!type) {
      type = { number: this.exactTypes.size + this.openTypes.size, className, isExact };
      known.set(className, type);
    }
    return type;
  }
}
