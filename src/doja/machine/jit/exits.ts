// The exits of compiled code. Each says how to rebuild the guest's state, so its code stores only what the host cannot
// work out: not constants, not the links of inlined frames, and not copies of what the stack holds already.
import type { DojaThread } from "../state/thread.ts";
import { arrival, TURNS, valueIndex } from "../state/transfers.ts";
import type { Checkpoint } from "./graph/blocks.ts";
import { DUPLICATE, type Shape } from "./graph/in-flight.ts";
import type { Node, Source } from "./graph/nodes.ts";
import { Half, NO_FRAME } from "./graph/stack-image.ts";

export interface Exit {
  readonly position: number;
  /** How many instructions ran but were not subtracted from the fuel. */
  readonly uncharged: number;
  readonly shape: Shape;
  /** The offset of the stack pointer. */
  readonly depth: number;
  /** The frame pointer, both halves of each value in flight, then the dirty words, and then the dirty flags. */
  readonly sources: readonly Source[];
  /** The offsets of the dirty words, and of the dirty flags. */
  readonly words: readonly number[];
  readonly flags: readonly number[];
}

/** Also gives the values that the exit's code must store, one in each cell. */
export function describeExit(checkpoint: Checkpoint, callerFrame: Node): { exit: Exit; stored: Node[] } {
  const { position, uncharged, inFlight, stack } = checkpoint;
  const stored: Node[] = [];
  const sourceOf = (value: Node, half: number = Half.whole): Source => {
    if (value.source) return value.source;
    if (stack.isAtHome(value)) return { kind: "word", at: value.home + Number(half === Half.low) };
    const found = stored.indexOf(value);
    return { kind: "cell", at: 2 * (found < 0 ? stored.push(value) - 1 : found) + Number(half === Half.high) };
  };

  const { framePointer, stackPointer, reach, end } = stack;
  const sources = [framePointer === NO_FRAME ? sourceOf(callerFrame) : ({ kind: "frame", at: framePointer } as const)];
  for (const { value, flag } of inFlight.data) {
    if (value.width === 64) sources.push(sourceOf(value, Half.low), sourceOf(value, Half.high));
    else sources.push(sourceOf(value), sourceOf(flag));
  }
  const words = [];
  const flags = [];
  for (let offset = -reach; offset < end; offset++) {
    const word = stack.wordAt(offset);
    if (!word?.isDirty) continue;
    words.push(offset);
    sources.push(sourceOf(word.value, word.half));
  }
  for (let offset = -reach; offset < end; offset++) {
    const flag = stack.flagAt(offset);
    if (!flag) continue;
    flags.push(offset);
    sources.push(sourceOf(flag));
  }
  return { exit: { position, uncharged, shape: inFlight.shape, depth: stackPointer, sources, words, flags }, stored };
}

/** Reused by every exit. All sources are read before any word is written. */
const values: number[] = [];

/** `frame` is the index in the stack of the frame of the function that took the exit. */
export function takeExit(exit: Exit, thread: DojaThread, frame: number, cells: Int32Array): void {
  const { sources, words, flags, shape } = exit;
  const { stack } = thread;
  for (let index = 0; index < sources.length; index++) {
    const { kind, at } = sources[index];
    if (kind === "constant") values[index] = at;
    else if (kind === "cell") values[index] = cells[at];
    else if (kind === "frame") values[index] = frame + at;
    else values[index] = (kind === "word" ? stack.words : stack.handleFlags)[frame + at];
  }
  thread.position = exit.position;
  stack.framePointer = values[0];
  stack.stackPointer = frame + exit.depth;
  putInFlight(thread, shape, values, 1);
  let next = 1 + 2 * shape.length;
  for (let index = 0; index < words.length; index++) stack.words[frame + words[index]] = values[next++];
  for (let index = 0; index < flags.length; index++) stack.handleFlags[frame + flags[index]] = values[next++];
}

/** Puts values into the thread's ring, which is empty. Each takes two of `halves`, from `first` on. */
export function putInFlight(thread: DojaThread, shape: Shape, halves: ArrayLike<number>, first: number): void {
  const ring = thread.transfers;
  for (let index = 0; index < shape.length; index++) {
    const { distance, port, width } = shape[index];
    const low = halves[first + 2 * index];
    const high = halves[first + 2 * index + 1];
    if (distance === DUPLICATE) {
      ring.keep(low, high, width);
      continue;
    }
    const row = (thread.turn + distance) & (TURNS - 1);
    ring.arrivals[row] += arrival(port, width);
    ring.values[valueIndex(row, port)] = low;
    ring.values[valueIndex(row, port) + 1] = high;
  }
}
