// Writes the graph of a method as a WebAssembly function. The exits of a region follow its code.
import { ControlFlow } from "../../../machine/regions/control-flow.ts";
import { nestLoops } from "../../../machine/regions/loops.ts";
import { getOrCreate } from "../../../support/maps.ts";
import type { FunctionWriter, Label } from "../../../wasm/function.ts";
import { F32, F64, I32, isFloat, Load, Op, Store, Type } from "../../../wasm/opcodes.ts";
import { type Machine, State } from "./convention.ts";
import { describeExit, type Exit } from "./exits.ts";
import type { Block, Checkpoint, End, Jump, Region } from "./graph/blocks.ts";
import { CALLER_FRAME } from "./graph/builder.ts";
import type { Node } from "./graph/nodes.ts";
import { Uses } from "./graph/uses.ts";
import { NodeWriter } from "./node-writer.ts";

/** Generous bounds on a WebAssembly frame. */
const [FRAME_BYTES, LOCAL_BYTES] = [128, 8];

interface Module {
  readonly machine: Machine;
  /** The function's index in it. */
  readonly self: number;
  /** Gives the exit's number. */
  addExit(exit: Exit, isEdge: boolean): number;
}

export class MethodWriter {
  readonly code: FunctionWriter;
  readonly flow: ControlFlow<Region>;
  private readonly out: NodeWriter;
  private readonly uses: Uses;
  private readonly exits = new Map<Checkpoint, ReturnType<typeof describeExit>>();
  private readonly labels = new Map<Checkpoint, Label>();
  private readonly edges = new Set<Checkpoint>();
  private readonly labelOf = (checkpoint: Checkpoint): Label => {
    const label = this.labels.get(checkpoint);
    if (!label) throw new Error("a bail goes to an exit that is not open");
    return label;
  };

  constructor(
    regions: readonly Region[],
    private readonly module: Module,
  ) {
    this.uses = new Uses(regions, (checkpoint) => this.exitOf(checkpoint).stored);
    const out = new NodeWriter(module.machine, module.self, FRAME_BYTES + LOCAL_BYTES * this.uses.count);
    const { code, returnAddress } = out;
    this.out = out;
    this.code = code;

    const label = code.local(Type.i32);
    const entries = new Set(regions.filter(({ start }) => start));
    const mainEntry = regions.find(({ start }) => start?.depth === 0);
    const items = regions.length === 1 && mainEntry ? [{ block: mainEntry }] : nestLoops(regions, entries);
    this.flow = new ControlFlow({ code, label, items, entries, mainEntry });
    if (entries.size > 1 || !mainEntry) {
      code.i32(0).get(returnAddress).op(I32.sub).i32(0).get(returnAddress).i32(0).op(I32.ltS).op(Op.select).set(label);
    }
    if (this.uses.usesFrameIndex) {
      out.stackAddress(0);
      out.state(State.stackStart).op(I32.sub).i32(2).op(I32.shrU).set(out.frameIndex);
    }
    this.flow.write({ landing: (region) => this.writeLanding(region), body: (region) => this.writeRegion(region) });
  }

  private exitOf(checkpoint: Checkpoint) {
    return getOrCreate(this.exits, checkpoint, () => describeExit(checkpoint, CALLER_FRAME));
  }

  /** The address of the cell, or half of one, through which a header's phi is passed. */
  private cellOf(region: Region, phi: Node): number | undefined {
    const index = region.carried.indexOf(phi);
    return index < 0 ? undefined : this.module.machine.state + State.cells + 4 * index;
  }

  /** Where the host starts at a header, its phis come from memory. */
  private writeLanding(region: Region): void {
    const { code, out } = this;
    if (!region.start) return;
    for (const phi of region.phis) {
      if (!phi.isUsed) continue;
      const cell = this.cellOf(region, phi);
      if (cell === undefined) out.loadWords(phi.home, phi.width);
      else code.i32(0).access(phi.width === 64 ? Load.i64 : Load.i32, cell);
      if (isFloat(phi.type)) code.op((phi.width === 64 ? F64 : F32).fromBits);
      code.set(out.localOf(phi));
    }
  }

  private writeRegion(region: Region): void {
    const { code, out } = this;
    const checkpoints = this.uses.checkpoints.get(region) ?? [];
    out.startRegion();
    for (const checkpoint of checkpoints.toReversed()) this.labels.set(checkpoint, code.block());
    this.writeBlock(region.root);
    for (const checkpoint of checkpoints) {
      code.end();
      this.writeExit(checkpoint);
    }
  }

  private writeExit(checkpoint: Checkpoint): void {
    const { code, out, module } = this;
    const { state } = module.machine;
    const { exit, stored } = this.exitOf(checkpoint);
    out.startBlock();
    for (let cell = 0; cell < stored.length; cell++) out.storeCell(state + State.cells + 8 * cell, stored[cell]);
    code
      .i32(0)
      .get(out.fuel)
      .access(Store.i32, state + State.fuel);
    code
      .i32(0)
      .get(out.base)
      .access(Store.i32, state + State.base);
    code.i32(~module.addExit(exit, this.edges.has(checkpoint))).op(Op.return);
  }

  private writeBlock(block: Block): void {
    const { code, out } = this;
    const { end } = block;
    out.writeAll(block, this.labelOf);
    if (end.kind === "jump") {
      this.writeJump(end);
    } else if (end.kind === "branch") {
      out.bits(end.test).if();
      this.writeBlock(end.taken);
      code.end();
      this.writeBlock(end.otherwise);
    } else if (end.kind === "switch") {
      this.writeSwitch(end);
    } else if (end.kind !== "none") {
      if (end.kind === "edge") this.edges.add(end.checkpoint);
      code.br(this.labelOf(end.checkpoint));
    }
  }

  private writeSwitch({ key, keys, cases, otherwise }: End & { kind: "switch" }): void {
    const { code, out } = this;
    const [first = 0] = keys;
    // One label more than the span, as the default.
    const labels = new Array<Label>((keys.at(-1) ?? 0) - first + 2).fill(code.block());
    for (const each of keys.toReversed()) labels[each - first] = code.block();
    out.bits(key).i32(first).op(I32.sub).brTable(labels);
    for (const block of [...cases, otherwise]) {
      code.end();
      this.writeBlock(block);
    }
  }

  private writeJump(jump: Jump): void {
    const { code, out, flow } = this;
    const { from, target, charge } = jump;
    const index = target.jumps.indexOf(jump);
    const phis = target.phis.filter((phi) => phi.isUsed && phi.inputs[index] !== phi);
    if (target.start && flow.isSideEntry(from, target)) {
      // The jump goes through the landing, which loads the phis.
      for (const phi of target.carried) {
        if (phi.isUsed) out.storeCell(this.cellOf(target, phi) ?? 0, phi.inputs[index]);
      }
    } else {
      // All are pushed before any is set, since they may trade places.
      for (const phi of phis) out.as(phi.type ?? Type.i32, phi.inputs[index]);
      for (const phi of phis.toReversed()) code.set(out.localOf(phi));
    }
    if (charge > 0) code.get(out.fuel).i32(charge).op(I32.sub).set(out.fuel);
    flow.branchTo(target);
  }
}
