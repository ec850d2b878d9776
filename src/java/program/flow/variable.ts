// A field, a parameter or a result, with all the values that have been stored in it so far.
import { classOfDescriptor } from "../../classfile/descriptor.ts";
import { OBJECT } from "../classes/runtime.ts";
import type { Value, Values } from "./values.ts";

/** A variable that has held more types is taken to hold any that its declaration allows. That bounds the work. */
const MAX_TYPES = 8;

/** Something that must be worked out again when a variable changes. */
export interface Reader {
  wake(): void;
}

export class Variable {
  value: Value;
  private readonly readers: Reader[] = [];
  private readonly followers: Variable[] = [];
  private isSaturated = false;
  private lastStored: Value;

  constructor(
    private descriptor: string,
    private readonly values: Values,
  ) {
    this.value = values.nothing;
    this.lastStored = values.nothing;
  }

  addReader(reader: Reader): void {
    if (this.readers.at(-1) !== reader) this.readers.push(reader);
  }

  /** From now on, all that this holds is stored in the other too. */
  flowTo(other: Variable): void {
    this.followers.push(other);
    other.store(this.value);
  }

  storeUnknown(): void {
    this.store(this.values.anyOf(this.descriptor));
  }

  store(stored: Value): void {
    if (stored === this.lastStored || stored === this.value || stored.kind === "nothing") return;
    this.lastStored = stored;
    const value = this.with(stored);
    if (value === this.value) return;
    this.value = value;
    for (let index = 0; index < this.readers.length; index++) this.readers[index].wake();
    for (let index = 0; index < this.followers.length; index++) this.followers[index].store(this.value);
  }

  private with(stored: Value): Value {
    const { values, descriptor } = this;
    const declared = classOfDescriptor(descriptor);
    if (declared === undefined) return values.join(this.value, survives(stored, descriptor) ? stored : values.unknown);

    const reference = values.asReference(stored);
    if (!this.isSaturated && !reference.isAnyObject) {
      const joined = values.join(this.value, reference);
      if (joined.types.length <= MAX_TYPES) return joined;
    }
    // The JVM lets any object pass as any interface.
    const types = this.isSaturated ? reference.types : reference.types.concat(this.value.types);
    const fits = types.every(
      ({ className, isExact }) => !isExact || values.hierarchy.isKnownSubtype(className, declared),
    );
    if (!fits) this.descriptor = `L${OBJECT};`;
    this.isSaturated = true;
    return values.subtypesOf(fits ? declared : OBJECT, this.value.mayBeNull || reference.mayBeNull);
  }
}

/** Whether a value is an int that storing it in a variable of this type leaves as it is. */
function survives({ kind, constant }: Value, descriptor: string): boolean {
  return kind === "int" && (descriptor === "I" || (constant >= 0 && constant <= (descriptor === "Z" ? 1 : 127)));
}
