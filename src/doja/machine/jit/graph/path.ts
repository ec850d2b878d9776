// One way through the code, as far as the compiler has followed it: the guest's state there, and the block to add to.
import { I32, I64, Type } from "../../../../wasm/opcodes.ts";
import type { Machine } from "../convention.ts";
import { Block, type Checkpoint } from "./blocks.ts";
import { type Facts, recall, type Topic, withFact } from "./facts.ts";
import { InFlight } from "./in-flight.ts";
import { type Datum, lazy, Node, type Write } from "./nodes.ts";
import { bitsOf, type StackImage } from "./stack-image.ts";

/** A test that the fuel lasts for the longest way to the next test. */
export interface FuelTest {
  needs: number;
}

export class Path {
  facts: Facts = undefined;
  /** How many instructions have run and are not yet subtracted from the fuel. */
  uncharged = 0;
  /** The tests that were the last on some way here, each with the most fuel subtracted since. */
  fuelTests: ReadonlyMap<FuelTest, number> = new Map();
  /** The stack is known to have room up to this offset. */
  room = 0;
  /** Undefined after an effect, until the next instruction starts. */
  private latest: Checkpoint | undefined = undefined;

  constructor(
    readonly machine: Machine,
    public block: Block,
    public position: number,
    public inFlight: InFlight,
    public stack: StackImage,
  ) {}

  /** A copy that goes on in a new block of the same region. */
  fork(): Path {
    const { machine, block, position, inFlight, stack } = this;
    const path = new Path(machine, new Block(block.region), position, inFlight.copy(), stack.copy());
    path.facts = this.facts;
    path.uncharged = this.uncharged;
    path.fuelTests = this.fuelTests;
    path.room = this.room;
    path.latest = this.latest;
    return path;
  }

  /** Ends the block with a branch. This path goes on where the test fails, and the one given where it holds. */
  branch(test: Node): Path {
    const taken = this.fork();
    const otherwise = new Block(this.block.region);
    this.block.end = { kind: "branch", test, taken: taken.block, otherwise };
    this.block = otherwise;
    return taken;
  }

  /** Where a bail goes back to. The state must be that between two instructions if there has been an effect since. */
  checkpoint(): Checkpoint {
    const { position, uncharged } = this;
    this.latest ??= { position, inFlight: this.inFlight.copy(), stack: this.stack.copy(), uncharged };
    return this.latest;
  }

  /** Called once something has been done that the interpreter must not do again. */
  passCheckpoint(): void {
    this.latest = undefined;
  }

  compute(type: Type, inputs: Node[], write: Write): Node {
    return this.add(new Node("pure", type, inputs, write));
  }

  /** Adds a node that is written even if nothing uses its value. */
  perform(inputs: Node[], write: Write, type?: Type): Node {
    return this.add(new Node("effect", type, inputs, write));
  }

  /** Adds a node that may bail. */
  check(inputs: Node[], write: Write, type?: Type): Node {
    return this.addCheck(new Node("effect", type, inputs, write));
  }

  addCheck(node: Node): Node {
    return this.add(node, this.checkpoint());
  }

  /** A value that is cheap to push again. */
  settled(value: Node): Node {
    const isComputed = value.kind === "lazy" && value.inputs.length > 0;
    return isComputed ? this.compute(value.type ?? Type.i32, value.inputs, value.write) : value;
  }

  bailIf(inputs: Node[], test: Write): Node {
    return this.check(inputs, (out) => out.bailIf(() => test(out)));
  }

  /** Ends the path at its checkpoint. */
  leave(kind: "bail" | "edge"): void {
    this.block.end = { kind, checkpoint: this.checkpoint() };
    this.settleFuel();
  }

  testFuel(write: (test: FuelTest) => Write): void {
    const test = { needs: 1 };
    this.fuelTests = new Map([[test, 0]]);
    this.uncharged = 0;
    this.check([], write(test));
  }

  /** Called where the path ends, or comes to the next test. */
  settleFuel(): void {
    for (const [test, charged] of this.fuelTests) test.needs = Math.max(test.needs, charged + this.uncharged);
  }

  recall(topic: Topic, subject: Node): Node | undefined {
    return recall(this.facts, topic, subject);
  }

  learn(topic: Topic, subject: Node, value: Node): Node {
    this.facts = withFact(this.facts, topic, subject, value);
    return value;
  }

  /** The value of one or two words of the stack. */
  read(offset: number, width: 32 | 64): Node {
    const { stack } = this;
    const held = stack.valueAt(offset, width);
    if (held) return held;
    const word = stack.wordAt(offset);
    if (word && width === 32) return bitsOf(word);
    if (width === 64 && (word?.isDirty || stack.wordAt(offset + 1)?.isDirty)) {
      const [high, low] = [this.read(offset, 32), this.read(offset + 1, 32)];
      return this.compute(Type.i64, [high, low], (out) => {
        out.bits(high).op(I64.fromU32).i64(32).op(I64.shl);
        out.bits(low).op(I64.fromU32).op(I64.or);
      });
    }
    const isUntouched = stack.isUntouched(offset, width);
    const value =
      (isUntouched && stack.loop?.phiFor(offset, width)) ||
      this.compute(width === 64 ? Type.i64 : Type.i32, [], (out) => out.loadWords(offset, width));
    value.home = offset;
    value.epoch = stack.epoch;
    stack.set(offset, value, false);
    return value;
  }

  /** Stores the dirty words from one offset up to before another. */
  storeWords(first: number, end: number): void {
    const { stack } = this;
    for (let next = first; next < end; next++) {
      const offset = next;
      const word = stack.wordAt(offset);
      if (!word?.isDirty) continue;
      const pair = offset + 1 < end ? stack.valueAt(offset, 64) : undefined;
      const value = pair ?? bitsOf(word);
      if (pair) next++;
      this.perform([value], (out) => out.storeWords(offset, value));
    }
  }

  /** Brings memory up to date. Gives the image as it was, whose values memory now holds. */
  flush(): StackImage {
    const { stack, inFlight } = this;
    const { reach, end } = stack;
    const fetched = (flag: Node) => (flag.source?.kind === "flag" ? this.compute(Type.i32, [], flag.write) : flag);
    const isOverwritten = ({ source }: Node) => source?.kind === "flag" && stack.flagAt(source.at) !== undefined;
    const keep = ({ value, flag }: Datum) => ({ value, flag: fetched(flag) });
    this.inFlight = InFlight.of(inFlight.shape, inFlight.data.map(keep));
    const flags: (Node | undefined)[] = [];
    for (let offset = -reach; offset < end; offset++) {
      const flag = stack.flagAt(offset);
      flags.push(flag && isOverwritten(flag) ? fetched(flag) : flag);
    }
    for (let index = 0; index < flags.length; index++) {
      const [flag, offset] = [flags[index], index - reach];
      if (!flag) continue;
      const isPair = flag.constant === 0 && flags[index + 1]?.constant === 0;
      if (isPair) index++;
      this.perform([flag], (out) => out.storeFlag(offset, isPair ? undefined : flag));
    }
    this.storeWords(-reach, end);
    this.stack = stack.emptied();
    this.passCheckpoint();
    return stack;
  }

  private add(node: Node, checkpoint?: Checkpoint): Node {
    node.region = this.block.region;
    this.block.nodes.push(node);
    this.block.checkpoints.push(checkpoint);
    return node;
  }
}

export const lacksFuel =
  (test: FuelTest): Write =>
  (out) =>
    out.bailIf(() => out.code.get(out.fuel).i32(test.needs).op(I32.ltS));

export const negated = (test: Node): Node => lazy(Type.i32, [test], (out) => out.bits(test).op(I32.eqz));
