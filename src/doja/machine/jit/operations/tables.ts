// The look-ups of ../../state/tables.ts. The image's tables have been checked, and do not change.
import type { FunctionWriter } from "../../../../wasm/function.ts";
import { swapHalves } from "../../../../wasm/idioms.ts";
import { I32, Load, Type } from "../../../../wasm/opcodes.ts";
import { ENTRY_BYTES, type SectionName } from "../../../nax/format.ts";
import { ClassWord } from "../../state/tables.ts";
import type { CallKind } from "../callees.ts";
import { State } from "../convention.ts";
import { constant, lazy, type Node, type Output, plain } from "../graph/nodes.ts";
import type { Path } from "../graph/path.ts";
import { callService } from "./host.ts";
import type { PathTranslation, PathTranslations } from "./site.ts";

/** Bails unless the index on the stack, which stays there, is one of the section's. */
function checkIndex(out: Output, section: SectionName): FunctionWriter {
  const index = out.temporaries.hold(Type.i32);
  out.bailIf(() => out.code.get(index).i32(out.machine.layout.sections[section].entries).op(I32.geU));
  return out.code.get(index);
}

/** Replaces the index on the stack by a word of that entry. */
function lookUp({ code, machine }: Output, section: SectionName, word = 0): FunctionWriter {
  const address = machine.layout.sections[section].address + 4 * word;
  return code.i32(ENTRY_BYTES[section]).op(I32.mul).access(Load.i32, address);
}

/** The class index has been checked. */
function classWord(out: Output, classIndex: Node, word: number): FunctionWriter {
  out.bits(classIndex);
  return lookUp(out, "classTable", word);
}

function interfaceWord(out: Output, classIndex: Node, word: number): FunctionWriter {
  classWord(out, classIndex, ClassWord.interfaceBits).i32(word).op(I32.add);
  checkIndex(out, "implementedInterfaces");
  return lookUp(out, "implementedInterfaces");
}

/** An object's class needs no check, since the heap gives it only one of the table's. */
function checkClass(path: Path, classIndex: Node): void {
  const { entries } = path.machine.layout.sections.classTable;
  if (!path.recall("inUse", classIndex))
    path.bailIf([classIndex], (out) => out.bits(classIndex).i32(entries).op(I32.geU));
}

/** The index in the method table that a virtual or interface call goes to. The interface exists. */
export function methodIndexOf(path: Path, kind: CallKind, classIndex: Node, selector: number): Node {
  checkClass(path, classIndex);
  const write = (out: Output) => {
    if (kind === "virtual") classWord(out, classIndex, ClassWord.methodTableBase).i32(selector).op(I32.add);
    else
      firstMethodOf(out, classIndex, selector >>> 16)
        .i32(selector & 0xffff)
        .op(I32.add);
    checkIndex(out, "methodTable");
  };
  return path.check([classIndex], write, Type.i32);
}

function firstMethodOf(out: Output, classIndex: Node, number: number): FunctionWriter {
  const { code } = out;
  const [ownBit, lowerBits] = [1 << number, ~(-1 << number)];
  interfaceWord(out, classIndex, number >>> 5);
  const bits = out.temporaries.hold(Type.i32);
  out.bailIf(() => code.get(bits).i32(ownBit).op(I32.and).op(I32.eqz));
  code.get(bits).i32(lowerBits).op(I32.and).op(I32.popcnt);
  for (let word = 0; word < number >>> 5; word++) {
    classWord(out, classIndex, ClassWord.interfaceBits);
    lookUp(out, "implementedInterfaces", word).op(I32.popcnt).op(I32.add);
  }
  classWord(out, classIndex, ClassWord.interfaceRow).op(I32.add);
  checkIndex(out, "interfaceTable");
  return lookUp(out, "interfaceTable");
}

const testSubtype: PathTranslation = ({ path }, inputs) => {
  const [child, parent] = inputs.map(({ value }) => path.recall("equals", value) ?? value);
  const { words, layout } = path.machine;
  const { firstInterface, firstArray, sections } = layout;
  const { constant: number = -1 } = parent;
  const { constant: known = -1 } = child;
  if (number >= 0 && number < firstInterface) {
    const entry = sections.classTable.address + ENTRY_BYTES.classTable * number;
    const span = Math.max((words[entry / 4 + ClassWord.flagsAndLastChild] & 0xffff) - number, 0);
    if (known >= 0 && known < sections.classTable.entries)
      return plain(constant(Number(known >= number && known <= number + span)));
    checkClass(path, child);
    return plain(
      path.compute(Type.i32, [child], (out) => out.bits(child).i32(number).op(I32.sub).i32(span).op(I32.leU)),
    );
  }
  checkClass(path, child);
  const write = (out: Output) => {
    const { code } = out;
    out.bits(child);
    out.bits(parent).op(I32.eq).if(Type.i32);
    code.i32(1).else();
    if (number >= firstInterface && number < firstArray) {
      interfaceWord(out, child, (number - firstInterface) >>> 5);
      code.i32(number - firstInterface);
      code.op(I32.shrU).i32(1).op(I32.and);
    } else {
      out.bits(parent).i32(firstInterface).op(I32.ltU).if(Type.i32);
      out.bits(child);
      out.bits(parent).op(I32.gtU);
      out.bits(child);
      classWord(out, parent, ClassWord.flagsAndLastChild).i32(0xffff).op(I32.and).op(I32.leU).op(I32.and).else();
      out.bailIf(() => callService(out, "instanceof", child, parent).op(I32.eqz));
      out.state(State.result).end();
    }
    code.end();
  };
  return plain(path.check([child, parent], write, Type.i32));
};

const readingPool =
  (width: 32 | 64): PathTranslation =>
  ({ path }, inputs) => {
    const index = inputs[1].value;
    const { words, layout } = path.machine;
    const { address, entries } = layout.sections.constantPool;
    const limit = Math.max(entries - width / 32 + 1, 0);
    const { constant: known = -1 } = index;
    if (known >= 0 && known < limit) {
      const [first, second] = [words[address / 4 + known], words[address / 4 + known + 1]];
      if (width === 32) return plain(constant(first));
      return plain(lazy(Type.i64, [], ({ code }) => code.i64((BigInt(first) << 32n) | BigInt(second >>> 0))));
    }
    path.bailIf([index], (out) => out.bits(index).i32(limit).op(I32.geU));
    const write = (out: Output) => {
      out.bits(index).i32(2).op(I32.shl);
      if (width === 64) swapHalves(out.code.access(Load.i64, address));
      else out.code.access(Load.i32, address);
    };
    return plain(path.compute(width === 64 ? Type.i64 : Type.i32, [index], write));
  };

export const TABLES: PathTranslations = { instanceof: testSubtype, const32: readingPool(32), const64: readingPool(64) };
