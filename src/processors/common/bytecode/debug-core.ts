// The frames, registers and operand stack of the bytecode processors.

import type { BytecodeThread } from "../../../bytecode/machine/core/thread.ts";
import { BytecodeMachine, type BytecodeOptions } from "../../../bytecode/machine/machine.ts";
import type { BytecodeProgram } from "../../../bytecode/model/bytecode-program.ts";
import { formatInstruction, instructionsOf } from "../../../bytecode/model/instructions.ts";
import { BadInstruction } from "../../../bytecode/model/operands.ts";
import type { DebuggeeFactory, GuestEnvironment, Variable } from "../../../debug/debuggee.ts";
import { bitsValue } from "../../../debug/values.ts";
import { NULL_HANDLE } from "../../../java/machine/abi.ts";
import { hex } from "../../../support/bytes.ts";
import type { Activation, JavaCore } from "../java/debug/core.ts";
import { startJava } from "../java/debug/debuggee.ts";
import { stackWord } from "../java/debug/stack-word.ts";

export const startBytecode = (
  program: BytecodeProgram,
  optionsFor: (environment: GuestEnvironment) => BytecodeOptions,
): DebuggeeFactory =>
  startJava((environment) => new BytecodeCore(new BytecodeMachine(program, optionsFor(environment)), program));

class BytecodeCore implements JavaCore<BytecodeThread> {
  readonly isHighFirst: JavaCore<BytecodeThread>["isHighFirst"];

  constructor(
    readonly machine: BytecodeMachine,
    private readonly program: BytecodeProgram,
  ) {
    this.isHighFirst = { inFrames: false, inObjects: program.runtimeVersion !== undefined };
  }

  *activations(thread: BytecodeThread): Iterable<Activation> {
    yield { address: thread.address, base: thread.frame, hasFrame: true };
    for (const [base, address] of thread.callers()) yield { address, base, hasFrame: true };
  }

  bodyOf(start: number): number {
    return start;
  }

  writeMemory(address: number, word: number): void {
    const { memory, heap } = this.machine.processor.platform;
    memory.write(address, word);
    heap.notePhysicalWrite(address);
    this.machine.processor.tiers.notePhysicalWrite(address);
  }

  /** The machine does not check its pointers, so the user may change only the frame's slots. */
  registers(thread: BytecodeThread): Variable[] {
    const { address: pc, frame: fp, top: sp } = thread;
    const pointers = Object.entries({ pc, fp, sp }).map(([name, value]) => {
      return { name, value: bitsValue(BigInt(value), 32, `$${name}`) };
    });
    const slots = thread.frameContents().locals.map((_, index) => {
      return { name: `local${index}`, value: stackWord(thread.stack, fp + index) };
    });
    return [...pointers, ...slots];
  }

  pending(thread: BytecodeThread): Variable[] {
    return Array.from({ length: thread.stackDepth }, (_, depth) => {
      const at = thread.top - 1 - depth;
      const word = thread.stack.words[at];
      // The engines need not agree on whether null is marked.
      const text = `${thread.stack.handleFlags[at] && word !== NULL_HANDLE ? "#" : ""}${word}`;
      return { name: depth === 0 ? "top" : `top-${depth}`, value: { text } };
    });
  }

  instructionAt(address: bigint) {
    const { code, methods } = this.program;
    const method = methods.find(
      ({ codeOffset, codeLength }) => address >= codeOffset && address < codeOffset + codeLength,
    );
    try {
      for (const [start, instruction] of method ? instructionsOf(code, method) : []) {
        if (start !== Number(address)) continue;
        const text = formatInstruction(instruction, (target) => hex(target, 6));
        return { text, next: address + BigInt(instruction.length) };
      }
    } catch (error) {
      if (!(error instanceof BadInstruction)) throw error;
    }
    return undefined;
  }
}
