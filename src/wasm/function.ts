// Writes the body of one WebAssembly function. Calls chain, in the order of the operand stack.
import { ByteWriter } from "./byte-writer.ts";
import { type Access, Type } from "./opcodes.ts";

export interface Local {
  readonly index: number;
  readonly type: Type;
}

/** What a branch names: a block, to leave it, or a loop, to start it again. */
export interface Label {
  readonly depth: number;
}

export interface Signature {
  readonly parameters: readonly Type[];
  readonly results: readonly Type[];
}

const NO_RESULT = 0x40;
const BLOCK = 0x02;
const END = 0x0b;

export class FunctionWriter {
  readonly parameters: readonly Local[];
  /** A branch to this label returns. */
  readonly body: Label = { depth: 0 };
  private readonly bytes = new ByteWriter();
  private readonly locals: Type[] = [];
  private depth = 0;
  private enclosures = 0;

  constructor(readonly signature: Signature) {
    this.parameters = signature.parameters.map((type, index) => ({ index, type }));
  }

  /** Declares a local, which starts as zero. */
  local(type: Type): Local {
    return { index: this.parameters.length + this.locals.push(type) - 1, type };
  }

  op(opcode: number): this {
    if (opcode > 0xff) this.bytes.byte(opcode >> 8);
    this.bytes.byte(opcode & 0xff);
    return this;
  }

  get(local: Local): this {
    return this.indexed(0x20, local.index);
  }

  set(local: Local): this {
    return this.indexed(0x21, local.index);
  }

  tee(local: Local): this {
    return this.indexed(0x22, local.index);
  }

  i32(value: number): this {
    this.bytes.byte(0x41).signed(value);
    return this;
  }

  i64(value: bigint | number): this {
    this.bytes.byte(0x42).signedLong(BigInt(value));
    return this;
  }

  integer(type: Type, value: bigint | number): this {
    if (type === Type.i64) return this.i64(value);
    return this.i32(typeof value === "number" ? value : Number(BigInt.asIntN(32, value)));
  }

  /** A load or a store, at the address on the stack plus `offset`. */
  access(opcode: Access, offset = 0): this {
    this.bytes.byte(opcode).byte(0).unsigned(offset);
    return this;
  }

  /** `memory.fill`, which takes an address, a byte and a count from the stack. */
  fillMemory(): this {
    this.bytes.all([0xfc, 0x0b, 0]);
    return this;
  }

  /** `memory.copy`, which takes the addresses of the target and the source, and a count of bytes. They may overlap. */
  copyMemory(): this {
    this.bytes.all([0xfc, 0x0a, 0, 0]);
    return this;
  }

  block(result?: Type): Label {
    return this.open(BLOCK, result);
  }

  /** Opens a block at the very start of the function, around all other blocks. `body` is of no use after that. */
  enclose(): Label {
    return { depth: -this.enclosures++ };
  }

  loop(): Label {
    return this.open(0x03, undefined);
  }

  if(result?: Type): Label {
    return this.open(0x04, result);
  }

  else(): this {
    return this.op(0x05);
  }

  end(): this {
    this.depth--;
    return this.op(END);
  }

  br(label: Label): this {
    return this.indexed(0x0c, this.depth - label.depth);
  }

  brIf(label: Label): this {
    return this.indexed(0x0d, this.depth - label.depth);
  }

  /** The last label is the default, for any index beyond the others. */
  brTable(labels: readonly Label[]): this {
    this.indexed(0x0e, labels.length - 1);
    for (const { depth } of labels) this.bytes.unsigned(this.depth - depth);
    return this;
  }

  /** The imported functions are numbered first. */
  call(functionIndex: number): this {
    return this.indexed(0x10, functionIndex);
  }

  /** Calls the table's function whose index is on top of the stack. It has the module's first signature. */
  callIndirect(): this {
    this.bytes.all([0x11, 0, 0]);
    return this;
  }

  tailCallIndirect(): this {
    this.bytes.all([0x13, 0, 0]);
    return this;
  }

  /** The function's entry for a code section, without the size that precedes it there. */
  finish(): Uint8Array {
    const entry = new ByteWriter().unsigned(this.locals.length);
    for (const type of this.locals) entry.byte(1).byte(type);
    for (let count = 0; count < this.enclosures; count++) entry.byte(BLOCK).byte(NO_RESULT);
    return entry.all(this.bytes.bytes).byte(END).bytes;
  }

  private open(opcode: number, result: Type | undefined): Label {
    this.bytes.byte(opcode).byte(result ?? NO_RESULT);
    return { depth: ++this.depth };
  }

  private indexed(opcode: number, index: number): this {
    this.bytes.byte(opcode).unsigned(index);
    return this;
  }
}
