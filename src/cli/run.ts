import type { DojaConfig } from "../doja/isa/operation.ts";
import { DojaMachine } from "../doja/machine/machine.ts";
import { isNax } from "../doja/nax/read-nax.ts";
import { writeNax } from "../doja/nax/write-nax.ts";
import { isFolder, jsonOutputs, readInput, refuseToOverwrite, writeOutputs } from "../host/files.ts";
import { LineLog } from "../host/line-log.ts";
import { guestHost, writeError } from "../host/terminal.ts";
import { renderDiagnostic } from "../support/diagnostics.ts";
import { type ConfigOption, isAssemblyPath, type LoadedImage, loadConfig, loadImage } from "./doja-files.ts";
import type { ClassOptions } from "./doja-inputs.ts";
import { ExitStatus } from "./exit-status.ts";
import { checkTarget } from "./targets.ts";

interface RunOptions extends ClassOptions, ConfigOption {
  readonly target?: string;
  readonly maxSteps?: number;
  readonly trace?: string;
  readonly stats?: string;
}

export async function run(path: string, args: readonly string[], options: RunOptions): Promise<void> {
  if (options.target !== undefined) checkTarget(options.target);
  refuseToOverwrite([path], [options.trace ?? [], options.stats ?? []].flat());
  const config = await loadConfig(options);
  const { bytes, debug } = await loadOrBuild(path, options, config);
  const machine = new DojaMachine(bytes, { path, config, debug, args, host: guestHost });

  const trace = options.trace === undefined ? undefined : new LineLog(options.trace);
  const result = machine.run(options.maxSteps ?? Number.POSITIVE_INFINITY, trace && ((line) => trace.add(line)));
  trace?.close();
  writeOutputs(jsonOutputs(options.stats, { instructions: machine.instructions }));

  if (result.kind === "exit") {
    process.exitCode = result.status & 0xff;
    return;
  }
  const message =
    result.kind === "fault" ? result.message : `stopped at the limit of ${machine.instructions} instructions`;
  writeError(`${renderDiagnostic({ severity: "error", place: path, message })}\n`);
  process.exitCode = result.kind === "fault" ? ExitStatus.machineFault : ExitStatus.stepLimit;
}

/** An image is told by its content, whatever its name. */
async function loadOrBuild(path: string, options: ClassOptions, config: DojaConfig): Promise<LoadedImage> {
  const bytes = isFolder(path) ? undefined : readInput(path);
  const isSource = isAssemblyPath(path) || /\.(class|jar|java)$/i.test(path);
  if (bytes && (isNax(bytes) || !isSource)) return loadImage(path, bytes);
  const { buildFromFiles } = await import("./doja-inputs.ts");
  const { image, debug } = buildFromFiles([path], options, config);
  return { bytes: writeNax(image, path), image, debug };
}
