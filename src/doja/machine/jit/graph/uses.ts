// Finds the nodes that are needed, and what each exit has to store.
import { isFloat, Type } from "../../../../wasm/opcodes.ts";
import type { Block, Checkpoint, Region } from "./blocks.ts";
import type { Node, Owner } from "./nodes.ts";

export class Uses {
  /** How many nodes are needed. */
  count = 0;
  usesFrameIndex = false;
  /** The checkpoints that each region can bail to. */
  readonly checkpoints = new Map<Region, Checkpoint[]>();
  private readonly unvisited: Node[] = [];

  /** `storedBy` gives the values that an exit stores. */
  constructor(
    regions: readonly Region[],
    private readonly storedBy: (checkpoint: Checkpoint) => readonly Node[],
  ) {
    for (const region of regions) {
      const checkpoints: Checkpoint[] = [];
      this.checkpoints.set(region, checkpoints);
      this.visitBlock(region.root, checkpoints);
    }
    for (let node = this.unvisited.pop(); node; node = this.unvisited.pop()) {
      const { inputs, region, kind } = node;
      for (let index = 0; index < inputs.length; index++) {
        this.use(inputs[index], kind === "phi" ? region?.jumps[index].from : region);
      }
    }
    chooseFloats(regions.flatMap(({ phis }) => phis.filter(({ isUsed }) => isUsed)));
  }

  private visitBlock(block: Block, checkpoints: Checkpoint[]): void {
    const { nodes, end, region } = block;
    const reach = (checkpoint: Checkpoint) => {
      if (checkpoints.includes(checkpoint)) return;
      checkpoints.push(checkpoint);
      for (const value of this.storedBy(checkpoint)) this.use(value, region);
    };
    for (let index = 0; index < nodes.length; index++) {
      if (nodes[index].kind !== "effect") continue;
      const checkpoint = block.checkpoints[index];
      this.unvisited.push(nodes[index]);
      if (checkpoint) reach(checkpoint);
    }
    if (end.kind === "bail" || end.kind === "edge") {
      reach(end.checkpoint);
    } else if (end.kind === "branch") {
      this.use(end.test, region);
      this.visitBlock(end.taken, checkpoints);
      this.visitBlock(end.otherwise, checkpoints);
    } else if (end.kind === "switch") {
      this.use(end.key, region);
      for (const each of [...end.cases, end.otherwise]) this.visitBlock(each, checkpoints);
    }
  }

  private use(node: Node, user: Owner | undefined): void {
    if (node.kind === "lazy") {
      this.usesFrameIndex ||= node.source?.kind === "frame";
      for (const input of node.inputs) this.use(input, user);
      return;
    }
    node.isUsedInOtherRegion ||= node.region !== user;
    if (node.isUsed) return;
    node.isUsed = true;
    this.count++;
    if (node.kind !== "effect") this.unvisited.push(node);
  }
}

/** A phi that receives a float is kept as one, which saves conversions. */
function chooseFloats(phis: readonly Node[]): void {
  for (let hasChanged = true; hasChanged; ) {
    hasChanged = false;
    for (const phi of phis) {
      if (isFloat(phi.type) || !phi.inputs.some(({ type }) => isFloat(type))) continue;
      phi.type = phi.width === 64 ? Type.f64 : Type.f32;
      hasChanged = true;
    }
  }
}
