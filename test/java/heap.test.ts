// The heap under a random program, against a model of it in JavaScript's own objects.
import { expect, test } from "vitest";
import { Device, STATICS_HANDLE } from "../../src/java/machine/abi.ts";
import { Heap } from "../../src/java/machine/heap/heap.ts";
import { Memory } from "../../src/java/machine/heap/memory.ts";
import { scramble } from "../../src/java/machine/threads/dispatcher.ts";

const [PAIR, REFERENCES, NUMBERS] = [0, 1, 2];
/** A pair holds a handle, a number and a handle. The image has null, the statics and one pair. */
const IMAGE_WORDS = [0, 0, 0, 0, 0, 0, ...[0, 0, 0, 0], ...[0, 0, 3, 0], ...[0, 0, 3, 12]];
const IMMORTAL_PAIR = 2;

function startHeap(hasArena, roots) {
  const view = new DataView(new ArrayBuffer(4 * IMAGE_WORDS.length));
  for (const [at, word] of IMAGE_WORDS.entries()) view.setInt32(4 * at, word);
  const limits = { stackWords: 100, threads: 1, heapBytes: 64 << 20, handles: 1 << 18 };
  const memory = new Memory(new Uint8Array(view.buffer), limits, "a", hasArena);
  const maps = { staticReferences: [0, 2], classReferences: [[0, 2], "elements", []] };
  const image = { contentsAddress: 0, tableAddress: 24, count: 3, ...maps };
  const heap = new Heap(memory, { image, limits, guard: { on: true }, collectAlways: false }, (visit) => {
    for (const { handle } of roots) visit(handle);
    return roots.length;
  });
  return { heap, words: memory.words };
}

const modelOf = (handle, kind, size) => ({ handle, kind, places: new Array(size).fill(0) });
const isReference = ({ kind }, offset) => kind === REFERENCES || (kind === PAIR && offset !== 1);

function reachable(roots) {
  const found = new Set(roots);
  for (const { places } of found) for (const place of places) if (place.handle) found.add(place);
  return [...found];
}

test.each([
  ["with WebAssembly", true],
  ["without it", false],
])("all that can be reached is kept intact and nothing else, %s", (_, hasArena) => {
  let state = Number(hasArena) << 24;
  const below = (bound) => (scramble(state++) >>> 0) % bound;
  const roots = [modelOf(STATICS_HANDLE, PAIR, 3), modelOf(IMMORTAL_PAIR, PAIR, 3)];
  const { heap, words } = startHeap(hasArena, roots);
  const allocate = (kind, size) => modelOf(heap.allocate(kind, size), kind, size);
  for (const size of [1000, 300, 260, 40]) roots.push(allocate(REFERENCES, size));

  const somewhere = () => {
    const root = roots[below(roots.length)];
    const child = root.places[below(root.places.length)];
    return below(2) === 0 && child.places?.length > 0 ? child : root;
  };
  const store = () => {
    const kind = below(3);
    const fresh = allocate(kind, kind === PAIR ? 3 : below(below(20) === 0 ? 400 : 6));
    const target = somewhere();
    const offset = below(target.places.length);
    const value = isReference(target, offset) ? fresh : fresh.handle;
    target.places[offset] = value;
    words[heap.fieldToWrite(target.handle, offset, 1)] = fresh.handle;
  };
  const copy = () => {
    const [source, target] = [somewhere(), somewhere()];
    if (source.kind !== REFERENCES || target.kind !== REFERENCES) return;
    const count = below(Math.min(source.places.length, target.places.length));
    const [from, to] = [source, target].map(({ places }) => below(places.length - count));
    target.places.splice(to, count, ...source.places.slice(from, from + count));
    heap.prepareCopy(source.handle, from);
    heap.copy(target.handle, to, count);
  };
  const isIntact = ({ handle, places }) =>
    heap.sizeOf(handle) === places.length &&
    places.every((place, offset) => words[heap.field(handle, offset, 1)] === (place.handle ?? place));

  for (let round = 0; round < 120; round++) {
    for (let step = 0; step < 60; step++) (below(25) === 0 ? copy : store)();
    if (round % 40 === 20) heap.writeRegister(Device.collect, 0);
    const { collections } = heap.statistics;
    while (heap.statistics.collections === collections) heap.allocate(NUMBERS, 20_000);
    expect(reachable(roots).filter((object) => !isIntact(object))).toEqual([]);
  }

  heap.writeRegister(Device.collect, 0);
  const liveWords = reachable(roots).reduce((sum, { places }) => sum + places.length, -6);
  expect(heap.readRegister(Device.heapSize) - heap.readRegister(Device.heapFree)).toBe(4 * liveWords);
});

test("a handle that is stored after its object was freed does no harm to the object that gets it next", () => {
  const roots = [];
  const { heap, words } = startHeap(false, roots);
  const collect = () => heap.allocate(NUMBERS, 1 << 21);
  collect();
  heap.allocate(NUMBERS, 1);
  const stale = Array.from({ length: 20 }, () => heap.allocate(PAIR, 3)).at(-1);
  collect();
  words[heap.fieldToWrite(IMMORTAL_PAIR, 0, 1)] = stale;
  collect();
  for (let count = 0; count < 30; count++) {
    roots.push({ handle: heap.allocate(PAIR, 3) });
    words[heap.fieldToWrite(roots[count].handle, 1, 1)] = count;
  }
  collect();
  expect(roots).toContainEqual({ handle: stale });
  expect(roots.map(({ handle }) => words[heap.field(handle, 1, 1)])).toEqual([...roots.keys()]);
});

test("a minor collection clears a weak reference to a young object, and a later full one to an old object", () => {
  const roots = [];
  const { heap, words } = startHeap(false, roots);
  const weakly = (referent) => {
    const handle = heap.allocate(PAIR, 3);
    words[heap.fieldToWrite(handle, 0, 1)] = referent;
    heap.writeRegister(Device.weakReference, handle);
    roots.push({ handle });
    return () => words[heap.field(handle, 0, 1)];
  };
  const churn = (megabytes) => {
    for (let left = 16 * megabytes; left > 0; left--) heap.allocate(NUMBERS, 1 << 14);
  };
  const old = heap.allocate(NUMBERS, 1);
  roots.push({ handle: old });
  churn(5);
  roots.pop();
  const [toOld, toYoung] = [weakly(old), weakly(heap.allocate(NUMBERS, 1))];
  churn(5);
  expect([toOld(), toYoung()]).toEqual([old, 0]);
  churn(40);
  expect(toOld()).toBe(0);
});
