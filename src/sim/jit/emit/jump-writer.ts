// Writes the jumps, calls and returns that leave a unit. See convention.ts and ../runtime/links.ts.
import type { Register } from "../../../isa/model.ts";
import type { FunctionWriter, Label, Local } from "../../../wasm/function.ts";
import { I32, Load, Op, Type } from "../../../wasm/opcodes.ts";
import type { Slot } from "../../interpreter/code-cache.ts";
import { isWide, toBigInt } from "../../state/bits.ts";
import type { Destination } from "../ir/actions.ts";
import type { Unit } from "../plan/sites.ts";
import { NOT_FOUND } from "../runtime/links.ts";
import { EntryCell, JumpCache } from "../runtime/memory-map.ts";
import type { UnitContext } from "../translate/trace.ts";
import { STACK_MASK, STACK_UNIT } from "./convention.ts";
import { opsFor } from "./operators.ts";
import type { TermWriter } from "./term-writer.ts";

type Outside = Exclude<Destination, { kind: "trace" }>;
type Computed = Extract<Destination, { kind: "computed" }>;

/** A generous bound on the host's frame for a unit: so many bytes, and so many more for each of its parts. */
const FRAME_BYTES = 256;
const FRAME_BYTES_PER_PART = 1;

export class JumpWriter {
  private readonly code: FunctionWriter;
  private readonly fuel: Local;
  private readonly target: Local;
  /** The address of an entry cell. */
  private readonly cell: Local;
  /** The share of the stack that each call takes. */
  private readonly frame: number;
  private lookUp: Label;

  /** `stop` takes the number of an exit. */
  constructor(
    private readonly unit: Unit,
    private readonly context: UnitContext,
    private readonly terms: TermWriter,
    private readonly stop: Label,
  ) {
    this.code = terms.code;
    [, this.fuel] = this.code.parameters;
    this.target = terms.localOf(context.cells.target);
    this.cell = this.code.local(Type.i32);
    this.frame = Math.ceil((FRAME_BYTES + FRAME_BYTES_PER_PART * unit.size) / STACK_UNIT);
    this.lookUp = stop;
  }

  /** Writes the unit's traces, and after them the look-up that its computed jumps share. */
  around(writeTraces: () => void): void {
    this.lookUp = this.code.block();
    writeTraces();
    this.code.end();
    this.findCell({ kind: "computed", mode: undefined, due: 0 });
    this.tailCall(undefined);
  }

  jump(destination: Outside): void {
    const { code, unit, context } = this;
    if (destination.kind === "link") {
      const site = context.sites.at(destination.slot);
      unit.exits.add(site);
      site.jumpers = [...(site.jumpers ?? []).filter((other) => other.isAlive && other !== unit), unit];
      this.tailCall(context.links.cellFor(destination.slot));
      return;
    }
    const [, , expected, expectedMode] = code.parameters;
    this.stopIfDue(destination);
    code.get(this.fuel).get(this.target).get(expected).op(opsFor(context.cells.target.width).eq);
    if (expectedMode) this.hidden(context.hidden.mode, destination.mode).get(expectedMode).op(I32.eq).op(I32.and);
    code.brIf(code.body).op(Op.drop).br(this.lookUp);
  }

  call(destination: Outside, returnsTo: Slot): void {
    const { code, fuel, frame } = this;
    const { links, sites } = this.context;
    const [, , expected, expectedMode] = code.parameters;
    const callee = destination.kind === "link" ? destination.slot : undefined;
    if (callee) sites.at(callee).isWanted = true;
    if (destination.kind === "computed") {
      this.stopIfDue(destination);
      this.findCell(destination);
    }
    code.i32(links.addExit(callee, 0, "fuel"));
    code.get(fuel).i32(STACK_MASK).op(I32.and).i32(frame).op(I32.ltU).brIf(this.stop).op(Op.drop);

    const cell = callee && links.cellFor(callee);
    this.field(cell, EntryCell.label).get(fuel).i32(frame).op(I32.sub);
    code.integer(expected.type, toBigInt(returnsTo.address));
    if (expectedMode) code.i32(returnsTo.mode);
    this.field(cell, EntryCell.tableIndex).callIndirect().i32(frame).op(I32.add).set(fuel);
  }

  private tailCall(cell: number | undefined): void {
    this.field(cell, EntryCell.label);
    for (const parameter of this.code.parameters.slice(1)) this.code.get(parameter);
    this.field(cell, EntryCell.tableIndex).tailCallIndirect();
  }

  /** Pushes a field of an entry cell. Without an address, it is the cell that was last found. */
  private field(cell: number | undefined, offset: number): FunctionWriter {
    const { code } = this;
    if (cell !== undefined) return code.i32(0).access(Load.i32, cell + offset);
    return code.get(this.cell).access(Load.i32, JumpCache.start + JumpCache.cell + offset);
  }

  /** Looks the target up in the jump cache, and stops if it is not there. The target is stored for the host. */
  private findCell({ mode }: Computed): void {
    const { code, target, cell } = this;
    const { cells, links, hidden } = this.context;
    const isLong = isWide(cells.target.width);
    this.storeTarget();
    code.i32(NOT_FOUND).get(target);
    if (isLong) code.op(I32.wrap);
    code.i32(links.alignmentBits).op(I32.shrU);
    if (code.parameters.length > 3) this.hidden(hidden.mode, mode).i32(JumpCache.modeShift).op(I32.shl).op(I32.xor);
    code.i32(JumpCache.entries - 1).op(I32.and);
    code.i32(JumpCache.entryBytes).op(I32.mul).tee(cell);
    code.access(isLong ? Load.i64 : Load.i32, JumpCache.start);
    code.get(target).op(opsFor(cells.target.width).ne);
    code.brIf(this.stop).op(Op.drop);
  }

  /** Only the host can find an instruction in a delay slot by its address. */
  private stopIfDue({ due }: Computed): void {
    if (due === 0) return;
    this.storeTarget();
    this.code.i32(NOT_FOUND);
    this.hidden(this.context.hidden.due, due).brIf(this.stop).op(Op.drop);
  }

  private storeTarget(): void {
    this.code.i32(0).get(this.target);
    this.terms.storeCell(this.context.cells.target);
  }

  private hidden(register: Register, known: number | undefined): FunctionWriter {
    return known === undefined ? this.terms.loadCell(this.context.cells.fixed(register)) : this.code.i32(known);
  }
}
