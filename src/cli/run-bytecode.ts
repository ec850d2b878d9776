import { BytecodeMachine } from "../bytecode/machine/machine.ts";
import type { BytecodeTarget } from "./bytecode-targets.ts";
import type { OpenedFile } from "./file-kinds.ts";
import type { ClassOptions } from "./java-inputs.ts";
import { type MachineOptions, platformOptions } from "./java-platform.ts";
import type { StartedMachine } from "./run.ts";

export async function startMachine(
  file: OpenedFile,
  target: BytecodeTarget,
  args: readonly string[],
  options: MachineOptions & ClassOptions,
): Promise<StartedMachine> {
  const platform = platformOptions(file.path, args, options);
  const { program, ...image } = await (await target.commands()).load(file, args, { ...options, files: platform.files });
  const machine = new BytecodeMachine(program, { ...platform, ...image, heapBytes: options.heap });
  return { machine, finish: () => machine.statistics };
}
