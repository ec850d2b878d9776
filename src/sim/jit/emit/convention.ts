// How compiled functions are called, by the host and by each other.
//
// A function takes the label of an entry, the fuel, and the address (and decoder mode) to which its caller expects the
// guest to return. The guest's registers are in memory. When a computed jump goes to that address, the function returns
// the fuel that is left. A wrong guess about what is a call thus costs only time.
//
// To stop, a function leaves the number of an exit in memory and returns the fuel with its sign bit set. Each caller's
// next test of the fuel then fails, so all of them return.
//
// The low bits of the fuel measure the room that is left on the host's stack. A call takes its share for a while.
import type { Isa } from "../../../isa/model.ts";
import { FunctionWriter, type Local, type Signature } from "../../../wasm/function.ts";
import { I32, Load, Store, Type } from "../../../wasm/opcodes.ts";
import { State } from "../runtime/memory-map.ts";
import { opsFor } from "./operators.ts";

export const FUEL_SHIFT = 13;
export const STACK_MASK = (1 << FUEL_SHIFT) - 1;
/** The bytes of stack that each of those counts. */
export const STACK_UNIT = 48;
export const STOPPED = 1 << 31;
/** The index of `starter` in the table. `uncompiled` comes before it. */
export const STARTER = 1;

export function signatureFor({ codeMemory, decoderModes }: Isa): Signature {
  const mode = decoderModes.length > 0 ? [Type.i32] : [];
  return { parameters: [Type.i32, Type.i32, opsFor(codeMemory.addressBits).type, ...mode], results: [Type.i32] };
}

/** Ends a function. Only the first to stop says why. */
export function writeStop(code: FunctionWriter, exit: Local, fuel: Local): void {
  code.get(fuel).i32(0).op(I32.geS).if();
  code.i32(0).get(exit).access(Store.i32, State.exit).end();
  code.get(fuel).i32(STOPPED).op(I32.or);
}

/** The function that stands for all code that is not compiled. */
export function uncompiled(signature: Signature): FunctionWriter {
  const code = new FunctionWriter(signature);
  const [label, fuel] = code.parameters;
  writeStop(code, label, fuel);
  return code;
}

/** The host starts all code through this function, since V8 makes the way in quick only for one that is called often. */
export function starter(signature: Signature): FunctionWriter {
  const code = new FunctionWriter(signature);
  for (const parameter of code.parameters) code.get(parameter);
  return code.i32(0).access(Load.i32, State.started).tailCallIndirect();
}
