// Builds the graph of a method by following its code, and that of the callees which it inlines.
//
// Only code that the interpreter has run is followed. A branch to any other becomes a test that bails, and so does a
// call on a class that it has not met. These guesses are recorded, so that a wrong one leads to a new compilation.
import { I32, Type } from "../../../../wasm/opcodes.ts";
import { RESERVED_SLOTS, RETURN_ADDRESS_OFFSET } from "../../../isa/abi.ts";
import { INSTRUCTION_BYTES, type Instruction } from "../../../isa/encoding.ts";
import type { CallProfile } from "../../state/call-profile.ts";
import { addressOf, type CodeCache, positionAt } from "../../state/code-cache.ts";
import type { Tables } from "../../state/tables.ts";
import { Callees, callKindOf, type Guess } from "../callees.ts";
import { type Machine, State, toPosition } from "../convention.ts";
import { type Method, type Methods, targetOf } from "../methods.ts";
import { branchTest } from "../operations/arithmetic.ts";
import { type Callee, call, frameIndexOf, lookedUp, returnFromFunction } from "../operations/calls.ts";
import { excludeClassZero } from "../operations/heap.ts";
import { translationOf } from "../operations/operations.ts";
import type { Site } from "../operations/site.ts";
import { methodIndexOf } from "../operations/tables.ts";
import { Region, type Start } from "./blocks.ts";
import { Header } from "./header.ts";
import { haveSameShape, InFlight, oneValue } from "./in-flight.ts";
import { merge } from "./merge.ts";
import { constant, type Datum, lazy, type Node, type Output, plain } from "./nodes.ts";
import { lacksFuel, negated, Path } from "./path.ts";
import { Scope } from "./scope.ts";
import { NO_FRAME, StackImage } from "./stack-image.ts";

export const MAX_INSTRUCTIONS = 3000;
/** A jump whose targets lie further apart bails, since `br_table` has a label for each position. */
const MAX_TABLE_SPAN = 4 * MAX_INSTRUCTIONS;

/** A callee of this size takes less code inlined than called. */
const TRIVIAL_SIZE = 16;
const MAX_INLINED_SIZE = 90;
const MAX_INLINING_DEPTH = 6;
/** The instructions that one function may inline, apart from trivial callees. */
const INLINING_BUDGET = 400;

/** Ranks above all positions, for the regions that should not head a loop. */
const LATE_RANK = 2 ** 30;

/** What is in flight at the start of a method: the return address. */
export const AT_CALL = oneValue(RETURN_ADDRESS_OFFSET, 32);

export const CALLER_FRAME = lazy(Type.i32, [], (out) => out.code.get(out.callerFrame));

export interface Environment {
  readonly machine: Machine;
  readonly code: CodeCache<unknown>;
  readonly tables: Tables;
  readonly methods: Methods;
  readonly calls: CallProfile;
  /** A call that the interpreter has made this often is worth inlining. */
  readonly warmAfter: number;
  /** The table index of the function that a call to this position can use, if there is or will be one. */
  functionAt(position: number): number | undefined;
}

export interface Request {
  readonly method: Method;
  readonly starts: readonly Start[];
  /** Whether the host can also start after each call. */
  readonly isResumable: boolean;
  /** Whether the stack's room is tested as it is used. If not, one test at the start covers all that may be used. */
  readonly isCramped: boolean;
  /** Whether to guess at a call that has met more classes than the profile holds. */
  readonly isBold: boolean;
}

export class GraphBuilder {
  readonly regions: Region[] = [];
  /** The positions that were left out because they had not run. */
  readonly cold: number[] = [];
  /** The calls whose callee was guessed, each with the number of classes that it had met. */
  readonly guesses = new Map<number, number>();
  /** The room that the function needs on the stack, as an offset, unless it is cramped. */
  extent = 0;
  instructions = 0;
  makesCalls = false;
  private inlined = 0;
  private readonly headers: Header[] = [];

  constructor(
    private readonly environment: Environment,
    private readonly request: Request,
  ) {
    const { method, starts } = request;
    const loops = new Map(environment.methods.survey(method).loops);
    for (const { position, depth } of starts) if (depth > 0 && !loops.has(position)) loops.set(position, position);
    const root = new Scope(method, loops, 0, {
      framePointer: NO_FRAME,
      callerFrame: CALLER_FRAME,
      returnAddress: lazy(Type.i32, [], (out) => out.code.get(out.returnAddress)),
    });
    for (const start of starts) {
      if (start.depth === 0) this.follow(root, this.enterByCall(root, start));
      else this.headerFor(root, start, new StackImage(method.argumentWords, 0, start.depth));
      this.followWaiting(root);
    }
    for (const header of this.headers) header.close();
  }

  private newRegion(rank = LATE_RANK + this.regions.length): Region {
    const region = new Region(rank);
    this.regions.push(region);
    return region;
  }

  private enterByCall({ method, link }: Scope, start: Start): Path {
    const region = this.newRegion();
    region.start = start;
    const inFlight = InFlight.of(AT_CALL, [plain(link.returnAddress)]);
    const stack = new StackImage(method.argumentWords, NO_FRAME, 0);
    const path = new Path(this.environment.machine, region.root, start.position, inFlight, stack);
    path.testFuel(lacksFuel);
    path.check([], (out) => {
      if (this.makesCalls) out.bailIf(() => out.code.get(out.hostStack).i32(0).op(I32.ltS));
      if (this.extent === 0) return;
      out.bailIf(() => lacksRoom(out, this.extent));
    });
    return path;
  }

  private followWaiting(scope: Scope): void {
    while (scope.lowestWaiting < Number.POSITIVE_INFINITY) {
      const paths = scope.takeWaiting(canJoin);
      this.follow(scope, paths.length === 1 ? paths[0] : merge(paths, this.newRegion()));
    }
  }

  private headerFor(scope: Scope, place: Start, stack: StackImage): Header {
    const found = scope.headers.find((header) => {
      const { position, depth, shape } = header.place;
      const isThere = position === place.position && depth === place.depth;
      return isThere && header.stack.framePointer === stack.framePointer && haveSameShape(shape, place.shape);
    });
    if (found) return found;
    const region = this.newRegion(scope.caller ? undefined : place.position);
    const header = new Header(region, place, stack.emptied());
    if (!scope.caller) region.start = place;
    scope.headers.push(header);
    this.headers.push(header);
    scope.wait(header.open(this.environment.machine));
    return header;
  }

  private goToHeader(scope: Scope, path: Path): void {
    const { position, inFlight, stack } = path;
    if (stack.framePointer === NO_FRAME) path.leave("bail");
    else this.headerFor(scope, { position, shape: inFlight.shape, depth: stack.stackPointer }, stack).arrive(path);
  }

  /** Has the path go on at its position, once its turn has come. */
  private arrive(scope: Scope, path: Path, from: number): void {
    const { position, stack } = path;
    const loop = scope.headers.find((header) => header === stack.loop);
    if (loop && position > (scope.loops.get(loop.place.position) ?? 0)) stack.loop = undefined;
    if (this.isCold(position)) path.leave("bail");
    else if (position <= from || scope.loops.has(position)) this.goToHeader(scope, path);
    else scope.wait(path);
  }

  private isCold(position: number): boolean {
    const isCold = !this.environment.methods.hasRun(position);
    if (isCold) this.cold.push(position);
    return isCold;
  }

  /** Follows the path until it ends or has to wait. */
  private follow(scope: Scope, path: Path): void {
    const site: Site = { path, scope, reserve: (top) => this.reserve(path, top) };
    for (;;) {
      const { position } = path;
      const isInside = position >= scope.method.first && position < scope.method.end;
      const instruction = isInside ? this.environment.code.compilableAt(position) : undefined;
      const inputs = instruction && path.inFlight.inputsOf(instruction);
      const isFull = ++this.instructions > MAX_INSTRUCTIONS + this.inlined;
      path.checkpoint();
      const outcome = inputs && !isFull ? this.step(site, instruction, inputs) : "refused";
      if (outcome === "refused") {
        path.passCheckpoint();
        path.leave(inputs && isFull ? "edge" : "bail");
      }
      if (outcome !== "next") return;
      const next = path.position;
      if (next >= scope.lowestWaiting || scope.loops.has(next) || !this.environment.methods.hasRun(next)) {
        this.arrive(scope, path, position);
        return;
      }
    }
  }

  /** An instruction that is refused has changed nothing. After `ended`, the path has been dealt with. */
  private step(site: Site, instruction: Instruction, inputs: Datum[]): "next" | "ended" | "refused" {
    const { path, scope } = site;
    const { operation } = instruction;
    if (operation.ports[1] === 0 && operation.immediate !== "none") inputs[1] = plain(constant(instruction.immediate));
    switch (operation.role) {
      case "jump":
      case "branch":
        return this.branch(scope, path, instruction, inputs);
      case "invoke":
        return this.invoke(scope, path, instruction, inputs) ? "ended" : "refused";
      case "return":
        return this.jumpToAddress(scope, path, instruction, inputs[0].value) ? "ended" : "refused";
    }
    if (!scope.caller && operation.mnemonic.startsWith("return_fs")) {
      return this.returnFromRoot(scope, path, instruction, inputs[1].value) ? "ended" : "refused";
    }
    const result = translationOf(operation)?.(site, inputs) ?? false;
    if (result === false) return "refused";
    pass(path, instruction, result === true ? undefined : result);
    site.afterwards?.();
    site.afterwards = undefined;
    return "next";
  }

  private reserve(path: Path, top: number): void {
    if (top <= path.room) return;
    path.room = top;
    if (!this.request.isCramped) this.extent = Math.max(this.extent, top);
    else path.bailIf([], (out) => lacksRoom(out, top));
  }

  private branch(scope: Scope, path: Path, instruction: Instruction, [operand]: Datum[]): "next" | "ended" | "refused" {
    const { position } = path;
    const { role, mnemonic } = instruction.operation;
    const target = targetOf(position, instruction);
    if (!this.environment.code.isPosition(target)) return "refused";
    const test = role === "jump" ? constant(1) : branchTest(operand.value, mnemonic);
    let isTaken = test.constant === undefined ? undefined : test.constant === 1;
    if (isTaken === undefined && (this.isCold(target) || this.isCold(position + 1))) {
      isTaken = this.environment.methods.hasRun(target);
      const fails = isTaken ? negated(test) : test;
      path.bailIf([fails], (out) => out.bits(fails));
    }
    pass(path, instruction, undefined);
    if (isTaken === false) return "next";
    const taken = isTaken ? path : path.branch(test);
    taken.position = target;
    this.arrive(scope, taken, position);
    if (!isTaken) this.arrive(scope, path, position);
    return "ended";
  }

  /** `return_tm`: the return of an inlined method, or a jump through a table. */
  private jumpToAddress(scope: Scope, path: Path, instruction: Instruction, address: Node): boolean {
    const { caller, link } = scope;
    const from = path.position;
    if (caller && address === link.returnAddress && path.stack.framePointer === link.framePointer) {
      pass(path, instruction, undefined);
      path.position = positionAt(address.constant ?? 0);
      if (scope.headers.some((header) => header === path.stack.loop)) path.stack.loop = undefined;
      this.returnTo(caller, path);
      return true;
    }
    const targets = this.environment.methods.tableTargets(from);
    if (!(targets[targets.length - 1] - targets[0] < MAX_TABLE_SPAN)) return false;
    const keys = targets.filter((target) => !this.isCold(target));
    const key = lazy(Type.i32, [address], (out) => toPosition(out.bits(address)));
    const [otherwise, ...cases] = [0, ...keys].map(() => path.fork());
    path.block.end = { kind: "switch", key, keys, cases: cases.map(({ block }) => block), otherwise: otherwise.block };
    otherwise.leave("bail");
    cases.forEach((each, index) => {
      pass(each, instruction, undefined);
      each.position = keys[index];
      this.arrive(scope, each, from);
    });
    return true;
  }

  /** A constant result that the caller branches on decides that branch now, before other returns join it. */
  private returnTo(scope: Scope, path: Path): void {
    const { position } = path;
    const next = this.environment.code.compilableAt(position);
    const inputs = next?.operation.role === "branch" && !scope.loops.has(position) && path.inFlight.inputsOf(next);
    if (next && inputs && inputs[0].value.constant !== undefined) {
      path.checkpoint();
      const outcome = this.branch(scope, path, next, inputs);
      if (outcome === "ended") return;
    }
    this.arrive(scope, path, position - 1);
  }

  /** `return_fs` and the `return_tm` that it sends to, with only `nop` between, in the method's own frame. */
  private returnFromRoot({ method }: Scope, path: Path, instruction: Instruction, count: Node): boolean {
    const { code } = this.environment;
    if (path.stack.framePointer !== 0 || count.constant !== method.argumentWords) return false;
    const inFlight = path.inFlight.copy();
    const address = plain(constant(0));
    inFlight.advance(instruction, address);
    let position = path.position + 1;
    let next = code.compilableAt(position);
    for (; next?.operation.role === "discard"; next = code.compilableAt(++position)) inFlight.advance(next, undefined);
    if (next?.operation.role !== "return" || inFlight.inputsOf(next)?.[0] !== address) return false;
    inFlight.advance(next, undefined);
    if (method.result === undefined || !haveSameShape(inFlight.shape, oneValue(0, method.result))) return false;
    path.uncharged += position + 1 - path.position;
    returnFromFunction(path, inFlight.data[0]);
    return true;
  }

  private invoke(scope: Scope, path: Path, instruction: Instruction, inputs: Datum[]): boolean {
    const { tables, calls, methods } = this.environment;
    const { operation, offset, port, keep } = instruction;
    const isOrdinary = offset === RETURN_ADDRESS_OFFSET && port === 0 && !keep && path.inFlight.isLocal;
    const selector = inputs[1].value.constant;
    if (!isOrdinary || selector === undefined || path.stack.framePointer !== scope.base) return false;
    const kind = callKindOf(operation.mnemonic);
    const callees = new Callees(tables, kind, selector);
    const receiver = kind === "static" ? constant(0) : (path.recall("equals", inputs[0].value) ?? inputs[0].value);
    if (receiver.constant !== undefined) {
      const position = callees.positionFor(receiver.constant);
      return position !== undefined && this.invokeKnown(scope, path, instruction, position);
    }

    const classes = calls.receiversAt(path.position);
    const guesses = callees.guessesFor(classes);
    const isInlined = ({ position }: Guess) => this.inlines(scope, path, position);
    const isTrusted = !calls.isCrowded(path.position) || this.request.isBold;
    if (!isTrusted || guesses.length > 2 || (guesses.length === 2 && !guesses.some(isInlined))) {
      const method = methods.around(guesses[0].position);
      if (!fitsCall(path, method)) return false;
      const callee = lookedUp(path, methodIndexOf(path, kind, receiver, selector), method);
      this.makeCall(scope, path, instruction, callee);
      return true;
    }
    this.guesses.set(path.position, classes.length);
    if (guesses.length > 0 && guesses.every(({ first }) => first > 0)) excludeClassZero(path, receiver);
    for (const guess of guesses) {
      const { position, first, last } = guess;
      const misses = lazy(Type.i32, [receiver], (out) => {
        if (first === last) out.bits(receiver).i32(first).op(I32.ne);
        else
          out
            .bits(receiver)
            .i32(first)
            .op(I32.sub)
            .i32(last - first)
            .op(I32.gtU);
      });
      const isLast = guess === guesses.at(-1);
      if (isLast) path.bailIf([misses], (out) => out.bits(misses));
      const hit = isLast ? path : path.branch(negated(misses));
      if (first === last) hit.learn("equals", receiver, constant(first));
      if (!this.invokeKnown(scope, hit, instruction, position)) hit.leave("bail");
    }
    return guesses.length > 0;
  }

  private inlines(scope: Scope, path: Path, position: number): boolean {
    const { methods, calls, warmAfter } = this.environment;
    const method = methods.around(position);
    if (method.result === undefined || scope.depth >= MAX_INLINING_DEPTH || !methods.hasRun(position)) return false;
    const { size } = methods.survey(method);
    const copies = scope.copiesOf(method);
    if (size <= TRIVIAL_SIZE) return copies === 0 && this.inlined < MAX_INSTRUCTIONS;
    const fits = size <= MAX_INLINED_SIZE && this.inlined + size <= INLINING_BUDGET;
    return fits && copies <= 1 && calls.counts[path.position] >= warmAfter;
  }

  private invokeKnown(scope: Scope, path: Path, instruction: Instruction, position: number): boolean {
    const { methods } = this.environment;
    const method = methods.around(position);
    if (position !== method.first || !fitsCall(path, method)) return false;
    if (!this.inlines(scope, path, position)) {
      const isSelf = method === this.request.method && this.request.starts.some(({ depth }) => depth === 0);
      const tableIndex = isSelf ? "self" : this.environment.functionAt(position);
      const [methodIndex] = methods.tableEntriesOf(position);
      const callee =
        tableIndex === undefined
          ? lookedUp(path, constant(methodIndex), method)
          : { shape: method, tableIndex: tableIndex === "self" ? undefined : constant(tableIndex) };
      this.makeCall(scope, path, instruction, callee);
      return true;
    }
    const { size, loops } = methods.survey(method);
    this.inlined += size;
    const { framePointer, stackPointer } = path.stack;
    const returnAddress = constant(addressOf(path.position) + INSTRUCTION_BYTES);
    const link = { framePointer, callerFrame: frameIndexOf(framePointer), returnAddress };
    const inner = new Scope(method, loops, stackPointer, link, scope);
    pass(path, instruction, plain(returnAddress));
    path.position = position;
    this.arrive(inner, path, -1);
    this.followWaiting(inner);
    return true;
  }

  private makeCall(scope: Scope, path: Path, instruction: Instruction, callee: Callee): void {
    this.makesCalls = true;
    const from = path.position;
    pass(path, instruction, undefined);
    if (!call(path, callee)) return;
    this.arrive(scope, path, this.request.isResumable && !scope.caller ? path.position : from);
  }
}

/** Pushes whether the stack ends below this offset. */
function lacksRoom(out: Output, top: number): void {
  out.stackAddress(top);
  out.state(State.stackEnd).op(I32.gtU);
}

/** Moves the path past an instruction. */
function pass(path: Path, instruction: Instruction, result: Datum | undefined): void {
  path.inFlight.advance(instruction, result);
  path.position++;
  path.uncharged++;
}

/** The callee's arguments must lie within the caller's frame, above its link. */
const fitsCall = ({ stack }: Path, { argumentWords }: Method): boolean =>
  stack.stackPointer - argumentWords >= stack.framePointer + RESERVED_SLOTS;

const canJoin = (one: Path, other: Path): boolean =>
  one.stack.stackPointer === other.stack.stackPointer &&
  one.stack.framePointer === other.stack.framePointer &&
  haveSameShape(one.inFlight.shape, other.inFlight.shape);
