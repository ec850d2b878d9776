// Library code may name a class or member that is missing. Each such instruction is replaced by code that throws.
import type { Bytecode, Code, MemberRef } from "../classfile/bytecode.ts";
import { CodeBuilder } from "../rewrite/code-builder.ts";
import { loadString } from "../rewrite/conversions.ts";
import { callStatic } from "./initialization/initializers.ts";

/** What to throw: `routine` is the runtime method that makes the error from `message`. */
export interface Failure {
  readonly routine: MemberRef;
  readonly message: string;
}

const throwing = ({ routine, message }: Failure): Bytecode[] => [
  loadString(message),
  callStatic(routine),
  { op: "athrow" },
];

export function failingCode(failure: Failure, argumentWords: number): Code {
  return new CodeBuilder().emit(...throwing(failure)).finish(argumentWords);
}

/** The throwing code goes at the end, under the same handlers, so that every instruction keeps its index. */
export function throwAtUnresolved(code: Code, failures: ReadonlyMap<number, Failure>): Code {
  const instructions = [...code.instructions];
  const lines = [...code.lines];
  const handlers = [...code.handlers];
  for (const [index, failure] of failures) {
    const start = instructions.length;
    instructions[index] = { op: "goto", target: start };
    for (const instruction of throwing(failure)) {
      instructions.push(instruction);
      lines.push(lines[index]);
    }
    for (const handler of code.handlers) {
      if (handler.start <= index && index < handler.end) handlers.push({ ...handler, start, end: instructions.length });
    }
  }
  return { ...code, instructions, lines, handlers };
}
