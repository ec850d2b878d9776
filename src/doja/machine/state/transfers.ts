// Values on their way from one instruction to another.
//
// An offset counts executed instructions, so a ring with a row for each coming instruction (a "turn") holds them all. A
// row has four ports, and a tally of what has arrived: a word with a byte for each port. An instruction has exactly the
// operands that it needs if the tally equals the one expected of it, so the common case is one comparison.

import { MachineFault } from "../../../java/machine/faults.ts";
import type { RootVisitor } from "../../../java/machine/heap/marker.ts";
import type { Operation, Width } from "../../isa/operation.ts";

export const MAX_OFFSET = 31;
/** The rows of the ring: a power of two, with room for the running instruction and all that it can send to. */
export const TURNS = 64;
const PORTS = 4;

/** What a value adds to its port's tally. Any two add more than any one, and the 32 that can arrive fit a byte. */
const WEIGHT = { 0: 0, 32: 2, 64: 3 } as const;
const WIDTH_BY_WEIGHT: readonly Width[] = [0, 0, 32, 64];

export const arrival = (port: number, width: Width): number => WEIGHT[width] << (8 * port);

export const expectedArrivals = ({ ports }: Operation): number =>
  ports.reduce<number>((sum, width, port) => sum + arrival(port, width), 0);

/** The index in `Transfers.values` of a value's low half. Its high half, or if 32 bits its handle flag, follows. */
export const valueIndex = (turn: number, port: number): number => 2 * (PORTS * turn + port);

export class Transfers {
  readonly arrivals = new Int32Array(TURNS);
  readonly values = new Int32Array(2 * PORTS * TURNS);
  /** The value kept for `send_again`, laid out as in `values`. */
  readonly duplicate = new Int32Array(2);
  duplicateWidth: Width = 0;

  /** The slow path for an unexpected tally: accepts values that are discarded or redirected, and faults on the rest. */
  reconcile(turn: number, operation: Operation): void {
    if (operation.role === "discard") return;
    const arrivals = this.arrivals[turn];
    if (arrivals === expectedArrivals(operation)) return;
    if (operation.redirectsPorts) {
      for (let port = 1; port < PORTS; port++) {
        if (arrivals !== arrival(port, operation.ports[0])) continue;
        this.values[valueIndex(turn, 0)] = this.values[valueIndex(turn, port)];
        this.values[valueIndex(turn, 0) + 1] = this.values[valueIndex(turn, port) + 1];
        return;
      }
    }
    throw new MachineFault(describeMismatch(arrivals, operation));
  }

  keep(low: number, high: number, width: Width): void {
    if (this.duplicateWidth !== 0) throw new MachineFault("an earlier duplicate still waits for its send_again");
    this.duplicate[0] = low;
    this.duplicate[1] = high;
    this.duplicateWidth = width;
  }

  takeDuplicate(width: Width): void {
    if (this.duplicateWidth === 0) throw new MachineFault("no duplicate is waiting");
    if (this.duplicateWidth !== width) {
      throw new MachineFault(`the duplicate has ${this.duplicateWidth} bits, not ${width}`);
    }
    this.duplicateWidth = 0;
  }

  /** Skips a port that has received several values, since its instruction can only discard them. */
  visitHandles(visit: RootVisitor): void {
    const { arrivals, values, duplicate } = this;
    for (let turn = 0; turn < TURNS; turn++) {
      for (let port = 0, rest = arrivals[turn]; rest !== 0; port++, rest >>>= 8) {
        const at = valueIndex(turn, port);
        if ((rest & 0xff) === WEIGHT[32] && values[at + 1] === 1) visit(values[at]);
      }
    }
    if (this.duplicateWidth === 32 && duplicate[1] === 1) visit(duplicate[0]);
  }

  /** The ports that have received something, in the rows from `turn` on. The width is 0 where several values met. */
  occupiedPorts(turn: number): { distance: number; port: number; row: number; width: Width }[] {
    const ports = [];
    for (let distance = 0; distance <= MAX_OFFSET; distance++) {
      const row = (turn + distance) & (TURNS - 1);
      for (let port = 0, rest = this.arrivals[row]; rest !== 0; port++, rest >>>= 8) {
        const weight = rest & 0xff;
        if (weight !== 0) ports.push({ distance, port, row, width: WIDTH_BY_WEIGHT[weight] ?? 0 });
      }
    }
    return ports;
  }

  /** The values in flight that can still be read. */
  list(turn: number) {
    return this.occupiedPorts(turn).filter(({ width }) => width !== 0);
  }

  dropAll(): void {
    this.arrivals.fill(0);
    this.duplicateWidth = 0;
  }
}

function describeMismatch(arrivals: number, operation: Operation): string {
  const byPort = Array.from({ length: PORTS }, (_, port) => (arrivals >>> (8 * port)) & 0xff);
  const weights = operation.redirectsPorts ? [byPort.reduce((sum, weight) => sum + weight)] : byPort;
  const problems = weights.flatMap((weight, port) => {
    const width = operation.ports[port] ?? 0;
    if (weight === WEIGHT[width]) return [];
    if (width === 0) return `port ${port} is not used, but received a value`;
    if (weight === 0) return `port ${port} received no value`;
    if (weight > WEIGHT[64]) return `port ${port} received more than one value`;
    return `port ${port} takes ${width} bits, but received ${width === 32 ? 64 : 32}`;
  });
  return problems.join("; ");
}
