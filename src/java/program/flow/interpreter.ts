// Runs a method's bytecode on what is known of its values, and so finds the instructions that can run.
//
// A path ends where a value that it needs is still nothing, as after a call from which nothing has returned yet. The
// method is run again once that changes. Longs and doubles take two words, as in the JVM, and are never known.
import type { BinaryOperator, Bytecode, Code } from "../../classfile/bytecode.ts";
import { OUTCOMES } from "../../classfile/conditions.ts";
import { entriesOf } from "../../classfile/control-flow.ts";
import { wordsOf } from "../../classfile/descriptor.ts";
import { plainEffect, SHUFFLES, wordsOfKind } from "../../classfile/stack-words.ts";
import { THROWABLE } from "../classes/runtime.ts";
import type { Value, Values } from "./values.ts";
import type { Variable } from "./variable.ts";

/** A call, as the interpreter sees it. */
export interface CallSite {
  readonly argumentWords: number;
  readonly resultWords: number;
  /** Passes the words of `frame` from `start` on. Gives nothing if the call is not known to return. */
  call(frame: readonly Value[], start: number): Value;
}

/** What an instruction refers to. One that cannot be linked only throws. */
export type Link = Variable | CallSite | "linked" | "unresolved";

/** The method that is run, and the program around it. */
export interface Surroundings {
  readonly parameters: readonly Variable[];
  readonly result: Variable;
  /** By instruction: undefined until it is first reached. */
  readonly links: readonly (Link | undefined)[];
  link(index: number): Link;
  /** Whether some code creates an object that the value could be, or that the handler would catch. */
  mayBeObject(value: Value): boolean;
  mayCatch(handler: number): boolean;
}

/** Thrown for bytecode that the verifier will refuse. */
export class MalformedCode extends Error {}

const FOLDS: Partial<Record<BinaryOperator, (left: number, right: number) => number>> = {
  add: (left, right) => (left + right) | 0,
  sub: (left, right) => (left - right) | 0,
  shl: (left, right) => left << right,
  and: (left, right) => left & right,
  or: (left, right) => left | right,
  xor: (left, right) => left ^ right,
};

const ANY_OUTCOME = OUTCOMES.le | OUTCOMES.gt;

/** Has a 1 for each instruction at which paths meet, or at which the range of a handler starts. */
export function findBlockStarts(code: Code): Uint8Array {
  const starts = new Uint8Array(code.instructions.length + 1);
  for (const index of entriesOf(code)) starts[index] = 1;
  for (const { start } of code.handlers) starts[start] = 1;
  return starts;
}

export class Interpreter {
  /** The locals, and then the stack. */
  private frame: Value[] = [];
  /** By instruction: the frame with which a block starts. */
  private readonly entering = new Map<number, Value[]>();
  /** The blocks that must be run, with the first one last. */
  private readonly pending: number[] = [];

  constructor(
    private readonly code: Code,
    private readonly blockStarts: Uint8Array,
    private readonly method: Surroundings,
    private readonly values: Values,
  ) {}

  run(): void {
    const { code, method, values, pending } = this;
    const { parameters } = method;
    if (parameters.length > code.maxLocals) throw new MalformedCode();
    for (let index = 0; index < code.maxLocals; index++) {
      const value = index < parameters.length ? parameters[index].value : values.unknown;
      if (value === values.nothing) return;
      this.frame.push(value);
    }
    this.flowTo(0, this.frame);
    for (let start = pending.pop(); start !== undefined; start = pending.pop()) this.runBlock(start);
  }

  private runBlock(start: number): void {
    const { instructions, handlers } = this.code;
    const { method, blockStarts } = this;
    this.frame = this.entering.get(start)?.slice() ?? [];
    for (let index = start; ; index++) {
      if (index === instructions.length) throw new MalformedCode();
      if (index > start && blockStarts[index]) {
        this.flowTo(index, this.frame);
        return;
      }
      if (handlers.length > 0 && (index === start || changesLocals(instructions[index - 1]))) this.enterHandlers(index);
      const link = method.links[index] ?? method.link(index);
      if (link === "unresolved" || !this.step(instructions[index], link)) return;
    }
  }

  private enterHandlers(index: number): void {
    const { handlers, maxLocals } = this.code;
    for (let number = 0; number < handlers.length; number++) {
      const { start, end, target, className = THROWABLE } = handlers[number];
      if (index < start || index >= end || !this.method.mayCatch(number)) continue;
      const frame = this.frame.slice(0, maxLocals);
      frame.push(this.values.subtypesOf(className, false));
      this.flowTo(target, frame);
    }
  }

  private flowTo(target: number, frame: readonly Value[]): void {
    const known = this.entering.get(target);
    let hasChanged = !known;
    if (!known) this.entering.set(target, frame.slice());
    else if (known.length !== frame.length) throw new MalformedCode();
    for (let index = 0; known && index < frame.length; index++) {
      if (known[index] === frame[index]) continue;
      const joined = this.values.join(known[index], frame[index]);
      hasChanged ||= joined !== known[index];
      known[index] = joined;
    }
    if (!hasChanged) return;
    const { pending } = this;
    let place = pending.length;
    while (place > 0 && pending[place - 1] < target) place--;
    if (place === 0 || pending[place - 1] !== target) pending.splice(place, 0, target);
  }

  /** False if control does not go on to the next instruction. */
  private step(bytecode: Bytecode, link: Link): boolean {
    const { frame, values } = this;
    switch (bytecode.op) {
      case "const":
        return this.push(values.ofConstant(bytecode.constant), wordsOfKind(bytecode.constant.type));
      case "load":
        return this.push(frame[bytecode.local], wordsOfKind(bytecode.kind));
      case "store":
        if (wordsOfKind(bytecode.kind) === 2) frame[bytecode.local + 1] = this.pop();
        frame[bytecode.local] = this.pop();
        return true;
      case "iinc":
        frame[bytecode.local] = values.unknown;
        return true;
      case "stack": {
        const { takes, gives } = SHUFFLES[bytecode.operation];
        const taken = frame.splice(this.below(takes));
        for (let index = 0; index < gives.length; index++) frame.push(taken[gives[index]]);
        return true;
      }
      case "binary":
        return this.binary(bytecode);
      case "if":
        return this.branch(bytecode);
      case "switch":
        return this.switch(bytecode);
      case "goto":
        this.flowTo(bytecode.target, frame);
        return false;
      case "return":
        this.method.result.store(bytecode.kind === "void" ? values.unknown : this.pop());
        return false;
      case "athrow":
        return false;
      case "invoke":
        return this.call(link as CallSite);
      case "getstatic":
      case "putstatic":
      case "getfield":
      case "putfield":
        return this.access(bytecode, link as Variable);
      default:
        return this.otherStep(bytecode);
    }
  }

  private otherStep(bytecode: Bytecode): boolean {
    const { values } = this;
    switch (bytecode.op) {
      case "new":
        return this.push(values.instanceOf(bytecode.className));
      case "newarray":
        this.drop(bytecode.dimensions);
        return this.push(values.instanceOf(bytecode.className));
      case "arraylength":
        return this.popObject() !== undefined && this.push(values.unknown);
      case "monitorenter":
      case "monitorexit":
        return this.popObject() !== undefined;
      case "arrayload": {
        this.drop(1);
        const array = this.popObject();
        if (!array) return false;
        return this.push(
          bytecode.element === "ref" ? values.elementOf(array) : values.unknown,
          wordsOfKind(bytecode.element),
        );
      }
      case "arraystore":
        this.drop(1 + wordsOfKind(bytecode.element));
        return this.popObject() !== undefined;
      case "checkcast":
        return this.push(values.cast(values.asReference(this.pop()), bytecode.className));
      case "instanceof":
        return this.push(this.isInstance(values.asReference(this.pop()), bytecode.className));
      default: {
        const effect = plainEffect(bytecode);
        if (!effect) throw new MalformedCode();
        this.drop(effect[0]);
        return this.push(values.unknown, effect[1]);
      }
    }
  }

  private isInstance(value: Value, className: string): Value {
    const { values } = this;
    const passing = values.cast(value, className);
    if (!this.method.mayBeObject(passing)) return values.int(0);
    return passing === value && !value.mayBeNull ? values.int(1) : values.unknown;
  }

  private binary({ kind, operator }: Extract<Bytecode, { op: "binary" }>): boolean {
    const { values } = this;
    if (kind !== "int") {
      const isShift = operator === "shl" || operator === "shr" || operator === "ushr";
      this.drop(wordsOfKind(kind) + (isShift ? 1 : wordsOfKind(kind)));
      return this.push(values.unknown, wordsOfKind(kind));
    }
    const right = this.pop();
    const left = this.pop();
    const fold = FOLDS[operator];
    if (fold && left.kind === "int" && right.kind === "int")
      return this.push(values.int(fold(left.constant, right.constant)));
    const zero = values.int(0);
    return this.push(operator === "and" && (left === zero || right === zero) ? zero : values.unknown);
  }

  private branch({ kind, operands, condition, target }: Extract<Bytecode, { op: "if" }>): boolean {
    const { values } = this;
    const right = operands === 2 ? this.pop() : kind === "int" ? values.int(0) : values.null;
    const left = this.pop();
    const outcomes = kind === "int" ? compareInts(left, right) : this.compareReferences(left, right);
    if (outcomes & OUTCOMES[condition]) this.flowTo(target, this.frame);
    return (outcomes & ~OUTCOMES[condition]) !== 0;
  }

  private compareReferences(left: Value, right: Value): number {
    const { values, method } = this;
    if (left.kind !== "reference" || right !== values.null) return ANY_OUTCOME;
    return (left.mayBeNull ? OUTCOMES.eq : 0) | (method.mayBeObject(left) ? OUTCOMES.ne : 0);
  }

  private switch({ keys, targets, otherwise }: Extract<Bytecode, { op: "switch" }>): boolean {
    const key = this.pop();
    const taken = key.kind === "int" ? [targets[keys.indexOf(key.constant)] ?? otherwise] : [...targets, otherwise];
    for (const target of new Set(taken)) this.flowTo(target, this.frame);
    return false;
  }

  private access({ op, field }: Extract<Bytecode, { field: unknown }>, variable: Variable): boolean {
    const words = wordsOf(field.descriptor);
    if (op === "getfield" || op === "getstatic") {
      return (op === "getstatic" || this.popObject() !== undefined) && this.push(variable.value, words);
    }
    this.drop(words - 1);
    const value = this.pop();
    if (op === "putfield" && !this.popObject()) return false;
    variable.store(value);
    return true;
  }

  private call(site: CallSite): boolean {
    const start = this.below(site.argumentWords);
    const result = site.call(this.frame, start);
    this.drop(site.argumentWords);
    return this.push(result, site.resultWords);
  }

  /** False for nothing. */
  private push(value: Value, words = 1): boolean {
    if (words === 2) this.frame.push(this.values.unknown, this.values.unknown);
    else if (words === 1) this.frame.push(value);
    return value !== this.values.nothing;
  }

  private pop(): Value {
    const value = this.frame[this.below(1)];
    this.frame.pop();
    return value;
  }

  /** Undefined if it can only be null. */
  private popObject(): Value | undefined {
    const value = this.values.asReference(this.pop());
    return value.types.length > 0 ? value : undefined;
  }

  private drop(words: number): void {
    for (let left = words; left > 0; left--) this.pop();
  }

  /** Where the top words of the stack start. */
  private below(words: number): number {
    const start = this.frame.length - words;
    if (start < this.code.maxLocals) throw new MalformedCode();
    return start;
  }
}

const changesLocals = ({ op }: Bytecode): boolean => op === "store" || op === "iinc";

function compareInts(left: Value, right: Value): number {
  if (left.kind !== "int" || right.kind !== "int") return ANY_OUTCOME;
  return left.constant < right.constant ? OUTCOMES.lt : left.constant > right.constant ? OUTCOMES.gt : OUTCOMES.eq;
}
