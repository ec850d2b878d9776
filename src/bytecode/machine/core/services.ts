// The `service` opcode: what our runtime library asks of the machine.
import { argumentWords, parseSignature } from "../../../java/classfile/descriptor.ts";
import { MachineFault } from "../../../java/machine/faults.ts";
import type { Platform } from "../../../java/machine/simulator/platform.ts";
import { type BytecodeProgram, PRIMITIVE_TYPES } from "../../model/bytecode-program.ts";
import { SERVICES } from "../../model/services.ts";
import type { ClassTables } from "./class-tables.ts";
import type { BytecodeThread } from "./thread.ts";

interface Parts {
  readonly platform: Platform<BytecodeThread>;
  readonly tables: ClassTables;
  readonly program: BytecodeProgram;
}

const SIGNATURES = SERVICES.map(([name, descriptor]) => {
  return { name, words: argumentWords(descriptor, true), result: parseSignature(descriptor).result };
});

export function performService(number: number, thread: BytecodeThread, parts: Parts): void {
  if (number >= SIGNATURES.length) throw new MachineFault(`there is no service ${number}`);
  const { name, words, result } = SIGNATURES[number];
  const value = serve(name, thread.top - words, thread, parts);
  thread.drop(words);
  if (result === "J") {
    thread.push(parts.platform.words[value + 1]);
    thread.push(parts.platform.words[value]);
  } else if (result !== "V") {
    thread.push(value, Number(result.length > 1));
  }
}

/** The arguments start at `first` on the stack. For a long, the result is its index in memory, high word first. */
function serve(name: (typeof SERVICES)[number][0], first: number, thread: BytecodeThread, parts: Parts): number {
  const { heap, scheduler, words } = parts.platform;
  const stack = thread.stack.words;
  const [a, b, c, d] = [stack[first], stack[first + 1], stack[first + 2], stack[first + 3]];
  switch (name) {
    case "classIndexOf":
      return heap.classOf(a);
    case "isSubtype":
      return Number(parts.tables.isSubtype(a, b));
    case "sizeOf":
      return heap.sizeOf(a);
    case "allocate":
      return heap.allocate(a, b);
    case "getWord":
    case "getReference":
      return words[heap.field(a, b, 1)];
    case "getLong":
      return heap.field(a, b, 2);
    case "schedule":
    case "scheduleForObject":
      return scheduler.invoke(a, b, c, d);
    case "returnAddresses": {
      const addresses = thread.returnAddresses(a);
      const array = heap.allocate(parts.program.firstArray + PRIMITIVE_TYPES.indexOf("I"), addresses.length);
      if (addresses.length > 0) words.set(addresses, heap.element(array, 0, 1));
      return array;
    }
    case "copyWords":
      heap.prepareCopy(a, b);
      heap.copy(c, d, stack[first + 4]);
      break;
    case "storeReference":
      words[heap.elementToWrite(a, b, 1)] = c;
      break;
    case "putWord":
    case "putReference":
      words[heap.fieldToWrite(a, b, 1)] = c;
      break;
    case "putLong":
      words.set([d, c], heap.fieldToWrite(a, b, 2));
      break;
    case "block":
      scheduler.invokeBlocking(a, b, c, d);
      break;
  }
  return 0;
}
