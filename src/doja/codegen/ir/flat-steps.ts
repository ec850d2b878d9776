// Writes step graphs as a flat list and reads them back, since a list goes to another thread far faster than objects.
// It holds what instruction selection sets, and nothing that later passes add.
import type { Condition } from "../../../java/classfile/bytecode.ts";
import type { DojaConfig, Operation, Width } from "../../isa/operation.ts";
import { type Action, type Literal, Step, StepBlock, type StepGraph, Value } from "./steps.ts";

export type Item = number | bigint | string | undefined;

const ACTIONS = ["operation", "call", "receive", "return", "copy", "assign"] as const;
const EXITS = ["none", "jump", "table", "branch"] as const;

/** Which of its parts a value has. */
const Has = { wide: 1, literal: 2, argumentSlot: 4, variable: 8, phiTemporary: 16 } as const;

export class GraphWriter {
  items: Item[] = [];
  private readonly operations: ReadonlyMap<Operation, number>;
  /** A value is described where it first occurs, and is only a number from then on. */
  private values = new Map<Value, number>();
  private blocks = new Map<StepBlock, number>();

  constructor(config: DojaConfig) {
    this.operations = new Map([...config.operations.values()].map((operation, number) => [operation, number]));
  }

  graph({ blocks, parameters, argumentWords, resultWidth }: StepGraph): void {
    this.values = new Map();
    this.blocks = new Map();
    for (const block of blocks) this.blocks.set(block, this.blocks.size);
    this.items.push(argumentWords, resultWidth, blocks.length);
    this.valueList(parameters);
    for (const block of blocks) this.block(block);
  }

  private block({ loopDepth, steps, handlers, exit }: StepBlock): void {
    const { items, blocks } = this;
    items.push(loopDepth, steps.length);
    for (const step of steps) this.step(step);
    items.push(handlers.length);
    for (const { className, classIndex, landing } of handlers) items.push(className, classIndex, blocks.get(landing));
    items.push(EXITS.indexOf(exit.kind));
    if (exit.kind === "jump") items.push(blocks.get(exit.target), exit.line);
    if (exit.kind === "branch") items.push(exit.condition, blocks.get(exit.taken), blocks.get(exit.otherwise));
    if (exit.kind !== "table") return;
    items.push(exit.poolIndex, exit.targets.length);
    for (const target of exit.targets) items.push(blocks.get(target));
  }

  private step({ action, operands, result, line, mayThrow }: Step): void {
    const { items } = this;
    items.push(ACTIONS.indexOf(action.kind));
    if (action.kind === "copy") items.push(Number(action.forHandler));
    if (action.kind === "operation" || action.kind === "call") {
      items.push(this.operations.get(action.operation));
      this.literal(action.immediate);
    }
    if (action.kind === "call") {
      this.valueList(action.args);
      items.push(action.callResult);
    }
    this.valueList(operands);
    this.value(result);
    items.push(line, Number(mayThrow));
  }

  private valueList(values: readonly (Value | undefined)[]): void {
    this.items.push(values.length);
    for (let at = 0; at < values.length; at++) this.value(values[at]);
  }

  private value(value: Value | undefined): void {
    const { items, values } = this;
    const known = value && values.get(value);
    if (!value || known !== undefined) {
      items.push(known);
      return;
    }
    const { width, literal, argumentSlot, variable, isPhiTemporary } = value;
    const parts =
      (width === 64 ? Has.wide : 0) |
      (literal ? Has.literal : 0) |
      (argumentSlot === undefined ? 0 : Has.argumentSlot) |
      (variable ? Has.variable : 0) |
      (isPhiTemporary ? Has.phiTemporary : 0);
    values.set(value, values.size);
    items.push(~parts);
    if (literal) this.literal(literal);
    if (argumentSlot !== undefined) items.push(argumentSlot);
    if (variable) items.push(variable.name, variable.descriptor);
  }

  private literal(literal: Literal | undefined): void {
    if (literal) this.items.push(literal.bits, literal.symbol, literal.poolIndex);
    else this.items.push(undefined);
  }
}

export class GraphReader {
  private at = 0;
  private readonly operations: readonly Operation[];
  private values: Value[] = [];
  private blocks: StepBlock[] = [];

  constructor(
    private readonly items: readonly Item[],
    config: DojaConfig,
  ) {
    this.operations = [...config.operations.values()];
  }

  graph(): StepGraph {
    const argumentWords = this.next();
    const resultWidth = this.next<Width>();
    this.values = [];
    this.blocks = this.list(() => new StepBlock(0));
    const parameters = this.valueList() as Value[];
    for (const block of this.blocks) this.fill(block);
    return { blocks: this.blocks, parameters, argumentWords, resultWidth };
  }

  private fill(block: StepBlock): void {
    block.loopDepth = this.next();
    block.steps = this.list(() => this.step());
    block.handlers = this.list(() => {
      return { className: this.next<string | undefined>(), classIndex: this.next(), landing: this.block() };
    });
    const kind = EXITS[this.next()];
    if (kind === "jump") block.exit = { kind, target: this.block(), line: this.next() };
    if (kind === "table") block.exit = { kind, poolIndex: this.next(), targets: this.list(() => this.block()) };
    if (kind === "branch") {
      block.exit = { kind, condition: this.next<Condition>(), taken: this.block(), otherwise: this.block() };
    }
  }

  private step(): Step {
    const step = new Step(this.action(), this.valueList(), this.value(), this.next());
    step.mayThrow = this.next() === 1;
    return step;
  }

  private action(): Action {
    const kind = ACTIONS[this.next()];
    if (kind === "copy") return { kind, forHandler: this.next() === 1 };
    if (kind !== "operation" && kind !== "call") return { kind };
    const operation = this.operations[this.next()];
    const immediate = this.literal();
    if (kind === "operation") return { kind, operation, immediate };
    return { kind, operation, immediate, args: this.valueList() as Value[], callResult: this.next<Width | "never">() };
  }

  private valueList(): (Value | undefined)[] {
    const values: (Value | undefined)[] = [];
    for (let count = this.next(); count > 0; count--) values.push(this.value());
    return values;
  }

  private value(): Value | undefined {
    const number = this.next<number | undefined>();
    if (number === undefined) return undefined;
    if (number >= 0) return this.values[number];
    const parts = ~number;
    const value = new Value(parts & Has.wide ? 64 : 32);
    if (parts & Has.literal) value.literal = this.literal();
    if (parts & Has.argumentSlot) value.argumentSlot = this.next();
    if (parts & Has.variable) value.variable = { name: this.next<string>(), descriptor: this.next<string>() };
    value.isPhiTemporary = (parts & Has.phiTemporary) !== 0;
    this.values.push(value);
    return value;
  }

  private literal(): Literal | undefined {
    const bits = this.next<number | bigint | undefined>();
    if (bits === undefined) return undefined;
    return { bits, symbol: this.next<string | undefined>(), poolIndex: this.next<number | undefined>() };
  }

  private block(): StepBlock {
    return this.blocks[this.next()];
  }

  private list<Element>(read: () => Element): Element[] {
    const elements: Element[] = [];
    for (let count = this.next(); count > 0; count--) elements.push(read());
    return elements;
  }

  private next<Expected extends Item = number>(): NoInfer<Expected> {
    return this.items[this.at++] as Expected;
  }
}
