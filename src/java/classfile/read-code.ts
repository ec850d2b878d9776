// Decodes a Code attribute, turning byte offsets into instruction indices.
import { ByteCursor, FormatError } from "./byte-cursor.ts";
import type { Bytecode, Code, Handler, LocalVariable } from "./bytecode.ts";
import type { ConstantPool } from "./constant-pool.ts";
import { fallsThrough, mapTargets, targetsOf } from "./control-flow.ts";
import { isWide, wordsOf } from "./descriptor.ts";
import { readInstruction } from "./read-instruction.ts";

const MAX_CODE_LENGTH = 65535;

/** For each byte offset, the end included: the index of the instruction that starts there, or -1. */
type IndexMap = number[];

export function readCode(attribute: ByteCursor, pool: ConstantPool, argumentWords: number): Code {
  attribute.u16(); // The depth of the stack follows from the code.
  const maxLocals = attribute.u16();
  const byteLength = attribute.u32();
  if (maxLocals < argumentWords)
    throw new FormatError(`${maxLocals} locals cannot hold ${argumentWords} argument words`);
  if (byteLength === 0 || byteLength > MAX_CODE_LENGTH) {
    throw new FormatError(`the code has ${byteLength} bytes (1 to ${MAX_CODE_LENGTH} are allowed)`);
  }

  const code = new ByteCursor(attribute.take(byteLength), "the last instruction");
  const indices: IndexMap = new Array<number>(byteLength + 1).fill(-1);
  const instructions: Bytecode[] = [];
  while (code.remaining > 0) {
    indices[code.offset] = instructions.length;
    instructions.push(checkLocal(readInstruction(code, pool), maxLocals));
  }
  indices[byteLength] = instructions.length;

  const toIndex = (offset: number) => instructionAt(indices, offset);
  for (let at = 0; at < instructions.length; at++) instructions[at] = mapTargets(instructions[at], toIndex);
  const handlers = attribute.list(() => readHandler(attribute, pool, indices));
  closeEnd(instructions, handlers);

  const lines = new Array<number>(instructions.length).fill(-1);
  let variables: LocalVariable[] = [];
  for (let count = attribute.u16(); count > 0; count--) {
    const name = pool.text(attribute.u16());
    const length = attribute.u32();
    const table = () => new ByteCursor(attribute.take(length), `the ${name} attribute`);
    if (name === "LineNumberTable") readLines(table(), indices, lines);
    else if (name !== "LocalVariableTable") attribute.advance(length);
    else variables = variables.concat(readVariables(table(), pool, indices, maxLocals));
  }
  for (let index = 0; index < lines.length; index++) {
    if (lines[index] < 0) lines[index] = index > 0 ? lines[index - 1] : 0;
  }
  return { instructions, lines, handlers, maxLocals, variables, byteLength };
}

function instructionAt(indices: IndexMap, offset: number): number {
  if (offset >= 0 && offset < indices.length - 1 && indices[offset] >= 0) return indices[offset];
  throw new FormatError(`a branch or handler names offset ${offset}, where no instruction starts`);
}

function checkLocal(instruction: Bytecode, maxLocals: number): Bytecode {
  const { op } = instruction;
  if (op === "load" || op === "store" || op === "iinc" || op === "ret") {
    const last = instruction.local + ((op === "load" || op === "store") && isWide(instruction.kind) ? 1 : 0);
    if (last >= maxLocals) throw new FormatError(`local ${last} is used, but the method has only ${maxLocals}`);
  }
  return instruction;
}

function readHandler(table: ByteCursor, pool: ConstantPool, indices: IndexMap): Handler {
  const start = instructionAt(indices, table.u16());
  const endOffset = table.u16();
  const end = endOffset === indices.length - 1 ? indices[endOffset] : instructionAt(indices, endOffset);
  const target = instructionAt(indices, table.u16());
  const type = table.u16();
  if (start >= end) throw new FormatError("an exception handler covers no code");
  return type === 0 ? { start, end, target } : { start, end, target, className: pool.plainClassName(type) };
}

/**
 * Makes sure that the last instruction does not fall through. Old compilers may end a method with dead code that
 * does, or with a `jsr` that never returns; those get an `athrow` that nothing reaches.
 */
function closeEnd(instructions: Bytecode[], handlers: readonly Handler[]): void {
  const last = instructions.length - 1;
  if (!fallsThrough(instructions[last])) return;
  if (instructions[last].op !== "jsr") {
    const reached = new Set([0, ...handlers.map((handler) => handler.target)]);
    for (const index of reached) {
      if (index === last) throw new FormatError("execution runs off the end of the code");
      for (const target of targetsOf(instructions[index])) reached.add(target);
      if (fallsThrough(instructions[index])) reached.add(index + 1);
    }
  }
  instructions.push({ op: "athrow" });
}

// Tools that rewrite bytecode leave stale debug entries behind. Those are dropped, as they change no behaviour.

function readLines(table: ByteCursor, indices: IndexMap, lines: number[]): void {
  for (let count = table.u16(); count > 0; count--) {
    const index = indices[table.u16()];
    const line = table.u16();
    if (index >= 0 && index < lines.length) lines[index] = line;
  }
}

function readVariables(table: ByteCursor, pool: ConstantPool, indices: IndexMap, maxLocals: number): LocalVariable[] {
  const variables = table.list(() => {
    const offset = table.u16();
    return {
      start: indices[offset],
      end: indices[offset + table.u16()],
      name: pool.text(table.u16()),
      descriptor: pool.checkedText(table.u16(), "field descriptor"),
      local: table.u16(),
    };
  });
  return variables.filter(
    ({ start, end, local, descriptor }) => start >= 0 && end > start && local + wordsOf(descriptor) <= maxLocals,
  );
}
