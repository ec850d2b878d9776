// The guest's frame while its method is compiled: the operand stack in locals or constants, and the locals in memory.
//
// A store to a local goes to memory at once, and to the local's register if it has one. The operand stack, the links
// and most handle flags are not written at all, unless the function exits.
import { FLAG_DISTANCE } from "../../../java/machine/heap/wasm-arena.ts";
import type { Contents, HeapCode } from "../../../java/machine/jit/heap-code.ts";
import type { FunctionWriter, Label, Local } from "../../../wasm/function.ts";
import type { Temporaries } from "../../../wasm/idioms.ts";
import { Store, Type } from "../../../wasm/opcodes.ts";
import { LINK_WORDS } from "../core/thread.ts";
import type { Scope } from "./blocks.ts";
import type { Checkpoint } from "./exits.ts";
import { MAX_REGISTERS, type Register, type Registers } from "./registers.ts";
import { loadOf, widthOf } from "./types.ts";
import { Unsupported, UPPER, Value, type Words } from "./values.ts";

/**
 * The handle flags of a function's arguments are left to its caller's exit. This flag, which only compiled code uses,
 * tells that exit that a number has replaced the argument.
 */
export const OVERWRITTEN = 2;

/** What is known at one place in the code. */
export interface Position {
  scope: Scope;
  words: Words;
  /** The mask of the registers that are loaded. */
  loaded: number;
  /** By the index of a register that holds an extent: what its count is known to be at least. Copied to be changed. */
  leastCounts: readonly number[];
  /** The instructions that have run and are not yet subtracted from the fuel. */
  uncharged: number;
  /** How many words of stack the function is known to have. */
  room: number;
  /** The state after the last side effect. What follows it can be run again, so every bail goes back to there. */
  restart: { readonly checkpoint: Checkpoint; bail?: Label; cold?: Label } | undefined;
}

export const stackStartOf = ({ base, body }: Scope): number => base + body.entry.maxLocals + LINK_WORDS;

/** As `BytecodeThread` reserves it. */
export const roomFor = (scope: Scope): number => stackStartOf(scope) + scope.body.entry.maxStack + 1;

const NOTHING_KNOWN: readonly number[] = new Array(MAX_REGISTERS).fill(0);

export const emptyPosition = (scope: Scope, loaded: number): Position => ({
  scope,
  words: new Array(stackStartOf(scope)).fill(undefined),
  loaded,
  leastCounts: NOTHING_KNOWN,
  uncharged: 0,
  room: roomFor(scope),
  restart: undefined,
});

export class Frame {
  constructor(
    private readonly code: FunctionWriter,
    /** Holds the address of the function's frame. */
    readonly address: Local,
    private readonly registers: Registers,
    readonly temporaries: Temporaries,
    private readonly heap: HeapCode,
    public position: Position,
  ) {}

  /** A copy of the position, for one of several ways on. */
  fork(): Position {
    return { ...this.position, words: this.position.words.slice() };
  }

  /** To be called once an instruction has done what cannot be done twice. It must not bail after that. */
  noteEffect(): void {
    this.position.restart = undefined;
  }

  freeTemporaries(): void {
    const { words, restart } = this.position;
    const live: Local[] = [];
    for (const each of restart ? [words, restart.checkpoint.words] : [words]) {
      for (const value of each) if (value !== UPPER && value?.local) live.push(value.local);
    }
    this.temporaries.keepOnly(live);
  }

  constant(constant: number, isHandle = false): Value {
    const value = new Value(this.code, Type.i32, isHandle, undefined);
    value.constant = constant;
    return value;
  }

  wideConstant(constant: bigint): Value {
    const value = new Value(this.code, Type.i64, false, undefined);
    value.wideConstant = constant;
    return value;
  }

  /** Takes the value off WebAssembly's stack. */
  hold(type: Type, isHandle = false): Value {
    return new Value(this.code, type, isHandle, this.temporaries.hold(type));
  }

  /** Moves the value from WebAssembly's stack to the guest's. */
  define(type: Type, isHandle = false): Value {
    const value = this.hold(type, isHandle);
    this.push(value);
    return value;
  }

  push(value: Value): void {
    this.position.words.push(value);
    if (value.width === 2) this.position.words.push(UPPER);
  }

  /** Throws unless the top `count` words are whole values of the current method's operand stack. */
  require(count: number): void {
    const { words, scope } = this.position;
    const first = words.length - count;
    if (first < stackStartOf(scope) || words[first] === UPPER) throw new Unsupported();
  }

  /** Pops a number or a handle. */
  popAny(width = 1): Value {
    const { words } = this.position;
    this.require(width);
    const value = words[words.length - width];
    if (!(value instanceof Value) || value.width !== width) throw new Unsupported();
    for (let word = 0; word < width; word++) words.pop();
    return value;
  }

  /** The interpreter leaves a handle's flag behind if it is popped as a number, so only it can do that. */
  pop(type: Type = Type.i32): Value {
    const value = this.popAny(widthOf(type));
    if (value.isHandle) throw new Unsupported();
    return value;
  }

  load(slot: number, type: Type, isHandle: boolean): Value {
    const { code, position } = this;
    const { scope, words } = position;
    const at = scope.base + slot;
    if (scope.isBorrowed(slot) || scope.isBorrowed(slot + widthOf(type) - 1)) {
      const value = words[at];
      if (!(value instanceof Value) || value.width !== widthOf(type)) throw new Unsupported();
      return value.withFlag(isHandle);
    }
    const register = this.registers.find(scope, slot, type);
    if (register) this.loadRegisters(register.bit);
    else code.get(this.address).access(loadOf(type), 4 * at);
    const value = new Value(code, type, isHandle, register?.local ?? this.temporaries.hold(type));
    value.slot = at;
    value.scope = scope;
    return value;
  }

  /** The register, loaded, with the extent of an object that was read from a local. Most locals have none. */
  extentOf({ scope, slot }: Value, contents: Contents): Register | undefined {
    const register = scope && slot !== undefined ? this.registers.find(scope, slot - scope.base, contents) : undefined;
    if (register) this.loadRegisters(register.bit);
    return register;
  }

  noteLeastCount(index: number, count: number): void {
    const { position } = this;
    if (position.leastCounts[index] !== count) position.leastCounts = position.leastCounts.with(index, count);
  }

  /** After a call, values are better read from the frame again than saved by V8. */
  forgetValues(): void {
    this.position.loaded &= this.registers.extents;
  }

  /** Leaves the flag as it is. */
  assign(slot: number, type: Type, value: Value): void {
    const { code, position } = this;
    const { scope } = position;
    const at = scope.base + slot;
    this.detachFrom(at, value.width);
    position.loaded &= ~this.registers.covering(scope, slot, value.width);
    const register = this.registers.find(scope, slot, type);
    code.get(this.address);
    if (register) {
      value.pushExactly(type).set(register.local);
      position.loaded |= register.bit;
    }
    (register ? new Value(code, type, false, register.local) : value).store(4 * at);
    this.noteEffect();
  }

  store(slot: number, type: Type, value: Value): void {
    const { body, base, caller } = this.position.scope;
    this.assign(slot, type, value);
    for (let word = slot; word < slot + value.width; word++) {
      const isArgument = word < body.entry.argumentWords;
      if (!isArgument && !body.handleSlots.has(word)) continue;
      const flag = value.isHandle ? 1 : isArgument && !caller ? OVERWRITTEN : 0;
      this.code.get(this.address).i32(flag);
      this.code.access(Store.i32, FLAG_DISTANCE + 4 * (base + word));
    }
  }

  loadRegisters(mask: number): void {
    const { all, extents } = this.registers;
    for (let missing = mask & ~this.position.loaded; missing !== 0; missing &= ~this.position.loaded) {
      // Values come first, so that the extents can start from them.
      this.loadRegister(all[31 - Math.clz32(missing & ~extents || missing)]);
    }
  }

  /** Starts the current method's frame. */
  clearLocals(): void {
    const { base, body } = this.position.scope;
    const { argumentWords, maxLocals } = body.entry;
    this.zero(4 * (base + argumentWords), maxLocals - argumentWords);
  }

  /** Ends the current method's frame: no flag may be set above the top of the stack. */
  clearFlags(): void {
    const { base, body } = this.position.scope;
    const { argumentWords, maxLocals } = body.entry;
    const isFlagged = (slot: number) => (slot < argumentWords ? body.stored : body.handleSlots).has(slot);
    for (let slot = 0; slot < maxLocals; slot++) {
      if (!isFlagged(slot)) continue;
      const count = slot + 1 < maxLocals && isFlagged(slot + 1) ? 2 : 1;
      this.zero(FLAG_DISTANCE + 4 * (base + slot), count);
      slot += count - 1;
    }
  }

  /** Starts an inlined method, whose arguments are on the stack. Nothing may bail until its first instruction. */
  enter(scope: Scope): void {
    const { position } = this;
    const { words } = position;
    const { argumentWords, maxLocals } = scope.body.entry;
    position.scope = scope;
    position.loaded &= ~this.registers.covering(scope, 0, maxLocals);
    while (words.length < stackStartOf(scope)) words.push(undefined);
    for (let slot = 0; slot < argumentWords; slot++) {
      const value = words[scope.base + slot];
      if (!(value instanceof Value) || scope.isBorrowed(slot)) continue;
      words.fill(undefined, scope.base + slot, scope.base + slot + value.width);
      this.store(slot, value.type, value);
    }
    this.clearLocals();
  }

  /** Ends an inlined method. */
  leave(caller: Scope, result: Value | undefined): void {
    const { position } = this;
    const { base, body } = position.scope;
    this.clearFlags();
    position.words.length = base;
    position.scope = caller;
    if (result) this.push(result);
    this.detachFrom(base, body.entry.maxLocals);
  }

  /** Gives their own locals to the operands that were read from these words, which are about to change. */
  private detachFrom(first: number, count: number): void {
    const { words, scope } = this.position;
    for (let at = stackStartOf(scope); at < words.length; at++) {
      const value = words[at];
      if (value === UPPER || value?.slot === undefined) continue;
      if (value.slot >= first + count || value.slot + value.width <= first) continue;
      value.pushExactly(value.type);
      words[at] = this.hold(value.type, value.isHandle);
    }
  }

  private loadRegister({ scope, slot, holding, local, count, index, bit }: Register): void {
    const { code, position } = this;
    const source = count && this.registers.find(scope, slot, Type.i32);
    if (source && position.loaded & source.bit) code.get(source.local);
    else code.get(this.address).access(loadOf(local.type), 4 * (scope.base + slot));
    if (count && typeof holding === "string") {
      code.set(local);
      this.heap.extent({ push: () => code.get(local) }, holding);
      code.set(count);
      this.noteLeastCount(index, 0);
    }
    code.set(local);
    position.loaded |= bit;
  }

  private zero(offset: number, count: number): void {
    const { code, address } = this;
    for (let word = 0; word < count; word += 2) {
      const isPair = word + 1 < count;
      code.get(address).integer(isPair ? Type.i64 : Type.i32, 0);
      code.access(isPair ? Store.i64 : Store.i32, offset + 4 * word);
      this.noteEffect();
    }
  }
}
