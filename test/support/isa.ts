// Assembles, links and runs text for a described processor, without starting a process.
import { assemble } from "../../src/asm/assemble.ts";
import type { Executable } from "../../src/elf/model.ts";
import { fileFinder } from "../../src/host/described/assembly-files.ts";
import { openTarget, type Target } from "../../src/host/described/descriptions.ts";
import { openGrantedFolder } from "../../src/host/granted-folder.ts";
import { link } from "../../src/link/link.ts";
import type { EngineOptions } from "../../src/machine/engine.ts";
import type { InterruptRequest } from "../../src/sim/devices/interrupt-lines.ts";
import { IsaMachine } from "../../src/sim/machine.ts";
import { getOrCreate } from "../../src/support/maps.ts";
import { Source } from "../../src/support/source.ts";
import { dialectOf } from "../../src/targets/dialects.ts";
import { BothEngines, isaState } from "./engines.ts";

const targets = new Map<string, Target>();

/** Takes the name of a built-in target, or the path of a description. */
export const targetNamed = (name: string): Target => getOrCreate(targets, name, () => openTarget(name));

/** `code` is the contents of the first code section. `path` is where includes are looked for. */
export function assembleText(target: string, text: string, path = "test.s") {
  const { isa, info } = targetNamed(target);
  const { object } = assemble(new Source(path, text), {
    isa,
    target: info,
    findFile: fileFinder(isa, []),
    dialect: dialectOf(isa),
  });
  const { executable } = link([{ path, object }]);
  const code = executable.sections.find(({ kind }) => kind === "code")?.contents ?? new Uint8Array(0);
  return { object, executable, code };
}

export interface RunTextOptions {
  readonly input?: string;
  readonly maxSteps?: number;
  readonly dir?: string;
  readonly interrupts?: readonly InterruptRequest[];
  readonly path?: string;
  /**
   * Runs it on the interpreter, and with each instruction compiled, and requires that all state agrees. That is the
   * default, except with a folder, whose files the first run could change.
   */
  readonly onBothEngines?: boolean;
}

function startOn(target: string, executable: Executable, options: RunTextOptions, engine: EngineOptions) {
  const input = [...Buffer.from(options.input ?? "")];
  const [stdout, stderr]: Buffer[][] = [[], []];
  const host = {
    writeOutput: (bytes: Uint8Array) => stdout.push(Buffer.from(bytes)),
    writeError: (bytes: Uint8Array) => stderr.push(Buffer.from(bytes)),
    readInput: () => input.shift() ?? -1,
    wallMillis: () => 0n,
  };
  const files = options.dir === undefined ? undefined : openGrantedFolder(options.dir);
  const settings = { path: "test.s", host, files, interrupts: options.interrupts, ...engine };
  return { machine: new IsaMachine(targetNamed(target).isa, executable, settings), events: { stdout, stderr } };
}

/** The status is that of the command: 124 at the step limit, and 125 on a machine fault, whose message is `fault`. */
export function runText(target: string, text: string, options: RunTextOptions = {}) {
  const { executable } = assembleText(target, text, options.path);
  const { maxSteps = 10_000_000, onBothEngines = !options.dir } = options;
  const start = (engine: EngineOptions) => startOn(target, executable, options, engine);
  const both = onBothEngines ? new BothEngines(start, isaState, 0) : undefined;
  const { machine, events } = both?.compiled ?? start({});
  const { stdout, stderr } = events;
  const result = (both ?? machine).run(maxSteps);
  return {
    status: result.kind === "exit" ? result.status & 0xff : result.kind === "limit" ? 124 : 125,
    fault: result.kind === "fault" ? result.message : undefined,
    stdout: Buffer.concat(stdout).toString(),
    stderr: Buffer.concat(stderr).toString(),
    register: (name: string, index = 0) => machine.register(name, index),
    machine,
    executable,
  };
}

/** The options of a test in a long table. Most are slow, since each compiles its instructions one by one. */
export const tierOfCase = (index: number) => ({ tags: index % 16 === 0 ? [] : ["slow"] });
