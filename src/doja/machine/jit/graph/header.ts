// The header of a loop, or any other place that is reached before all the ways to it are known.
//
// Memory is up to date there, and nothing else is assumed, so any path can jump to it and the host can start at it.
import { Type } from "../../../../wasm/opcodes.ts";
import type { Machine } from "../convention.ts";
import type { Region, Start } from "./blocks.ts";
import { InFlight } from "./in-flight.ts";
import { jump } from "./merge.ts";
import { lazy, type Node, ZERO } from "./nodes.ts";
import { lacksFuel, Path } from "./path.ts";
import type { Loop, StackImage } from "./stack-image.ts";

export class Header implements Loop {
  private readonly slots: Node[] = [];

  /** `stack` is an empty image. */
  constructor(
    readonly region: Region,
    readonly place: Start,
    readonly stack: StackImage,
  ) {
    stack.loop = this;
    for (const { width } of place.shape) {
      region.carried.push(region.addPhi(width === 64 ? Type.i64 : Type.i32, []), region.addPhi(Type.i32, []));
    }
  }

  /** The path that leaves the header. */
  open(machine: Machine): Path {
    const { region, place } = this;
    const data = place.shape.map(({ width }, index) => ({
      value: region.carried[2 * index],
      flag: width === 64 ? ZERO : region.carried[2 * index + 1],
    }));
    const path = new Path(machine, region.root, place.position, InFlight.of(place.shape, data), this.stack.copy());
    path.room = place.depth;
    path.testFuel(lacksFuel);
    return path;
  }

  arrive(path: Path): void {
    const stack = path.flush();
    path.settleFuel();
    path.inFlight.data.forEach(({ value, flag }, index) => {
      this.region.carried[2 * index].inputs.push(value);
      this.region.carried[2 * index + 1].inputs.push(flag);
    });
    jump(path, this.region, path.uncharged, stack);
  }

  phiFor(offset: number, width: 32 | 64): Node {
    const found = this.slots.find((phi) => phi.home === offset && phi.width === width);
    if (found) return found;
    const phi = this.region.addPhi(width === 64 ? Type.i64 : Type.i32, []);
    this.slots.push(phi);
    return phi;
  }

  /** Gives the phis of the slots their inputs, once all the jumps are known. */
  close(): void {
    for (const phi of this.slots) {
      const { home, width } = phi;
      const load = lazy(width === 64 ? Type.i64 : Type.i32, [], (out) => out.loadWords(home, width));
      for (const { stack } of this.region.jumps) {
        const isUnchanged = stack.epoch === this.stack.epoch && stack.isUntouched(home, width);
        phi.inputs.push(isUnchanged ? phi : (stack.valueAt(home, width) ?? load));
      }
    }
  }
}
