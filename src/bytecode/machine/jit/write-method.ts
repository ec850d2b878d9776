// Writes the function for one method in a single pass over its graph: its blocks, their edges and the fuel.
//
// The fuel is the number of instructions that may still run. It is tested at entries, at the tops of loops and after
// calls, against the longest path to the next test, and it is subtracted only where paths join.
import { HeapCode } from "../../../java/machine/jit/heap-code.ts";
import { Outcome } from "../../../java/machine/jit/host-services.ts";
import { ControlFlow } from "../../../machine/regions/control-flow.ts";
import { nestLoops } from "../../../machine/regions/loops.ts";
import { FunctionWriter, type Label, type Local } from "../../../wasm/function.ts";
import { Temporaries } from "../../../wasm/idioms.ts";
import { I32, Load, Op, Type } from "../../../wasm/opcodes.ts";
import type { Instruction } from "../../model/instructions.ts";
import { Action } from "../core/decoded-code.ts";
import type { Block } from "./blocks.ts";
import { type Body, RESULTS, type Result } from "./bodies.ts";
import { writeCondition, writeSwitch } from "./branches.ts";
import { type Caller, CallWriter } from "./calls.ts";
import { LEAST_CALL_BYTES, type Machine, METHOD_SIGNATURE, type Service, State } from "./conventions.ts";
import { emitterFor } from "./emitters.ts";
import { type Exit, ExitWriter } from "./exits.ts";
import { type FlowGraph, isCall } from "./flow.ts";
import { emptyPosition, Frame, type Position, roomFor, stackStartOf } from "./frame.ts";
import { Registers } from "./registers.ts";
import { widthOf } from "./types.ts";
import { Unsupported, Value } from "./values.ts";

/** Function 0 of a module is its only import. */
const HOST_FUNCTION = 0;
/** Between side effects, the temporaries that are dead are looked for after every so many instructions. */
const FREEING_INTERVAL = 8;

export interface Module {
  readonly machine: Machine;
  readonly exits: Exit[];
  tableIndexOf(body: Body): number | undefined;
}

export class MethodWriter implements Caller {
  readonly code = new FunctionWriter(METHOD_SIGNATURE);
  readonly machine: Machine;
  readonly frame: Frame;
  readonly heap: HeapCode;
  /** By address: the labels at which the host can start the function in a frame whose operand stack is empty. */
  readonly loopLabels = new Map<number, number>();
  private readonly fuel: Local;
  private readonly flow: ControlFlow<Block>;
  private readonly exits: ExitWriter;
  /** What is known at the start of each block that a branch has been written to. */
  private readonly starts = new Map<Block, Position>();
  private block: Block;
  private hasReachedChained = false;
  /** The outcome of a service that the current instruction has performed. */
  private outcome: Local | undefined;

  constructor(
    private readonly graph: FlowGraph,
    private readonly module: Module,
  ) {
    const { code } = this;
    const { prologue, heads, entries } = graph;
    const [label, frameAddress, fuel] = code.parameters;
    this.machine = module.machine;
    this.fuel = fuel;
    this.block = prologue;
    this.exits = new ExitWriter(code, this.machine.state, module.exits);
    this.flow = new ControlFlow({ code, label, items: nestLoops(heads, entries), entries, mainEntry: prologue });
    const registers = new Registers(code, this.measurePaths());
    const temporaries = new Temporaries(code);
    this.heap = new HeapCode({ code, temporaries, bailIf: (test) => this.bailIf(test) }, this.machine.heap);
    this.frame = new Frame(code, frameAddress, registers, temporaries, this.heap, emptyPosition(prologue.scope, 0));

    const hostStack = code.parameters[3];
    code.get(hostStack).i32(this.hostStackBytes()).op(I32.sub).set(hostStack);
    this.flow.write({ landing: (block) => this.writeLanding(block), body: (block) => this.writeChain(block) });
    this.exits.write();
  }

  tableIndexOf(body: Body): number | undefined {
    return this.module.tableIndexOf(body);
  }

  addExit(exit: Exit): Label {
    return this.exits.add(exit);
  }

  exitTo(cause: "bail" | "cold"): Label {
    const { restart } = this.frame.position;
    if (!restart) throw new Error("an instruction bails after it has had an effect");
    restart[cause] ??= this.exits.add({ cause, checkpoint: restart.checkpoint });
    return restart[cause];
  }

  bailIf(test: () => void): void {
    test();
    this.code.brIf(this.exitTo("bail"));
  }

  serve(service: Service, ...operands: Value[]): void {
    this.bailIf(() => this.callHost(service, operands).op(I32.eqz));
  }

  perform(service: Service, ...operands: Value[]): void {
    const outcome = this.frame.temporaries.take(Type.i32);
    this.bailIf(() => this.callHost(service, operands).tee(outcome).op(I32.eqz));
    this.frame.noteEffect();
    this.outcome = outcome;
  }

  chargeFuel(): void {
    const { code, fuel, frame } = this;
    const { uncharged } = frame.position;
    if (uncharged > 0) code.get(fuel).i32(uncharged).op(I32.sub).set(fuel);
    frame.position.uncharged = 0;
    frame.noteEffect();
  }

  when(write: () => void): void {
    const { code, frame } = this;
    const { position } = frame;
    frame.position = frame.fork();
    code.if();
    write();
    code.end();
    frame.position = position;
  }

  goTo(address: number): void {
    const { frame } = this;
    const target = frame.position.scope.blocks.get(address);
    if (!target) {
      this.mark(address);
      this.code.br(this.exitTo(this.causeAt(address)));
    } else if (target === this.block.chained) {
      this.hasReachedChained = true;
    } else if (target.predecessors === 1 && !target.testsFuel) {
      this.starts.set(target, frame.position);
      this.flow.branchTo(target);
    } else {
      this.join(target);
    }
  }

  /** Gives all blocks, in the order in which they are written. */
  private measurePaths(): Block[] {
    const blocks: Block[] = [];
    for (const head of this.flow.blocks) {
      head.testsFuel = this.graph.entries.has(head) || this.flow.isHeader(head);
      for (let block: Block | undefined = head; block; block = block.chained) blocks.push(block);
    }
    for (const block of blocks.toReversed()) {
      let longest = 0;
      for (const next of block.next) {
        const isTested = next.testsFuel || (block.call && next.scope === block.scope);
        if (!isTested) longest = Math.max(longest, next.longestPath);
      }
      block.longestPath = block.addresses.length + longest;
    }
    return blocks;
  }

  /** A generous guess of the size of the frame that V8 will give the function. */
  private hostStackBytes(): number {
    const { prologue, instructions } = this.graph;
    const { maxLocals, maxStack } = prologue.scope.body.entry;
    return LEAST_CALL_BYTES + 8 * (maxLocals + maxStack) + 4 * Math.min(instructions, 100) + (instructions >> 1);
  }

  private causeAt(address: number): "bail" | "cold" {
    return this.machine.code.actions[address] === Action.undecoded ? "cold" : "bail";
  }

  /** Makes sure that there is a state to bail to, before the instruction at this address. */
  private mark(address: number): void {
    const { position } = this.frame;
    if (position.restart) return;
    const { scope, words, uncharged } = position;
    position.restart = { checkpoint: { scope, address, words: words.slice(), uncharged } };
  }

  private callHost(service: Service, operands: readonly Value[]): FunctionWriter {
    const { code, frame, machine } = this;
    let offset = machine.state + State.operands;
    for (const operand of operands) {
      code.i32(0);
      operand.store(offset);
      offset += 4 * operand.width;
    }
    return code.i32(service).get(this.fuel).i32(frame.position.uncharged).op(I32.sub).call(HOST_FUNCTION);
  }

  /** The first branch to a block decides in which locals its operands arrive. */
  private join(target: Block): void {
    const { code, frame } = this;
    const { scope, words, room } = frame.position;
    const first = stackStartOf(scope);
    const isFirst = !this.starts.has(target);
    const start = this.starts.get(target) ?? {
      ...emptyPosition(scope, target.live),
      words: words.map((value, at) =>
        at >= first && value instanceof Value
          ? new Value(code, value.type, value.isHandle, frame.temporaries.take(value.type))
          : value,
      ),
      room: target.testsFuel ? roomFor(scope) : room,
    };
    this.starts.set(target, start);
    const moves: [Value, Local][] = [];
    let fits = words.length === start.words.length;
    for (let at = first; fits && at < words.length; at++) {
      const [from, to] = [words[at], start.words[at]];
      if (from instanceof Value && to instanceof Value && to.local) {
        fits = from.width === to.width && from.isHandle === to.isHandle;
        moves.push([from, to.local]);
      } else {
        fits = from === to;
      }
    }
    if (!fits) {
      this.mark(target.rank);
      code.br(this.exitTo("bail"));
      return;
    }
    start.room = Math.min(start.room, room);
    frame.loadRegisters(target.live);
    if (!target.testsFuel) {
      const { leastCounts } = frame.position;
      const shared = isFirst || start.leastCounts === leastCounts;
      start.leastCounts = shared ? leastCounts : start.leastCounts.map((count, at) => Math.min(count, leastCounts[at]));
    }
    // All are pushed before any is set, since they may trade places.
    for (const [from, to] of moves) from.pushExactly(to.type);
    for (const [, to] of moves.reverse()) code.set(to);
    this.chargeFuel();
    this.flow.branchTo(target);
  }

  private writeLanding(block: Block): void {
    if (block === this.graph.prologue || !this.graph.entries.has(block)) return;
    this.frame.position = emptyPosition(block.scope, 0);
    this.frame.loadRegisters(block.live);
  }

  private writeChain(head: Block): void {
    const { code, frame, graph } = this;
    const start = this.starts.get(head) ?? (head.testsFuel ? emptyPosition(head.scope, head.live) : undefined);
    if (!start) {
      code.op(Op.unreachable);
      return;
    }
    this.starts.set(head, start);
    frame.position = start;
    frame.position = frame.fork();
    frame.freeTemporaries();
    if (head === graph.prologue) {
      this.writePrologue();
    } else if (head.testsFuel) {
      const isEmpty = start.words.length === stackStartOf(head.scope);
      if (isEmpty && graph.entries.has(head)) this.loopLabels.set(head.rank, this.flow.labelOf(head));
      this.mark(head.rank);
      this.bailIf(() => code.get(this.fuel).i32(head.longestPath).op(I32.ltS));
    }
    for (let block: Block | undefined = head; block; block = this.hasReachedChained ? block.chained : undefined) {
      this.block = block;
      this.hasReachedChained = false;
      try {
        this.writeBlock(block);
      } catch (error) {
        if (!(error instanceof Unsupported)) throw error;
        code.br(this.exitTo("bail"));
      }
    }
  }

  private writePrologue(): void {
    const { code, frame, graph, machine } = this;
    const refusal = this.exits.add({ cause: "refusal" });
    code.get(this.fuel).i32(graph.prologue.longestPath).op(I32.ltS).brIf(refusal);
    code.get(code.parameters[3]).i32(0).op(I32.ltS).brIf(refusal);
    code.get(frame.address).i32(4 * frame.position.room);
    code.op(I32.add).i32(0);
    code.access(Load.i32, machine.state + State.stackEnd);
    code.op(I32.gtU).brIf(refusal);
    frame.position.loaded = 0;
    frame.clearLocals();
  }

  private writeBlock(block: Block): void {
    const { code, frame } = this;
    const { scope, addresses } = block;
    let next = block === this.graph.prologue ? scope.body.entry.codeOffset : block.rank;
    let followsComparison = false;
    for (const address of addresses) {
      const instruction = scope.body.instructions.get(address);
      if (!instruction) throw new Error("a block lies outside its method");
      const { position } = frame;
      const isNewStatement = position.restart === undefined;
      this.mark(address);
      if (!followsComparison && (isNewStatement || position.uncharged % FREEING_INTERVAL === 0))
        frame.freeTemporaries();
      const { pops, pushes } = instruction.opcode;
      if (position.words.length + pushes - pops >= roomFor(scope)) throw new Unsupported();
      const emitter = emitterFor(instruction);
      if (!emitter) {
        this.writeControl(instruction, address, followsComparison);
        return;
      }
      emitter(this, instruction, address);
      position.uncharged++;
      next = address + instruction.length;
      followsComparison = instruction.opcode.mnemonic.startsWith("cmp", 1);
      if (this.outcome) {
        this.mark(next);
        code.get(this.outcome).i32(Outcome.doneButUrgent).op(I32.eq).brIf(this.exitTo("bail"));
        this.outcome = undefined;
      }
    }
    this.goTo(next);
  }

  private writeControl(instruction: Instruction, address: number, followsComparison: boolean): void {
    const { code, frame, block } = this;
    const { opcode, targets, length } = instruction;
    const action = this.machine.code.actions[address];
    const result = RESULTS[opcode.code];
    if (isCall(action)) {
      if (block.call) new CallWriter(this, block.call, address).write();
      else code.br(this.exitTo(action >= Action.invokevirtual ? "cold" : "bail"));
      return;
    }
    frame.position.uncharged++;
    if (result) {
      this.writeReturn(result);
    } else if (action === Action.goto) {
      this.goTo(targets[0]);
    } else if (action === Action.switch) {
      this.writeCases(instruction);
    } else {
      writeCondition(frame, opcode, followsComparison);
      if (block.scope.blocks.has(targets[0])) this.when(() => this.goTo(targets[0]));
      else code.brIf(this.exitTo(this.causeAt(targets[0])));
      this.goTo(address + length);
    }
  }

  private writeCases(instruction: Instruction): void {
    const { code, frame } = this;
    const key = frame.pop();
    const { position } = frame;
    const compiled = [...new Set(instruction.targets)].filter((target) => position.scope.blocks.has(target));
    const labels = new Map(compiled.map((target) => [target, code.block()]));
    writeSwitch(code, key, instruction, (target) => labels.get(target) ?? this.exitTo(this.causeAt(target)));
    for (const target of compiled.reverse()) {
      code.end();
      frame.position = frame.fork();
      this.goTo(target);
      frame.position = position;
    }
  }

  private writeReturn({ type, isHandle }: Result): void {
    const { code, frame, machine } = this;
    const { caller } = frame.position.scope;
    const value = type === undefined ? undefined : frame.popAny(widthOf(type));
    if (value && value.isHandle !== isHandle) throw new Unsupported();
    if (caller) {
      frame.leave(caller.scope, value);
      this.goTo(caller.returnAddress);
      return;
    }
    if (value) {
      code.i32(0);
      value.store(machine.state + State.result);
    }
    frame.clearFlags();
    code.get(this.fuel).i32(frame.position.uncharged).op(I32.sub).op(Op.return);
  }
}
