// Takes the values in flight from the interpreter's ring, for compiled code to start with.
import type { DojaThread } from "../state/thread.ts";
import { arrival, MAX_OFFSET, TURNS, valueIndex } from "../state/transfers.ts";
import { DUPLICATE, type Shape } from "./graph/in-flight.ts";

/** Undefined if a port has received several values. */
export function shapeInFlight({ transfers: ring, turn }: DojaThread): Shape | undefined {
  const shape = ring.occupiedPorts(turn).map(({ distance, port, width }) => ({ distance, port, width }));
  if (ring.duplicateWidth !== 0) shape.push({ distance: DUPLICATE, port: 0, width: ring.duplicateWidth });
  return shape.every(({ width }) => width !== 0) ? shape : undefined;
}

/** Whether exactly these values are in flight, and each at a port of its own. */
export function hasInFlight({ transfers: ring, turn }: DojaThread, shape: Shape): boolean {
  let next = 0;
  for (let distance = 0; distance <= MAX_OFFSET; distance++) {
    let expected = 0;
    for (; next < shape.length && shape[next].distance === distance; next++) {
      if (expected >>> (8 * shape[next].port) !== 0) return false;
      expected += arrival(shape[next].port, shape[next].width);
    }
    if (ring.arrivals[(turn + distance) & (TURNS - 1)] !== expected) return false;
  }
  return ring.duplicateWidth === (next < shape.length ? shape[next].width : 0);
}

/** Moves the values out of the ring, which must hold exactly these, each into a cell. */
export function takeInFlight({ transfers: ring, turn }: DojaThread, shape: Shape, cells: Int32Array): void {
  for (let index = 0; index < shape.length; index++) {
    const { distance, port, width } = shape[index];
    if (distance === DUPLICATE) {
      cells.set(ring.duplicate, 2 * index);
      ring.takeDuplicate(width);
      continue;
    }
    const row = (turn + distance) & (TURNS - 1);
    cells[2 * index] = ring.values[valueIndex(row, port)];
    cells[2 * index + 1] = ring.values[valueIndex(row, port) + 1];
    ring.arrivals[row] = 0;
  }
}
