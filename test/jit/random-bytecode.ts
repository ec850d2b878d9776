// Random methods for the bytecode machine. They are well typed, but free to fault, and use slots as javac never would.
import { Class, CONSTANT_OBJECT, type Method, type Methods } from "./bytecode-support.ts";

// biome-ignore format: one line for each kind
const POOL = [
  0, 0, 1, -1, -1, 1 << 31, 0, 0x7fffffff, -1, 33, 64,
  0x7f800000, 0x7fa00001, 0x4f000000, 0x5f000000, 0x3fc00000, 0xcf000001 | 0,
  0x7ff00000, 0, 0x7ff40000, 0x41e00000, 0x43e00000, 0, 0xc3e00000 | 0, 0x40000040, 1, 0x3ff80000, 0,
];

/** Every method takes an object, an int and a long. `counter` ends its loops, and `any` holds any one word. */
const ARGUMENT_WORDS = 4;
const SLOTS = { a: [0, 4], narrow: [1, 3, 5, 6], wide: [2, 5, 6], any: 8, counter: 9, array: 10 };
const MAX_LOCALS = 11;

const ARRAYS = { b: [0, 4], c: [1], f: [2], d: [3], s: [5], i: [6], l: [7] };
const CONDITIONS = ["eq", "ne", "lt", "ge", "gt", "le"];
const CLASSES = [Class.A, Class.B, Class.C, Class.D];
const isWide = (type) => type === "l" || type === "d";

class RandomMethod {
  private labels = 0;
  private readonly handlers = [];
  private hasCounter = false;

  /** `callees` has the result type of each static method that it may call, by name. */
  constructor(
    private readonly dice,
    private readonly callees: Record<string, string>,
    private readonly canDispatch: boolean,
  ) {}

  method(result: string, statements: number): Method {
    const body = this.statements(statements, 2);
    const early = this.dice.oneIn(2) ? this.either(this.returning(result), "nop") : "";
    return this.finish(`${body}; ${early}; ${this.returning(result)}`, ARGUMENT_WORDS);
  }

  /** It runs for ever, and catches everything. */
  main(): Method {
    const laps = Array.from({ length: 12 }, () => this.catching(this.statements(2, 3)));
    return this.finish(`again: new ${Class.B}; astore 0; iinc 1 1; ${laps.join(";")}; goto again`, 0);
  }

  private finish(code: string, argumentWords: number): Method {
    return { argumentWords, maxLocals: MAX_LOCALS, code, handlers: this.handlers };
  }

  private returning(type: string): string {
    return type === "v" ? "return" : `${this.value(type, 2)}; ${type}return`;
  }

  private label(): string {
    return `l${this.labels++}`;
  }

  private choose(...ways: (() => string)[]): string {
    return this.dice.pick(ways)();
  }

  private anyType(): string {
    return this.dice.pick([..."iiilfda"]);
  }

  private slot(type: string): number {
    return this.dice.pick(type === "a" ? SLOTS.a : isWide(type) ? SLOTS.wide : SLOTS.narrow);
  }

  private statements(count: number, depth: number): string {
    return Array.from({ length: count }, () => this.statement(depth)).join(";");
  }

  private statement(depth: number): string {
    const { dice } = this;
    const type = this.anyType();
    const value = (of = type) => this.value(of, depth);
    const simple = [
      () => `${value()}; ${type}store ${this.slot(type)}`,
      () => `${value()}; ${type}store ${this.slot(type)}`,
      () => `iinc ${this.slot("i")} ${dice.below(400) - 200}`,
      () => (isWide(type) ? `${value()}; pop2` : `${value()}; ${type}store ${SLOTS.any}`),
      () => `${value("a")}; ${value()}; putfield${this.field(type, "")}`,
      () => `${value()}; putstatic${this.field(type, "")}`,
      () => `${value("a")}; dup; monitorenter; monitorexit`,
      () => this.call("v", depth) ?? "nop",
    ];
    if (depth === 0) return this.choose(...simple);
    const inner = () => this.statements(1 + dice.below(2), depth - 1);
    return this.choose(
      ...simple,
      () => this.either(inner(), inner()),
      () => this.catching(inner()),
      () => this.cases(inner),
      () => this.loop(inner),
    );
  }

  private catching(code: string): string {
    const [start, end, handler, past] = [0, 1, 2, 3].map(() => this.label());
    this.handlers.push([start, end, handler]);
    return `${start}: ${code}; ${end}: goto ${past}; ${handler}: astore ${SLOTS.any}; ${past}: nop`;
  }

  /** Some loops are also entered in the middle. */
  private loop(inner: () => string): string {
    if (this.hasCounter) return inner();
    this.hasCounter = true;
    const [top, middle] = [this.label(), this.label()];
    const start = `bipush ${1 + this.dice.below(5)}; istore ${SLOTS.counter}`;
    const side = this.dice.oneIn(2) ? this.branch(middle, 1) : "";
    const body = `${top}: ${inner()}; ${middle}: ${inner()}`;
    this.hasCounter = false;
    return `${start}; ${side}; ${body}; iinc ${SLOTS.counter} -1; iload ${SLOTS.counter}; ifgt ${top}`;
  }

  private cases(inner: () => string): string {
    const keys = this.dice.pick([[0, 1, 2], [-3, 0, 1, 3, 700], [-1]]);
    const [past, ...labels] = [0, ...keys].map(() => this.label());
    const table = keys.map((key, at) => `${key} ${labels[at]}`).join(" ");
    const bodies = labels.map((label) => `${label}: ${inner()}; ${this.dice.oneIn(2) ? `goto ${past}` : ""}`);
    return `${this.value("i", 1)}; iconst_4; irem; switch ${past} ${table}; ${bodies.join(";")}; ${past}: nop`;
  }

  private either(one: string, other: string): string {
    const [otherwise, past] = [this.label(), this.label()];
    return `${this.branch(otherwise, 1)}; ${one}; goto ${past}; ${otherwise}: ${other}; ${past}: nop`;
  }

  private branch(target: string, depth: number): string {
    const value = (type) => this.value(type, depth - 1);
    const condition = this.dice.pick(CONDITIONS);
    const test = this.choose(
      () => `${value("i")}; if${condition}`,
      () => `${value("i")}; ${value("i")}; if_icmp${condition}`,
      () => `${this.comparison(depth)}; if${condition}`,
      () => `${value("a")}; ${this.dice.pick(["ifnull", "ifnonnull"])}`,
      () => `${value("a")}; ${value("a")}; if_acmp${this.dice.pick(["eq", "ne"])}`,
    );
    return `${test} ${target}`;
  }

  private comparison(depth: number): string {
    const mnemonic = this.dice.pick(["lcmp", "fcmpl", "fcmpg", "dcmpl", "dcmpg"]);
    return `${this.value(mnemonic[0], depth - 1)}; ${this.value(mnemonic[0], depth - 1)}; ${mnemonic}`;
  }

  private field(type: string, handleSuffix: string): string {
    return type === "a" ? `${handleSuffix} 0` : isWide(type) ? "2 2" : ` ${1 + this.dice.below(3)}`;
  }

  private call(type: string, depth: number): string | undefined {
    const names = Object.keys(this.callees).filter((name) => this.callees[name] === type);
    const calls = names.map((name) => `invokestatic ${name}`);
    if (type === "i" && this.canDispatch) calls.push("invokevirtual 4", "invokeinterface 4", "invokestatic virtual1");
    if (calls.length === 0) return undefined;
    return `${[..."ail"].map((each) => this.value(each, depth - 1)).join(";")}; ${this.dice.pick(calls)}`;
  }

  private leaf(type: string): string {
    const { dice } = this;
    const load = () => `${type}load ${this.slot(type)}`;
    const global = () => `getstatic${this.field(type, "a")}`;
    if (type !== "a") {
      const small = () => (type === "i" ? `bipush ${dice.below(9) - 3}` : `${type}const_${dice.below(2)}`);
      const pooled = () => `${isWide(type) ? "ldc2_w" : "ldc_w"} ${dice.below(POOL.length - 1)}`;
      return this.choose(load, load, global, small, pooled);
    }
    const made = () => `new ${dice.pick(CLASSES)}`;
    return dice.oneIn(30)
      ? "aconst_null"
      : this.choose(
          load,
          () => "aload 0",
          global,
          made,
          made,
          () => `ldc_string ${CONSTANT_OBJECT}`,
        );
  }

  /** Makes an array, stores into it, copies within it and loads from it. */
  private element(type: string, depth: number): string {
    const { dice } = this;
    const kind = type === "i" ? dice.pick([..."ibcs"]) : type;
    const creation =
      type === "a" ? `anewarray ${Class.ArrayOfA + dice.below(2)}` : `newarray ${dice.pick(ARRAYS[kind])}`;
    const index = () => (dice.oneIn(6) ? `${this.leaf("i")}; iconst_3; iand` : `iconst_${dice.below(2)}`);
    const keep = `astore ${SLOTS.array}; aload ${SLOTS.array}`;
    const length = `aload ${SLOTS.array}; arraylength; putstatic 1`;
    const store = `${dice.oneIn(2) ? `${keep}; ${length}` : ""}; dup; ${index()}; ${this.value(type, depth - 1)}; ${kind}astore`;
    const copy = `dup; astore ${SLOTS.array}; dup; iconst_0; aload ${SLOTS.array}; iconst_1; iconst_2; service copyWords`;
    return `iconst_3; ${creation}; ${store}; ${dice.oneIn(3) ? copy : ""}; ${index()}; ${kind}aload`;
  }

  private value(type: string, depth: number): string {
    if (depth <= 0) return this.leaf(type);
    const { dice } = this;
    const value = (of = type) => this.value(of, depth - 1);
    const [dup, pop] = isWide(type) ? ["dup2", "pop2"] : ["dup", "pop"];
    const ways = [
      () => this.leaf(type),
      () => `${value("a")}; getfield${this.field(type, "a")}`,
      () => this.either(value(), value()),
      () => this.element(type, depth),
      () => this.call(type, depth) ?? value(),
      () => this.call(type, depth) ?? value(),
      // The local changes while what was read from it is still on the stack.
      () => `${value()}; ${value()}; ${type}store ${this.slot(type)}`,
      () => `${value("a")}; ${value()}; ${dup}_x1; ${pop}; pop`,
      () => `${value("l")}; ${value()}; ${dup}_x2; ${pop}; pop2`,
    ];
    if (type === "a")
      return this.choose(...ways, () => `${value()}; checkcast ${dice.pick([Class.A, Class.B, Class.I])}`);
    const operator = () => `${value()}; ${value()}; ${type}${dice.pick(["add", "sub", "mul", "div", "rem"])}`;
    const other = dice.pick([..."ilfd"].filter((each) => each !== type));
    const sameWidth = { i: "f", f: "i", l: "d", d: "l" }[type];
    ways.push(
      operator,
      operator,
      () => `${value()}; ${type}neg`,
      () => `${value(other)}; ${other}2${type}`,
    );
    ways.push(() => value(sameWidth));
    if (type === "i" || type === "l") {
      ways.push(() => `${value()}; ${value()}; ${type}${dice.pick(["and", "or", "xor"])}`);
      ways.push(() => `${value()}; ${value("i")}; ${type}${dice.pick(["shl", "shr", "ushr"])}`);
    }
    if (type === "i") {
      ways.push(
        () => this.comparison(depth),
        () => `${value()}; i2${dice.pick([..."bcs"])}`,
      );
      ways.push(
        () => `${value("a")}; instanceof ${dice.below(7)}`,
        () => `${value()}; ${value("f")}; swap; isub`,
      );
    }
    return this.choose(...ways);
  }
}

/** A method calls only those that were drawn before it, so nothing recurses. */
export function randomBytecode(dice): Methods {
  const callees = {};
  const statics = {};
  const draw = (type, canDispatch) =>
    new RandomMethod(dice, { ...callees }, canDispatch).method(type, dice.pick([0, 0, 1, 3]));
  const addStatics = (canDispatch) => {
    for (const type of "ilfdav") {
      const name = `${type}${Number(canDispatch)}`;
      statics[name] = draw(type, canDispatch);
      callees[name] = type;
    }
  };
  addStatics(false);
  const inherited = draw("i", false);
  const virtual = CLASSES.map(() => (dice.oneIn(3) ? draw("i", false) : inherited));
  addStatics(true);
  return { virtual, statics: { ...statics, main: new RandomMethod(dice, callees, true).main() }, pool: POOL };
}
