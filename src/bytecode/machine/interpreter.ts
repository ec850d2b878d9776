// Executes the common bytecodes of one thread. It leaves the rest to `Operations`.
import { Fault, NULL_HANDLE } from "../../java/machine/abi.ts";
import { type Computation, wideResult } from "../../java/machine/arithmetic.ts";
import { HardwareException } from "../../java/machine/faults.ts";
import type { Heap } from "../../java/machine/heap/heap.ts";
import type { ClassTables } from "./core/class-tables.ts";
import { Action, COMPUTE, type DecodedCode } from "./core/decoded-code.ts";
import type { HotSpots } from "./core/hot-spots.ts";
import type { Operations } from "./core/operations.ts";
import type { BytecodeThread } from "./core/thread.ts";

interface InterpreterParts {
  readonly memory: Int32Array;
  /** Where the high word of a long or double lies in an object: 0 or 1. */
  readonly highWord: number;
  /** True if every reference on the stack has its flag, so that a store of any other word needs no write barrier. */
  readonly marksHandles: boolean;
  readonly heap: Heap;
  readonly code: DecodedCode;
  readonly tables: ClassTables;
  readonly operations: Operations;
  readonly hotSpots: HotSpots;
}

export class Interpreter {
  /** The number executed so far. */
  instructions = 0;
  isAtBreakpoint = false;
  /** What has led to the hot place at which the last `execute` stopped, if it did. */
  hotSpot: "call" | "loop" | undefined = undefined;

  constructor(private readonly parts: InterpreterParts) {}

  /** Stops early at the exit, at a hot place, and for the scheduler. An instruction that throws changes nothing. */
  execute(thread: BytecodeThread, steps: number): void {
    const { memory, highWord, marksHandles, heap, code, tables, operations } = this.parts;
    const { actions, firsts, seconds, lengths } = code;
    const { arrivals, hotAfter } = this.parts.hotSpots;
    const lowWord = 1 - highWord;
    let { words, handleFlags: flags } = thread.stack;
    let { address, frame, top } = thread;
    let end = steps;
    let done = 0;
    /** True while the thread, not these variables, holds the registers. */
    let isSaved = false;
    this.hotSpot = undefined;

    try {
      while (done < end) {
        const first = firsts[address];
        let next = address + lengths[address];
        let at = 0;

        // biome-ignore format: one line for each operation
        switch (actions[address]) {
          case Action.nop: break;
          case Action.push: words[top++] = first; break;
          case Action.push2: words[top++] = first; words[top++] = seconds[address]; break;
          case Action.ldc_string: flags[top] = 1; words[top++] = first; break;

          case Action.load: words[top++] = words[frame + first]; break;
          case Action.load2: at = frame + first; words[top++] = words[at]; words[top++] = words[at + 1]; break;
          case Action.aload: flags[top] = 1; words[top++] = words[frame + first]; break;
          case Action.store: at = frame + first; flags[at] = 0; words[at] = words[--top]; break;
          case Action.store2:
            at = frame + first;
            flags[at] = flags[at + 1] = 0;
            words[at + 1] = words[--top];
            words[at] = words[--top];
            break;
          case Action.astore: at = frame + first; words[at] = words[--top]; flags[at] = flags[top]; flags[top] = 0; break;
          case Action.iinc: words[frame + first] += seconds[address]; break;

          case Action.arrayLoad:
            at = heap.element(words[top - 2], words[top - 1], 1);
            flags[--top - 1] = 0;
            words[top - 1] = memory[at];
            break;
          case Action.aaload: at = heap.element(words[top - 2], words[top - 1], 1); words[--top - 1] = memory[at]; break;
          case Action.arrayLoad2:
            at = heap.element(words[top - 2], words[top - 1], 2);
            flags[top - 2] = 0;
            words[top - 2] = memory[at + lowWord];
            words[top - 1] = memory[at + highWord];
            break;
          case Action.arrayStore:
            memory[heap.element(words[top - 3], words[top - 2], 1)] = words[top - 1];
            top -= 3; flags[top] = 0;
            break;
          case Action.castore:
            memory[heap.element(words[top - 3], words[top - 2], 1)] = words[top - 1] & 0xffff;
            top -= 3; flags[top] = 0;
            break;
          case Action.sastore:
            memory[heap.element(words[top - 3], words[top - 2], 1)] = (words[top - 1] << 16) >> 16;
            top -= 3; flags[top] = 0;
            break;
          case Action.bastore:
            at = heap.element(words[top - 3], words[top - 2], 1);
            memory[at] = words[top - 1] >>> 1 === 0 ? words[top - 1] : this.narrow(words[top - 3], words[top - 1]);
            top -= 3; flags[top] = 0;
            break;
          case Action.aastore:
            at = heap.elementToWrite(words[top - 3], words[top - 2], 1);
            this.checkStore(words[top - 3], words[top - 1]);
            memory[at] = words[top - 1];
            top -= 3; flags[top] = flags[top + 2] = 0;
            break;
          case Action.arrayStore2:
            at = heap.element(words[top - 4], words[top - 3], 2);
            memory[at + lowWord] = words[top - 2];
            memory[at + highWord] = words[top - 1];
            top -= 4; flags[top] = 0;
            break;
          case Action.arraylength: words[top - 1] = heap.sizeOf(words[top - 1]); flags[top - 1] = 0; break;

          case Action.pop: flags[--top] = 0; break;
          case Action.pop2: flags[--top] = 0; flags[--top] = 0; break;
          case Action.dup: words[top] = words[top - 1]; flags[top] = flags[top - 1]; top++; break;
          case Action.dup2:
            for (at = top + 2; top < at; top++) { words[top] = words[top - 2]; flags[top] = flags[top - 2]; }
            break;

          case Action.iadd: top--; words[top - 1] += words[top]; break;
          case Action.isub: top--; words[top - 1] -= words[top]; break;
          case Action.imul: top--; words[top - 1] = Math.imul(words[top - 1], words[top]); break;
          case Action.iand: top--; words[top - 1] &= words[top]; break;
          case Action.ior: top--; words[top - 1] |= words[top]; break;
          case Action.ixor: top--; words[top - 1] ^= words[top]; break;
          case Action.ishl: top--; words[top - 1] <<= words[top]; break;
          case Action.ishr: top--; words[top - 1] >>= words[top]; break;
          case Action.iushr: top--; words[top - 1] >>>= words[top]; break;
          case Action.compute: top = compute(COMPUTE[first] as Computation, seconds[address], words, top); break;

          case Action.ifeq: if (words[--top] === 0) next = first; break;
          case Action.ifne: if (words[--top] !== 0) next = first; break;
          case Action.iflt: if (words[--top] < 0) next = first; break;
          case Action.ifge: if (words[--top] >= 0) next = first; break;
          case Action.ifgt: if (words[--top] > 0) next = first; break;
          case Action.ifle: if (words[--top] <= 0) next = first; break;
          case Action.if_icmpeq: top -= 2; if (words[top] === words[top + 1]) next = first; break;
          case Action.if_icmpne: top -= 2; if (words[top] !== words[top + 1]) next = first; break;
          case Action.if_icmplt: top -= 2; if (words[top] < words[top + 1]) next = first; break;
          case Action.if_icmpge: top -= 2; if (words[top] >= words[top + 1]) next = first; break;
          case Action.if_icmpgt: top -= 2; if (words[top] > words[top + 1]) next = first; break;
          case Action.if_icmple: top -= 2; if (words[top] <= words[top + 1]) next = first; break;
          case Action.ifnull: flags[--top] = 0; if (words[top] === NULL_HANDLE) next = first; break;
          case Action.ifnonnull: flags[--top] = 0; if (words[top] !== NULL_HANDLE) next = first; break;
          case Action.if_acmpeq: flags[--top] = 0; flags[--top] = 0; if (words[top] === words[top + 1]) next = first; break;
          case Action.if_acmpne: flags[--top] = 0; flags[--top] = 0; if (words[top] !== words[top + 1]) next = first; break;
          case Action.goto: next = first; break;
          case Action.switch: next = code.switchTarget(first, words[--top]); break;

          case Action.getstatic: words[top++] = memory[first]; break;
          case Action.getstatica: flags[top] = 1; words[top++] = memory[first]; break;
          case Action.getstatic2: words[top++] = memory[first + lowWord]; words[top++] = memory[first + highWord]; break;
          case Action.putstatic: memory[first] = words[--top]; flags[top] = 0; break;
          case Action.putstatic2: memory[first + highWord] = words[--top]; memory[first + lowWord] = words[--top]; break;
          case Action.getfield: words[top - 1] = memory[heap.field(words[top - 1], first, 1)]; flags[top - 1] = 0; break;
          case Action.getfielda: words[top - 1] = memory[heap.field(words[top - 1], first, 1)]; break;
          case Action.getfield2:
            at = heap.field(words[top - 1], first, 2);
            flags[top - 1] = 0;
            words[top - 1] = memory[at + lowWord];
            words[top++] = memory[at + highWord];
            break;
          case Action.putfield:
            if (words[top - 1] === 0 || (marksHandles && flags[top - 1] === 0)) at = heap.field(words[top - 2], first, 1);
            else at = heap.fieldToWrite(words[top - 2], first, 1);
            memory[at] = words[top - 1];
            flags[--top] = 0; flags[--top] = 0;
            break;
          case Action.putfield2:
            at = heap.field(words[top - 3], first, 2);
            memory[at + lowWord] = words[top - 2];
            memory[at + highWord] = words[top - 1];
            top -= 3; flags[top] = 0;
            break;

          case Action.checkcast: this.checkCast(words[top - 1], first); break;
          case Action.instanceof:
            at = words[top - 1];
            words[top - 1] = at !== NULL_HANDLE && tables.isSubtype(heap.classOf(at), first) ? 1 : 0;
            flags[top - 1] = 0;
            break;

          // These act on the thread itself.
          default: {
            thread.address = address;
            thread.top = top;
            isSaved = true;
            switch (actions[address]) {
              case Action.invokespecial: case Action.invokestatic: case Action.invokevirtual: case Action.invokeinterface:
                if (this.call(thread, next, this.instructions + done)) { this.hotSpot = "call"; end = 0; }
                break;
              case Action.return: thread.leave(); break;
              case Action.return1: at = flags[top - 1]; thread.leave(); thread.push(words[top - 1], at); break;
              case Action.return2: thread.leave(); thread.push(words[top - 2]); thread.push(words[top - 1]); break;
              case Action.other:
                if (operations.perform(thread, code.instructions[first], this.instructions + done)) end = 0;
                break;
              case Action.breakpoint: this.isAtBreakpoint = true; end = 0; done--; break;
              case Action.halt: operations.halt(); end = 0; done--; break;
              default: code.decode(address, thread.method); done--;
            }
            ({ words, handleFlags: flags } = thread.stack);
            ({ address, frame, top } = thread);
            isSaved = false;
            done++;
            continue;
          }
        }
        if (next <= address && ++arrivals[next] >= hotAfter) {
          this.hotSpot = "loop";
          end = 0;
        }
        address = next;
        done++;
      }
    } finally {
      if (!isSaved) {
        thread.address = address;
        thread.top = top;
      }
      this.instructions += done;
    }
  }

  /** Makes the call at the thread's address. True if it has led to a hot method. */
  private call(thread: BytecodeThread, returnAddress: number, instructions: number): boolean {
    const { heap, code, tables, operations, hotSpots } = this.parts;
    const { address, top } = thread;
    const { words } = thread.stack;
    const action = code.actions[address];
    let method = code.firsts[address];
    if (action === Action.invokespecial) {
      heap.checkHandle(words[top - code.seconds[address]]);
    } else if (action !== Action.invokestatic) {
      const classIndex = heap.classOf(words[top - code.firsts[address]]);
      method = code.methodFor(address, classIndex, tables);
      hotSpots.noteReceiver(address, classIndex);
    }
    hotSpots.calls[address]++;
    if (!operations.call(thread, method, returnAddress, instructions)) return false;
    return ++hotSpots.arrivals[thread.address] >= hotSpots.hotAfter;
  }

  private narrow(array: number, value: number): number {
    const { heap, tables } = this.parts;
    return tables.primitiveElement(heap.classOf(array)) === "Z" ? value & 1 : (value << 24) >> 24;
  }

  private checkStore(array: number, element: number): void {
    const { heap, tables } = this.parts;
    if (element === NULL_HANDLE || tables.canStore(heap.classOf(element), heap.classOf(array))) return;
    throw new HardwareException(Fault.arrayStore, heap.classOf(element));
  }

  private checkCast(object: number, classIndex: number): void {
    const { heap, tables } = this.parts;
    if (object === NULL_HANDLE || tables.isSubtype(heap.classOf(object), classIndex)) return;
    throw new HardwareException(Fault.classCast, heap.classOf(object), classIndex);
  }
}

/** `effect` is `pops << 2 | pushes`, in words. Gives the new top of the stack. */
function compute(computation: Computation, effect: number, words: Int32Array, top: number): number {
  const pops = effect >> 2;
  const left = top - pops;
  // A computation ignores the halves and the operand that it does not have.
  const right = pops === 4 ? top - 2 : top - 1;
  words[left] = computation(words[left], words[pops === 1 ? left : left + 1], words[right], words[top - 1]);
  if ((effect & 3) === 1) return left + 1;
  words[left + 1] = wideResult[0];
  return left + 2;
}
