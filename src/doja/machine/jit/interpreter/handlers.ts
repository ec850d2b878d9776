// The handlers of the WebAssembly interpreter. Those of arithmetic, objects and tables are the compiler's own
// translations, given operands of which nothing is known.
import type { FunctionWriter } from "../../../../wasm/function.ts";
import { I32, Load, Type } from "../../../../wasm/opcodes.ts";
import type { Operation } from "../../../isa/operation.ts";
import { Region } from "../graph/blocks.ts";
import { InFlight } from "../graph/in-flight.ts";
import { type Datum, type Node, plain } from "../graph/nodes.ts";
import { Path } from "../graph/path.ts";
import { StackImage } from "../graph/stack-image.ts";
import { Uses } from "../graph/uses.ts";
import { ARITHMETIC } from "../operations/arithmetic.ts";
import { HEAP } from "../operations/heap.ts";
import type { PathTranslation } from "../operations/site.ts";
import { TABLES } from "../operations/tables.ts";
import { writeBranch, writeCall, writeReturn } from "./control.ts";
import { FRAME_HANDLERS } from "./frame.ts";
import { Record, Register } from "./layout.ts";
import { joinHalves, type Loop } from "./loop.ts";

const TRANSLATIONS: Readonly<{ [mnemonic: string]: PathTranslation | undefined }> = {
  ...ARITHMETIC,
  ...HEAP,
  ...TABLES,
};

/** Undefined for an operation that is left to the host. */
export function handlerOf(loop: Loop, operation: Operation): (() => void) | undefined {
  const { code, result } = loop;
  const { mnemonic, role, ports } = operation;
  const name = mnemonic.replace(/_i$/, "");
  const operand = () => (ports[1] === 0 ? loop.field(Record.immediate) : loop.port(1));
  const goingOn = (write: () => void) => () => {
    write();
    code.br(operation.result === 0 ? loop.ends.next : loop.ends.send);
  };
  const onFrame = FRAME_HANDLERS[mnemonic] ?? FRAME_HANDLERS[name];
  const translation = TRANSLATIONS[name];

  if (role === "jump" || role === "branch") return () => writeBranch(loop, operation);
  if (role === "invoke") return () => writeCall(loop, operation, operand);
  if (role === "return") return () => writeReturn(loop);
  if (role === "forward") return goingOn(() => loop.port(0, 64).set(result));
  if (mnemonic === "imm") return goingOn(() => immediate(loop, operand));
  if (role === "resend") return goingOn(() => resend(loop, operation));
  if (onFrame) return goingOn(() => onFrame(loop, operand));
  return translation && goingOn(() => writeTranslated(loop, operation, translation));
}

function immediate(loop: Loop, operand: () => FunctionWriter): void {
  operand().i32(0);
  joinHalves(loop).set(loop.result);
}

function resend(loop: Loop, { result: width }: Operation): void {
  const { code } = loop;
  loop.bailIf(loop.register(Register.duplicateWidth).i32(width).op(I32.ne));
  loop.setRegister(Register.duplicateWidth, () => loop.field(Record.immediate));
  code
    .i32(0)
    .access(Load.i64, loop.addresses.registers + Register.duplicate)
    .set(loop.result);
}

function writeTranslated(loop: Loop, { ports, result: width }: Operation, translation: PathTranslation): void {
  const { code, out } = loop;
  const region = new Region(0);
  const path = new Path(loop.machine, region.root, 0, InFlight.of([], []), new StackImage(0, 0, 0));
  const operands = ports.map((bits, port): Datum => {
    const write: Node["write"] = () => (bits === 0 ? loop.field(Record.immediate) : loop.port(port, bits));
    return plain(path.compute(bits === 64 ? Type.i64 : Type.i32, [], write));
  });
  const result = translation({ path }, operands);
  if (typeof result === "object" && width !== 0) {
    path.perform([result.value, result.flag], () => {
      out.bits(result.value);
      if (width === 32) {
        out.bits(result.flag);
        joinHalves(loop);
      }
      code.set(loop.result);
    });
  }
  new Uses([region], () => []);
  out.writeAll(region.root, () => loop.ends.bail);
}
