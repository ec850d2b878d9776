import { defaultConfig } from "../../../src/doja/isa/config.ts";
import { DojaMachine } from "../../../src/doja/machine/machine.ts";
import { writeNax } from "../../../src/doja/nax/write-nax.ts";
import { sampleDebug, sampleImage } from "../nax/sample-image.ts";

export const EXIT = "imm -16 -> 1:0; imm 0 -> 0:2; phywrite";
export const smallConfig = { ...defaultConfig, machine: { stackWords: 100, threads: 3, heapBytes: 400, handles: 10 } };

/**
 * A machine with a host that lists what it is asked to do in `events`. It only interprets, unless told
 * otherwise, since making room for the JIT takes far longer than these programs run.
 */
export function load(bytes: Uint8Array, { input = [], ...options } = {}) {
  const events = [];
  const unread = [...input];
  const text = (written) => String.fromCharCode(...written);
  const host = {
    writeOutput: (written) => events.push(`out ${text(written)}`),
    writeError: (written) => events.push(`err ${text(written)}`),
    readInput() {
      events.push("in");
      return unread.shift() ?? -1;
    },
    wallMillis: () => 0x2_0000_0003n,
  };
  return {
    machine: new DojaMachine(bytes, {
      path: "a.nax",
      config: smallConfig,
      args: [],
      host,
      engine: "interp",
      ...options,
    }),
    events,
  };
}

/** Loads `code`, followed by an exit. The options are those of `sampleImage` and of the machine. */
export function start(code: string, options = {}) {
  const image = { ...sampleImage(`${code}; ${EXIT}`, options), ...options.image };
  return load(writeNax(image, "a.nax"), { ...options, debug: options.symbols ? sampleDebug(image) : undefined });
}

/** `seen` has the results that went straight to a `nop`, as the trace shows them. */
export function run(code: string, options = {}) {
  const { machine, events } = start(code, options);
  const trace = [];
  const result = machine.run(200_000, (line) => trace.push(line));
  const isShown = (line, at) => line.includes("-> 0:0") && trace[at + 1]?.endsWith("nop");
  const seen = trace.filter(isShown).map((line) => line.split("= ")[1]);
  return { result, seen, trace, events, machine };
}

export const write = (address, value) => `imm ${address} -> 1:0; imm ${value} -> 0:2; phywrite`;
export const show = (address) => `imm ${address}; phyread; nop`;

/** Sends constants to ports 0, 1 and 2 of an instruction. */
export function apply(instruction: string, ...operands: number[]): string {
  const sends = operands.map((value, port) => `imm ${value} -> ${operands.length - 1 - port}:${port}`);
  return [...sends, instruction].join("; ");
}
