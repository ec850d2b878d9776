// The variables through which calls pass their arguments and results.
import { descriptorOfClass, parseSignature, wordsOf } from "../../classfile/descriptor.ts";
import { Access, has, type MethodDef } from "../../classfile/model.ts";
import type { Value, Values } from "./values.ts";
import { Variable } from "./variable.ts";

/** A method, or all the methods that a call can run on the subtypes of one class. */
export class Callee {
  /** One for each word. */
  readonly parameters: Variable[] = [];
  readonly result: Variable;

  constructor(method: MethodDef, values: Values) {
    const { parameters, result } = parseSignature(method.descriptor);
    if (!has(method, Access.static)) this.parameters.push(new Variable(descriptorOfClass(method.owner.name), values));
    for (const descriptor of parameters) {
      this.parameters.push(new Variable(descriptor, values));
      if (wordsOf(descriptor) === 2) this.parameters.push(new Variable(descriptor, values));
    }
    this.result = new Variable(result, values);
    // Waiting for such a call to return would cost more time than it saves code.
    if (result === "V") this.result.storeUnknown();
  }

  /** For a caller of which nothing is known. `first` is 1 to leave out the receiver. */
  passUnknown(first = 0): void {
    for (let index = first; index < this.parameters.length; index++) this.parameters[index].storeUnknown();
  }

  pass(frame: readonly Value[], start: number, first: number): Value {
    const { parameters } = this;
    for (let index = first; index < parameters.length; index++) parameters[index].store(frame[start + index]);
    return this.result.value;
  }
}
