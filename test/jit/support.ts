// What the comparisons of the engines share.
import { TURNS, valueIndex } from "../../src/doja/machine/state/transfers.ts";
import { toBits } from "../../src/sim/state/bits.ts";
import { start as startDoja } from "../doja/machine/harness.ts";
import { seeded, start } from "../sim/support.ts";
import { BothEngines, isaState, processorOf } from "../support/engines.ts";

export const seedsOf = (usualCount) =>
  Array.from(
    { length: Number(process.env.JIT_COUNT ?? usualCount) },
    (_, at) => Number(process.env.RANDOM_SEED ?? 1) + at,
  );

export function diceOf(seed) {
  const big = seeded(seed);
  const below = (bound) => Number(big(bound));
  return { big, below, oneIn: (count) => below(count) === 0, pick: (list) => list[below(list.length)] };
}

export function bothIsa(isa, program, { hotAfter = 1, ...options } = {}) {
  const startOn = (engine) => {
    const machine = start(isa, program, { ...options, ...engine });
    return { machine, events: machine.written };
  };
  return new BothEngines(startOn, isaState, hotAfter);
}

export function setRegister(machine, register, index, value) {
  const { registers } = processorOf(machine);
  const { width, zeroIndex } = register;
  const cells = width > 32 ? registers.cells.wide : registers.cells.narrow;
  if (index !== zeroIndex) cells[registers.positionOf(register) + index] = toBits(BigInt.asUintN(width, value), width);
}

/** Makes the current thread go on at an address, even after an exit or a fault. */
export function resumeAt(machine, address) {
  const processor = processorOf(machine);
  const { threads } = processor;
  if (threads.current.state === "stopped") threads.alive++;
  threads.current.state = "running";
  processor.setPc(processor.threadNumber, toBits(address, machine.isa.codeMemory.addressBits));
  Object.assign(processor, { exitStatus: undefined, event: undefined, isAtBreakpoint: false });
  machine.ending = undefined;
}

/** The ring's rows count from the next instruction here, since compiled code does not turn it. */
function valuesInFlight({ turn, transfers: { arrivals, values, duplicate, duplicateWidth } }) {
  const found = { duplicate: duplicateWidth && [duplicateWidth, ...duplicate] };
  for (let distance = 0; distance < TURNS; distance++) {
    const row = (turn + distance) % TURNS;
    for (let port = 0, rest = arrivals[row]; rest !== 0; port++, rest >>>= 8) {
      const at = valueIndex(row, port);
      if (rest & 0xff) found[`${distance}:${port}`] = [rest & 0xff, values[at], values[at + 1]];
    }
  }
  return found;
}

export function dojaState({ processor: { platform }, statistics }) {
  const { heap, scheduler, devices, guard, words } = platform;
  const threadState = (thread) => {
    const { framePointer, stackPointer, words, handleFlags } = thread.stack;
    return {
      number: thread.number,
      position: thread.position,
      isWaiting: thread.wait !== undefined,
      inFlight: valuesInFlight(thread),
      stack: { framePointer, stackPointer, words, handleFlags: handleFlags.subarray(0, stackPointer) },
    };
  };
  return {
    current: platform.thread.number,
    threads: [...scheduler.threads].map(threadState),
    latches: Object.fromEntries(devices.state.latches),
    guard,
    statistics,
    heap: heap.space.variables,
    words,
  };
}

export const bothDoja = (code, { hotAfter = 1, ...options } = {}) =>
  new BothEngines((engine) => startDoja(code, { ...options, ...engine }), dojaState, hotAfter);
