// Compiles the bytecodes and services that work on objects, arrays and static fields.
import { WIDE_ARRAY_BIT } from "../../../java/machine/abi.ts";
import { swapHalves } from "../../../wasm/idioms.ts";
import { I32, Load, Op, Store, Type } from "../../../wasm/opcodes.ts";
import { NO_CLASS, OBJECT_CLASS, PRIMITIVE_TYPES } from "../../model/bytecode-program.ts";
import type { Context, Emitter } from "./context.ts";
import { MAX_OPERANDS, Service, State } from "./conventions.ts";
import { locateElement, locateField, readSize } from "./locate.ts";
import { ask, classOf } from "./type-tests.ts";
import { widthOf } from "./types.ts";
import { Unsupported, type Value } from "./values.ts";

/** Pushes the value at the address on WebAssembly's stack. */
function read({ code, frame, machine }: Context, type: Type, isHandle = false, highWord = machine.highWord): void {
  code.access(type === Type.i64 ? Load.i64 : Load.i32);
  if (type === Type.i64 && highWord === 0) swapHalves(code);
  frame.define(type, isHandle);
}

/** Stores the value at the address on WebAssembly's stack. */
function write({ code, frame, machine }: Context, value: Value, highWord = machine.highWord): void {
  if (value.width === 2 && highWord === 0) swapHalves(value.push());
  else value.push();
  code.access(value.width === 2 ? Store.i64 : Store.i32);
  frame.noteEffect();
}

/** A result is marked as a handle only if the object was, since the interpreter just leaves that flag. */
const getField =
  (type: Type, keepsFlag = false): Emitter =>
  (context, { operands }) => {
    const object = context.frame.popAny();
    locateField(context, object, operands[0], widthOf(type));
    read(context, type, keepsFlag && object.isHandle);
  };

const putField =
  (width: number): Emitter =>
  (context, { operands }) => {
    const { code, frame, heap, machine } = context;
    const [value, object] = [frame.popAny(width), frame.popAny()];
    locateField(context, object, operands[0], width);
    if (width === 1 && value.constant !== 0 && (value.isHandle || !machine.marksHandles)) {
      const address = frame.hold(Type.i32);
      value.push().if();
      address.push();
      heap.noteCheckedWrite(object).op(Op.drop);
      code.end();
      address.push();
    }
    write(context, value);
  };

const getStatic =
  (type: Type, isHandle = false): Emitter =>
  (context, _, address) => {
    context.code.i32(4 * context.machine.code.firsts[address]);
    read(context, type, isHandle);
  };

const putStatic =
  (width: number): Emitter =>
  (context, _, address) => {
    const value = context.frame.popAny(width);
    context.code.i32(4 * context.machine.code.firsts[address]);
    write(context, value);
  };

const getElement =
  (type: Type, keepsFlag = false): Emitter =>
  (context) => {
    const { frame } = context;
    const [index, array] = [frame.pop(), frame.popAny()];
    locateElement(context, array, index, widthOf(type));
    read(context, type, keepsFlag && array.isHandle);
  };

/** `narrow` pushes the value as the array is to hold it. */
const putElement =
  (type: Type, narrow?: (value: Value, array: Value, context: Context) => void): Emitter =>
  (context) => {
    const { frame } = context;
    const [value, index, array] = [frame.pop(type), frame.pop(), frame.popAny()];
    narrow?.(value, array, context);
    const stored = narrow ? frame.hold(type) : value;
    locateElement(context, array, index, widthOf(type));
    write(context, stored);
  };

/** An array of booleans keeps only the lowest bit, so any value but 0 and 1 needs an array of bytes. */
function narrowByte(value: Value, array: Value, context: Context): void {
  const { machine } = context;
  const bytes = machine.program.firstArray + PRIMITIVE_TYPES.indexOf("B");
  const isKnown = bytes < machine.program.classes.length && machine.tables.primitiveElement(bytes) === "B";
  if (value.constant !== 0 && value.constant !== 1) {
    const arrayClass = classOf(context, array, false);
    context.bailIf(() => {
      arrayClass.push().i32(isKnown ? bytes : -1);
      context.code.op(I32.ne);
      value.push().i32(1).op(I32.gtU).op(I32.and);
    });
  }
  value.push().op(I32.extend8);
}

const putReference =
  (isChecked: boolean): Emitter =>
  (context) => {
    const { code, frame, heap } = context;
    const [value, index, array] = [frame.popAny(), frame.pop(), frame.popAny()];
    if (isChecked && value.constant !== 0) {
      value.push().if();
      ask(context, Service.canStore, classOf(context, value), classOf(context, array, false));
      context.bailIf(() => code.op(I32.eqz));
      code.end();
    }
    locateElement(context, array, index, 1);
    heap.noteCheckedWrite(array);
    write(context, value);
  };

/** Pushes whether an object, which is not null, is of a class. */
function testClass(context: Context, object: Value, parent: number, isChecked: boolean): void {
  const { code, frame } = context;
  const child = classOf(context, object, isChecked);
  child.push().i32(parent).op(I32.eq).if(Type.i32);
  code.i32(1).else();
  ask(context, Service.isSubtype, child, frame.constant(parent));
  code.end();
}

const checkcast: Emitter = (context, { operands }) => {
  const { code, frame } = context;
  const object = frame.popAny();
  object.push().if();
  testClass(context, object, operands[0], operands[0] === OBJECT_CLASS);
  context.bailIf(() => code.op(I32.eqz));
  code.end();
  frame.push(object);
};

const isInstance: Emitter = (context, { operands }) => {
  const { code, frame } = context;
  const object = frame.popAny();
  object.push().if(Type.i32);
  testClass(context, object, operands[0], true);
  code.else().i32(0).end();
  frame.define(Type.i32);
};

function allocate({ frame, heap }: Context, taggedClass: Value, size: Value): void {
  heap.allocate(taggedClass, size);
  const { constant } = taggedClass;
  frame.define(Type.i32, true).classIndex = constant === undefined ? undefined : constant & NO_CLASS;
  frame.noteEffect();
}

function checkClass({ machine }: Context, taggedClass: number): number {
  if ((taggedClass & ~WIDE_ARRAY_BIT) >= machine.program.classes.length) throw new Unsupported();
  return taggedClass;
}

function allocateArray(context: Context, classIndex: number): void {
  const { frame, machine } = context;
  allocate(context, frame.constant(machine.tables.tagged(checkClass(context, classIndex))), frame.popAny());
}

const sizeOf: Emitter = (context) => {
  readSize(context, context.frame.popAny());
  context.frame.define(Type.i32);
};

function takeResult({ code, frame, machine }: Context, isHandle = false): void {
  code.i32(0).access(Load.i32, machine.state + State.result);
  frame.define(Type.i32, isHandle);
}

/** Pops `count` words, and gives them in the order in which they were pushed. */
const popWords = ({ frame }: Context, count: number): Value[] =>
  Array.from({ length: count }, () => frame.popAny()).reverse();

/** By family. */
export const OBJECTS: Readonly<Record<string, Emitter>> = {
  getfield: getField(Type.i32),
  getfielda: getField(Type.i32, true),
  getfield2: getField(Type.i64),
  putfield: putField(1),
  putfield2: putField(2),
  getstatic: getStatic(Type.i32),
  getstatica: getStatic(Type.i32, true),
  getstatic2: getStatic(Type.i64),
  putstatic: putStatic(1),
  putstatic2: putStatic(2),
  ...Object.fromEntries([..."ifbcs"].map((prefix) => [`${prefix}aload`, getElement(Type.i32)])),
  laload: getElement(Type.i64),
  daload: getElement(Type.i64),
  aaload: getElement(Type.i32, true),
  iastore: putElement(Type.i32),
  fastore: putElement(Type.i32),
  lastore: putElement(Type.i64),
  dastore: putElement(Type.i64),
  bastore: putElement(Type.i32, narrowByte),
  castore: putElement(Type.i32, (value) => value.push().i32(0xffff).op(I32.and)),
  sastore: putElement(Type.i32, (value) => value.push().op(I32.extend16)),
  aastore: putReference(true),
  arraylength: sizeOf,
  checkcast,
  instanceof: isInstance,
  new: (context, { operands: [classIndex] }) => {
    const { frame, machine } = context;
    const { size } = machine.tables.entry(checkClass(context, classIndex));
    allocate(context, frame.constant(classIndex), frame.constant(size));
  },
  newarray: (context, { operands }) => allocateArray(context, context.machine.program.firstArray + operands[0]),
  anewarray: (context, { operands }) => allocateArray(context, operands[0]),
  multianewarray: (context, { operands: [classIndex, dimensions] }) => {
    const { frame } = context;
    if (2 + dimensions > MAX_OPERANDS) throw new Unsupported();
    const sizes = popWords(context, dimensions);
    context.perform(Service.multianewarray, frame.constant(classIndex), frame.constant(dimensions), ...sizes);
    takeResult(context, true);
  },
  monitorenter: ({ frame, heap }) => {
    heap.enterMonitor(frame.popAny());
    frame.noteEffect();
  },
  monitorexit: ({ frame, heap }) => {
    heap.exitMonitor(frame.popAny());
    frame.noteEffect();
  },
  write_address: (context) => context.perform(Service.writeRegister, ...popWords(context, 2)),
  read_address: (context) => {
    context.perform(Service.readRegister, context.frame.popAny());
    takeResult(context);
  },
};

/** The services keep a long with its high word first, whatever the image does. */
const HIGH_FIRST = 0;

const getAt =
  (type: Type, isHandle = false): Emitter =>
  (context) => {
    const [object, offset] = popWords(context, 2);
    context.heap.field(object, offset, widthOf(type), "read");
    read(context, type, isHandle, HIGH_FIRST);
  };

const putAt =
  (width: number): Emitter =>
  (context) => {
    const value = context.frame.popAny(width);
    const [object, offset] = popWords(context, 2);
    context.heap.field(object, offset, width, "write");
    write(context, value, HIGH_FIRST);
  };

const scheduling =
  (isHandle: boolean): Emitter =>
  (context) => {
    const number = context.frame.popAny(2);
    context.perform(Service.schedule, ...popWords(context, 2), number);
    takeResult(context, isHandle);
  };

/** By the name of the service. Those that block a thread or walk its stack are missing. */
export const OBJECT_SERVICES: Readonly<Record<string, Emitter | undefined>> = {
  classIndexOf: (context) => context.frame.push(classOf(context, context.frame.popAny())),
  isSubtype: (context) => {
    const [child, parent] = popWords(context, 2);
    for (const index of [child, parent]) context.bailIf(() => index.push().i32(NO_CLASS).op(I32.gtU));
    ask(context, Service.isSubtype, child, parent);
    context.frame.define(Type.i32);
  },
  sizeOf,
  allocate: (context) => {
    const [taggedClass, size] = popWords(context, 2);
    allocate(context, taggedClass, size);
  },
  copyWords: (context) => {
    const [source, from, target, to, count] = popWords(context, 5);
    context.heap.copy(source, from, target, to, count);
    context.frame.noteEffect();
  },
  storeReference: putReference(false),
  getWord: getAt(Type.i32),
  getLong: getAt(Type.i64),
  getReference: getAt(Type.i32, true),
  putWord: putAt(1),
  putLong: putAt(2),
  putReference: putAt(1),
  schedule: scheduling(false),
  scheduleForObject: scheduling(true),
};
