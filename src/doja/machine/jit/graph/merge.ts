// Joins the paths that have come to the same place, with the same places in flight and the same stack pointers.
import { Type } from "../../../../wasm/opcodes.ts";
import type { Region } from "./blocks.ts";
import { commonFacts } from "./facts.ts";
import { InFlight } from "./in-flight.ts";
import { areSame, type Node } from "./nodes.ts";
import { type FuelTest, Path } from "./path.ts";
import type { StackImage } from "./stack-image.ts";

export function jump(path: Path, target: Region, charge: number, stack: StackImage): void {
  const from = path.block.region;
  path.block.end = { kind: "jump", from, target, charge, stack };
  from.successors.push(target);
  target.jumps.push(path.block.end);
}

/** Gives the path that goes on in `region`, which is new. */
export function merge(paths: readonly Path[], region: Region): Path {
  const [first] = paths;
  const join = (values: Node[]): Node => {
    if (values.every((value) => areSame(value, values[0]))) return values[0];
    return region.addPhi(values[0].width === 64 ? Type.i64 : Type.i32, values);
  };
  const stack = mergeStacks(paths, join);
  const all = paths.map(({ inFlight }) => inFlight.data);
  const data = all[0].map((_, index) => ({
    value: join(all.map((each) => each[index].value)),
    flag: join(all.map((each) => each[index].flag)),
  }));

  const merged = new Path(first.machine, region.root, first.position, InFlight.of(first.inFlight.shape, data), stack);
  const fuelTests = new Map<FuelTest, number>();
  merged.fuelTests = fuelTests;
  merged.facts = paths.map(({ facts }) => facts).reduce(commonFacts);
  merged.uncharged = Math.min(...paths.map(({ uncharged }) => uncharged));
  merged.room = Math.min(...paths.map(({ room }) => room));
  for (const path of paths) {
    const charge = path.uncharged - merged.uncharged;
    for (const [test, charged] of path.fuelTests) {
      fuelTests.set(test, Math.max(fuelTests.get(test) ?? 0, charged + charge));
    }
    jump(path, region, charge, path.stack);
  }
  return merged;
}

function mergeStacks(paths: readonly Path[], join: (values: Node[]) => Node): StackImage {
  const stacks = paths.map(({ stack }) => stack);
  const [first] = stacks;
  const merged = first.emptied();
  // If memory has changed on only some of the ways, it is simplest that it hold everything.
  if (stacks.some(({ epoch }) => epoch !== first.epoch)) {
    for (const path of paths) path.flush();
    return merged;
  }
  merged.epoch = first.epoch;
  merged.floor = Math.min(...stacks.map(({ floor }) => floor));
  merged.loop = stacks.every(({ loop }) => loop === first.loop) ? first.loop : undefined;

  const { reach, stackPointer } = first;
  const end = Math.max(...stacks.map((stack) => stack.end));
  const isAgreed = (offset: number) => {
    const word = first.wordAt(offset);
    return stacks.every((stack) => {
      const other = stack.wordAt(offset);
      return word === other || (areSame(word?.value, other?.value) && word?.half === other?.half);
    });
  };
  const isDirty = (offset: number) => stacks.some((stack) => stack.wordAt(offset)?.isDirty);
  const keep = (offset: number) => {
    const word = first.wordAt(offset);
    if (word) merged.setWord(offset, word.isDirty || !isDirty(offset) ? word : { ...word, isDirty: true });
  };

  for (let offset = -reach; offset < Math.min(end, stackPointer); offset++) {
    if (isAgreed(offset)) {
      keep(offset);
    } else if (isDirty(offset)) {
      const isWide = offset + 1 < stackPointer && stacks.some((stack) => stack.valueAt(offset, 64));
      merged.set(offset, join(paths.map((path) => path.read(offset, isWide ? 64 : 32))), true);
      if (isWide) offset++;
    }
  }
  for (let offset = -reach; offset < Math.min(end, stackPointer); offset++) {
    if (!stacks.some((stack) => stack.flagAt(offset))) continue;
    merged.setFlag(offset, join(stacks.map((stack) => stack.readFlag(offset))));
  }

  // What the ways have left above the stack pointer is not worth a register.
  let offset = stackPointer;
  for (; offset < end && isAgreed(offset); offset++) keep(offset);
  if (offset < end) {
    for (const path of paths) path.storeWords(offset, end);
    merged.floor = Math.min(merged.floor, offset);
  }
  return merged;
}
