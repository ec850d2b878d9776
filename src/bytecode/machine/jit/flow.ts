// Builds the graph of blocks for one function: the code of a method that has run so far, and that of small callees.
import type { Instruction } from "../../model/instructions.ts";
import { Action } from "../core/decoded-code.ts";
import { Block, type Call, Scope } from "./blocks.ts";
import { type Body, RESULTS } from "./bodies.ts";
import type { Machine } from "./conventions.ts";
import { shapeOf } from "./dispatch-tables.ts";
import { emitterFor } from "./emitters.ts";

/** Beyond this, the rest of a method stays interpreted. */
const MAX_INSTRUCTIONS = 12_000;
/** Nothing more is inlined into a function of this many instructions. */
const MAX_INLINING_INSTRUCTIONS = 1000;
const MAX_INLINING_DEPTH = 5;
/** The instructions that a callee may have, to be inlined at any call, and at a hot one. */
const TINY_CALLEE = 10;
const SMALL_CALLEE = 35;
/** A call is hot once it has been made this share of `hotAfter` times. */
const HOT_CALL_SHARE = 1 / 4;
/** A call that has met no more classes than this tests for them. */
const MAX_TESTED_CLASSES = 2;

export const isCall = (action: Action): boolean => action >= Action.invokestatic && action <= Action.invokeinterface;

export class FlowGraph {
  /** Stands for the call of the method. It has no instructions. */
  readonly prologue: Block;
  readonly blocks: Block[] = [];
  /** The prologue, and the places to which the interpreter has jumped back. */
  readonly entries = new Set<Block>();
  /** The methods that are called and not inlined. */
  readonly callees = new Set<Body>();
  instructions = 0;
  /** Of the blocks, those that can be branched to. The others are chained. */
  readonly heads: Block[];
  private readonly lastEdges = new Map<Block, Block>();

  constructor(
    body: Body,
    private readonly machine: Machine,
  ) {
    const scope = new Scope(body);
    this.prologue = new Block(scope, -1);
    this.entries.add(this.prologue);
    this.lastEdge(this.prologue, this.blockAt(scope, body.entry.codeOffset));
    for (const { start } of body.loops) {
      const block = machine.hotSpots.arrivals[start] > 0 && this.blockAt(scope, start);
      if (block) this.entries.add(block);
    }
    for (const block of this.blocks) this.fill(block);
    this.blocks.unshift(this.prologue);
    this.heads = this.formChains();
  }

  private blockAt(scope: Scope, address: number): Block | undefined {
    let block = scope.blocks.get(address);
    if (block || !this.canCompile(scope, address) || this.instructions > MAX_INSTRUCTIONS) return block;
    block = new Block(scope, address);
    scope.blocks.set(address, block);
    this.blocks.push(block);
    return block;
  }

  private canCompile({ body }: Scope, address: number): boolean {
    const action = this.machine.code.actions[address];
    const instruction = body.instructions.get(address);
    if (!instruction || action <= Action.halt) return false;
    const result = RESULTS[instruction.opcode.code];
    if (result) return body.result !== undefined && shapeOf(0, result) === shapeOf(0, body.result);
    if (action === Action.other) return emitterFor(instruction) !== undefined;
    return true;
  }

  private fill(block: Block): void {
    const { scope, addresses } = block;
    for (let address = block.rank; ; ) {
      const instruction = scope.body.instructions.get(address);
      if (!instruction) throw new Error("a block lies outside its method");
      addresses.push(address);
      this.instructions++;
      const next = address + instruction.length;
      if (!emitterFor(instruction) || scope.body.jumpTargets.has(next) || !this.canCompile(scope, next)) {
        this.addEdges(block, address, instruction);
        return;
      }
      address = next;
    }
  }

  private addEdges(block: Block, address: number, { opcode, targets, length }: Instruction): void {
    const { scope } = block;
    const { caller } = scope;
    const action = this.machine.code.actions[address];
    if (isCall(action)) {
      this.addCall(block, address, address + length);
    } else if (RESULTS[opcode.code]) {
      this.lastEdge(block, caller && this.blockAt(caller.scope, caller.returnAddress));
    } else if (action === Action.goto) {
      this.lastEdge(block, this.blockAt(scope, targets[0]));
    } else {
      for (const target of new Set(targets)) this.edge(block, this.blockAt(scope, target));
      if (action !== Action.switch) this.lastEdge(block, this.blockAt(scope, address + length));
    }
  }

  private edge(from: Block, to: Block | undefined): void {
    if (!to) return;
    from.next.push(to);
    to.predecessors++;
  }

  /** The edge that the writer takes last, with no condition. */
  private lastEdge(from: Block, to: Block | undefined): void {
    this.edge(from, to);
    if (to) this.lastEdges.set(from, to);
  }

  private addCall(block: Block, address: number, returnAddress: number): void {
    const { scope } = block;
    const call = this.planCall(scope, address);
    block.call = call;
    if (!call) return;
    const ways = call.targets.map((target) => {
      if (this.shouldInline(scope, address, target.body)) {
        const inner = new Scope(target.body, { scope, address, returnAddress });
        target.inlined = this.blockAt(inner, target.body.entry.codeOffset);
      }
      if (!target.inlined) this.callees.add(target.body);
      return target.inlined ?? this.blockAt(scope, returnAddress);
    });
    if (call.kind === "tables") {
      if (!call.targets[0]?.inlined) ways.length = 0;
      ways.unshift(this.blockAt(scope, returnAddress));
    }
    const last = ways.pop();
    for (const way of ways) this.edge(block, way);
    this.lastEdge(block, last);
  }

  /** Undefined for a call that is left to the interpreter. */
  private planCall(scope: Scope, address: number): Call | undefined {
    const { code, bodies, hotSpots, tables } = this.machine;
    const action = code.actions[address];
    const first = code.firsts[address];
    if (action === Action.invokestatic || action === Action.invokespecial) {
      const body = bodies.callee(first);
      if (!body?.result) return undefined;
      const { argumentWords } = body.entry;
      return { kind: "direct", targets: [{ method: first, body }], argumentWords, result: body.result };
    }
    const classes = hotSpots.receivers.get(address) ?? [];
    const met = classes.flatMap((classIndex) => {
      const method = code.methodFor(address, classIndex, tables);
      const body = bodies.callee(method);
      return body?.entry.argumentWords === first && !body.stored.has(0) ? [{ method, body, classIndex }] : [];
    });
    const result = met[0]?.body.result;
    if (!result || first === 0) return undefined;
    const targets = met.filter(({ body }) => body.result && shapeOf(0, body.result) === shapeOf(0, result));
    if (classes.length <= MAX_TESTED_CLASSES) return { kind: "classes", targets, argumentWords: first, result };
    const [{ body }] = targets;
    const isShared = targets.every((target) => target.body === body) && this.shouldInline(scope, address, body);
    if (!isShared) for (const target of targets) this.callees.add(target.body);
    return { kind: "tables", targets: isShared ? [targets[0]] : [], argumentWords: first, result };
  }

  private shouldInline(scope: Scope, address: number, callee: Body): boolean {
    const { code, hotSpots } = this.machine;
    if (callee.loops.length > 0 || scope.depth >= MAX_INLINING_DEPTH || scope.isWithin(callee)) return false;
    if (this.instructions > MAX_INLINING_INSTRUCTIONS) return false;
    let room = hotSpots.calls[address] >= HOT_CALL_SHARE * hotSpots.hotAfter ? SMALL_CALLEE : TINY_CALLEE;
    for (const at of callee.instructions.keys()) if (code.actions[at] !== Action.undecoded && --room < 0) return false;
    return true;
  }

  private formChains(): Block[] {
    const heads = new Set(this.blocks);
    for (const [from, to] of this.lastEdges) {
      if (to.predecessors > 1 || this.entries.has(to)) continue;
      from.chained = to;
      heads.delete(to);
    }
    for (const head of heads) {
      const successors = new Set<Block>();
      for (let block: Block | undefined = head; block; block = block.chained) {
        for (const next of block.next) if (next !== block.chained) successors.add(next);
      }
      head.successors = [...successors];
    }
    return [...heads];
  }
}
