// Changes the schedule of a method at random, and aims its results and jumps at the same instructions as before.
import { operationNamed } from "../../../src/doja/isa/config.ts";

const isJump = ({ operation }) => operation.role === "jump" || operation.role === "branch";
const isControl = (instruction) => isJump(instruction) || ["invoke", "return"].includes(instruction.operation.role);

/** A result that passes a jump, call or return has no `receiver`, and keeps its offset. */
function link(instructions) {
  const nodes = instructions.map((instruction) => ({ ...instruction }));
  for (const [index, node] of nodes.entries()) {
    if (isJump(node)) node.destination = nodes[index + node.immediate / 3];
    const end = index + 1 + node.offset;
    if (node.operation.result && !nodes.slice(index, end).some(isControl)) node.receiver = nodes[end];
  }
  return nodes;
}

function unlink(nodes) {
  return nodes.map(({ destination, receiver, ...instruction }, index) => ({
    ...instruction,
    ...(destination && { immediate: 3 * (nodes.indexOf(destination) - index) }),
    ...(receiver && { offset: nodes.indexOf(receiver) - index - 1 }),
  }));
}

const plain = (config, mnemonic) => ({
  operation: operationNamed(config, mnemonic),
  immediate: 0,
  offset: 0,
  port: 0,
  keep: false,
});

/** Each changes `nodes` from `at` to `to`, between which there is no jump, call or return. */
const MUTATIONS = {
  swap(nodes, at, to) {
    [nodes[at], nodes[to]] = [nodes[to], nodes[at]];
  },
  moveDown: (nodes, at, to) => nodes.splice(to, 0, ...nodes.splice(at, 1)),
  moveUp: (nodes, at, to) => nodes.splice(at, 0, ...nodes.splice(to, 1)),
  insert(nodes, at, to, choose, config) {
    const receiver = plain(config, "nop");
    nodes.splice(to + 1, 0, receiver);
    nodes.splice(at, 0, { ...plain(config, ["imm", "read"][choose(2)]), receiver });
  },
  /** Values pass the next branch, and are dropped on both ways. */
  insertAcross(nodes, _, to, choose, config) {
    const branch = nodes.slice(to).find(isControl);
    if (branch?.operation.role !== "branch") return;
    const end = nodes.indexOf(branch);
    const [receiver, taken] = [plain(config, "nop"), plain(config, "nop")];
    nodes.splice(end + 1, 0, receiver);
    const senders = Array.from({ length: 1 + choose(3) }, () => plain(config, ["imm", "read"][choose(2)]));
    const start = nodes.slice(0, end).findLastIndex(isControl) + 1;
    nodes.splice(Math.max(start, end - 2 - choose(5)), 0, ...senders.map((sender) => ({ ...sender, receiver })));
    nodes.splice(nodes.indexOf(branch.destination), 0, taken);
    branch.destination = taken;
  },
  reroute(nodes, at, to, choose, config) {
    const sender = nodes[at];
    if (!sender.receiver) return;
    const ways = sender.operation.result === 64 ? ["fwd64", "writer64", "lneg"] : ["fwd", "writer", "add_i"];
    const relay = { ...plain(config, ways[choose(3)]), receiver: sender.receiver, port: sender.port };
    nodes.splice(Math.min(to + 1, nodes.indexOf(sender.receiver)), 0, relay);
    Object.assign(sender, { receiver: relay, port: 0 });
  },
};

/** `choose(n)` gives a number below n. The mutant's data flow may be broken; the caller has to check. */
export function mutate(code, choose, config) {
  const nodes = link(code.instructions);
  const unwind = code.unwind === undefined ? undefined : nodes[code.unwind];
  // Few other changes lead to a deadlock at the usual capacities.
  const mutations = [...Object.values(MUTATIONS), ...Array(3).fill(MUTATIONS.insertAcross)];
  for (let count = 1 + choose(3); count > 0; count--) {
    const at = choose(unwind ? nodes.indexOf(unwind) : nodes.length);
    if (isControl(nodes[at])) continue;
    let to = at;
    for (let left = 1 + choose(8); left > 0 && nodes[to + 1] !== unwind && !isControl(nodes[to + 1]); left--) to++;
    mutations[choose(mutations.length)](nodes, at, to, choose, config);
  }
  return { ...code, instructions: unlink(nodes), unwind: unwind && nodes.indexOf(unwind) };
}
