import type { Command } from "commander";
import { writeOutput } from "../host/terminal.ts";
import type { ProgramOptions } from "./described-programs.ts";
import type { ConfigOption } from "./doja-files.ts";
import { type OpenedFile, openForTarget } from "./file-kinds.ts";
import { refuseForeignOptions } from "./options.ts";

export async function dis(path: string, command: Command): Promise<void> {
  const options = command.opts<ProgramOptions & ConfigOption>();
  const file = openForTarget(path, options.target);
  refuseForeignOptions(command, file.kind);
  if (typeof file.kind !== "string") return writeOutput((await file.kind.commands()).dis(file));
  writeOutput(await (file.kind === "doja" ? dojaSource(file, options) : describedSource(file, options)));
}

async function dojaSource({ path, bytes }: OpenedFile, options: ConfigOption): Promise<string> {
  const { loadConfig, loadImage } = await import("./doja-files.ts");
  const { disassemble } = await import("../doja/dis/disassemble.ts");
  const { image, debug } = loadImage(path, bytes);
  return disassemble(image, debug, await loadConfig(options))
    .map(({ text }) => text)
    .join("\n");
}

async function describedSource(file: OpenedFile, options: ProgramOptions): Promise<string> {
  const { readProgram } = await import("./described-programs.ts");
  const { rawExecutable } = await import("../link/formats/image.ts");
  const { disassemble } = await import("../asm/dis/disassemble.ts");
  const { target, program = rawExecutable(file.bytes, target.info, options.base, file.path) } = readProgram(
    file,
    options,
  );
  return disassemble(target.isa, program);
}
