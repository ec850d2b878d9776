// A processor reduced to its queues, after chapter 7 of the thesis. It shares nothing with the verifier:
// it runs one path, moving one item at a time, until the path is done or nothing can move.

const HOLDING = /^(br(eq|ne|g|l|le|ge)|monitorenter|binv_scheduler|return_tm)$/;

/**
 * `trace` lists the instructions in the order of execution, from the method's entry.
 * `without` lifts one kind of dependency of figure 9.9, by its letter.
 */
export function getsStuck(trace, config, without = "") {
  const units = new Map([...config.categories.values()].map((sizes) => [sizes, newUnit(sizes)]));
  const caller = units.get(config.operations.get("inv_static").category);
  caller.results.push({ targets: [{ position: 2, dequeue: true }] });
  const arrived = trace.map(() => 0);
  let decoded = 0;
  let held = null;
  let duplicate = null;

  const candidates = (queue) => (without === "b" ? queue : queue.slice(0, 1));
  const remove = (queue, item) => queue.splice(queue.indexOf(item), 1);

  function decode() {
    if (decoded === trace.length || (held && without !== "f")) return false;
    const { operation, offset, keep } = trace[decoded];
    const unit = units.get(operation.category);
    if (unit && unit.operations.length === unit.operationMemory && without !== "c") return false;
    const target = { position: decoded + 1 + offset, dequeue: !keep };
    if (operation.mnemonic.startsWith("send_again")) {
      duplicate.targets.push(target);
    } else if (unit) {
      const result = operation.result ? { targets: [target] } : undefined;
      const waiting = { position: decoded, operands: operation.ports.filter(Boolean).length, result };
      unit.operations.push(waiting);
      if (keep) duplicate = result;
      if (HOLDING.test(operation.mnemonic)) held = waiting;
    }
    decoded++;
    return true;
  }

  function execute(unit) {
    const hasRoom = unit.results.length < unit.resultCapacity || without === "d";
    const ready = candidates(unit.operations).find(
      ({ position, operands, result }) => (arrived[position] === operands || without === "a") && (hasRoom || !result),
    );
    if (!ready) return false;
    remove(unit.operations, ready);
    if (ready.result) unit.results.push(ready.result);
    if (held === ready) held = null;
    return true;
  }

  function send(unit) {
    const ready = candidates(unit.results).find(
      ({ targets }) => targets.length > 0 && (targets[0].position < decoded || without === "e"),
    );
    if (!ready) return false;
    const { position, dequeue } = ready.targets.shift();
    arrived[position]++;
    if (dequeue) remove(unit.results, ready);
    return true;
  }

  const all = [...units.values()];
  while (decode() || all.some(execute) || all.some(send));
  const isBusy = ({ operations, results }) =>
    operations.length > 0 || results.some(({ targets }) => targets.length > 0);
  return decoded < trace.length || all.some(isBusy);
}

function newUnit(sizes) {
  return { ...sizes, operations: [], results: [] };
}

const NOPS = Array(16).fill({ operation: { mnemonic: "nop" } });

/** Every path from the entry, up to a return or the fourth visit of a branch. Nops take what is then in flight. */
export function* pathsOf({ instructions }, start = 0, before = []) {
  const trace = [...before];
  for (let index = start; ; index++) {
    const instruction = instructions[index];
    const { mnemonic, format } = instruction.operation;
    const target = index + instruction.immediate / 3;
    if (format === "B" && trace.filter((earlier) => earlier === instruction).length === 3) break;
    trace.push(instruction);
    if (mnemonic === "return_tm") break;
    if (format === "J") index = target - 1;
    if (format === "B") yield* pathsOf({ instructions }, target, trace);
  }
  yield [...trace, ...NOPS];
}
