// Nests the blocks of any control-flow graph into loops, so that every other edge goes forward.
//
// Each strongly connected part becomes a loop around one chosen header. Without the edges into that header the part
// falls into smaller ones, which nest in the same way. A loop may still be entered at other blocks than its header.
import { once } from "../../support/maps.ts";

export interface Block {
  readonly successors: readonly this[];
  /** Of the blocks at which a loop is entered, the one of lowest rank becomes its header. */
  readonly rank: number;
}

export interface Loop<B> {
  readonly header: B;
  /** The loop's blocks and inner loops, starting with the header. */
  readonly items: readonly Item<B>[];
}

export type Item<B> = { readonly block: B } | Loop<B>;

export function nestLoops<B extends Block>(blocks: readonly B[], entries: ReadonlySet<B>): Item<B>[] {
  const predecessors = once(() => predecessorsOf(blocks));
  const headers = new Set<B>();

  const nest = (part: readonly B[]): Item<B>[] => {
    const members = new Set(part);
    const isFollowed = (next: B) => members.has(next) && !headers.has(next);
    return stronglyConnected(part, isFollowed).map((component) => {
      const first = component[0];
      if (component.length === 1 && !(isFollowed(first) && first.successors.includes(first))) return { block: first };
      const inside = new Set(component);
      const entryBlocks = component.filter(
        (block) =>
          entries.has(block) ||
          predecessors()
            .get(block)
            ?.some((from) => !inside.has(from)),
      );
      const header = entryBlocks.reduce((best, block) => (block.rank < best.rank ? block : best));
      headers.add(header);
      return { header, items: nest(component) };
    });
  };
  return nest(blocks);
}

function predecessorsOf<B extends Block>(blocks: readonly B[]): Map<B, B[]> {
  const predecessors = new Map<B, B[]>(blocks.map((block) => [block, []]));
  for (const block of blocks) for (const next of block.successors) predecessors.get(next)?.push(block);
  return predecessors;
}

/** Tarjan's algorithm. No edge leads from a component to an earlier one. */
function stronglyConnected<B extends Block>(blocks: readonly B[], isFollowed: (next: B) => boolean): B[][] {
  const components: B[][] = [];
  const stack: B[] = [];
  /** A block's place on the stack, or a place beyond it once it is in a component. */
  const places = new Map<B, number>();

  const visit = (block: B): number => {
    const place = stack.push(block) - 1;
    places.set(block, place);
    let lowest = place;
    const { successors } = block;
    for (let index = 0; index < successors.length; index++) {
      const next = successors[index];
      if (isFollowed(next)) lowest = Math.min(lowest, places.get(next) ?? visit(next));
    }
    if (lowest < place) return lowest;
    const component = stack.splice(place);
    for (let index = 0; index < component.length; index++) places.set(component[index], blocks.length);
    components.push(component);
    return blocks.length;
  };
  for (const block of blocks) if (!places.has(block)) visit(block);
  return components.reverse();
}

/** The blocks of a loop that holds no other loop. Undefined for any other. */
export function blocksIfInnermost<B>({ items }: Loop<B>): B[] | undefined {
  const blocks = items.flatMap((item) => ("block" in item ? [item.block] : []));
  return blocks.length === items.length ? blocks : undefined;
}
