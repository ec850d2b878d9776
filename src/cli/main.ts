// The command line. Each command's code is loaded only when it runs, which keeps start-up short.
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { version } from "../../package.json";
import { ClosedPipe } from "../host/streams.ts";
import { writeError, writeOutput } from "../host/terminal.ts";
import { InputError } from "../support/diagnostics.ts";
import { ExitStatus, UsageError } from "./exit-status.ts";

export async function main(args: readonly string[]): Promise<void> {
  try {
    await createProgram().parseAsync(args, { from: "user" });
  } catch (error) {
    process.exitCode = report(error);
  }
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? ExitStatus.success : ExitStatus.badUsage;
  if (error instanceof ClosedPipe) return ExitStatus.closedPipe;
  if (error instanceof InputError) {
    writeError(`${error.message}\n`);
    return ExitStatus.badInput;
  }
  if (error instanceof UsageError) {
    writeError(`isaforge: error: ${error.message}\n`);
    return ExitStatus.badUsage;
  }
  const detail = error instanceof Error ? error.stack : String(error);
  writeError(`isaforge: internal error. Please report it, with the input that caused it.\n${detail}\n`);
  return ExitStatus.internalError;
}

function parseCount(text: string): number {
  const count = /^\d[\d_]*(e\d+)?$/.test(text) ? Number(text.replaceAll("_", "")) : Number.NaN;
  if (!Number.isSafeInteger(count)) throw new InvalidArgumentError("It must be a whole number.");
  return count;
}

const configOption = () => new Option("--config <file>", "DOJA parameters and operations, in place of the default");

/** The options of every command that may link classes. */
function withClassOptions(command: Command): Command {
  return command
    .option("-m, --main <class>", "the main class (default: the jar's Main-Class, or the only one)")
    .option("--classpath <path>", "jars and folders from which to take the classes that are needed")
    .addOption(new Option("-O <level>", "optimisation level").choices(["0", "1", "2", "3"]).default("2"))
    .addOption(configOption());
}

function createProgram(): Command {
  const program = new Command("isaforge")
    .description("A cross-toolchain for processors that have none.")
    .version(version)
    .configureOutput({
      writeOut: writeOutput,
      writeErr: writeError,
      outputError: (text, write) => write(`isaforge: ${text}`),
    })
    .exitOverride();

  withClassOptions(program.command("transpile"))
    .description("turn class files, folders or jars into an image")
    .argument("<input...>", "class files, folders, jars and .doja sources")
    .requiredOption("-o, --output <file>", "the image; debug data goes to <file>.dbg")
    .option("-t, --target <target>", "the processor", "doja")
    .option("-S <folder>", "also write the image as assembly")
    .option("--all", "keep every method of the inputs; no main method is needed")
    .option("--stats <file>", "write method counts and sizes as JSON")
    .action(async (inputs, options) => (await import("./transpile.ts")).transpile(inputs, options));

  withClassOptions(program.command("build"))
    .description("assemble and link in one step")
    .argument("<source...>", "assembly sources; for doja, class files, folders and jars too")
    .requiredOption("-t, --target <target>", "the processor")
    .requiredOption("-o, --output <file>", "the output")
    .action(async (inputs, options) => (await import("./transpile.ts")).transpile(inputs, options));

  withClassOptions(program.command("run"))
    .description("run an image, or build a source and run it")
    .argument("<file>", "an image, an assembly source, a class file, a folder or a jar")
    .argument("[args...]", "the program's arguments, after --")
    .option("-t, --target <target>", "the processor, for a source")
    .addOption(new Option("--engine <engine>", "the simulator").choices(["interp"]))
    .option("--max-steps <count>", "stop with status 124 after so many instructions", parseCount)
    .option("--trace <file>", "write a line for each instruction executed")
    .option("--stats <file>", "write the instruction count as JSON")
    .action(async (file, args, options) => (await import("./run.ts")).run(file, args, options));

  program
    .command("verify")
    .description("check an image's tables, data flow and freedom from deadlock")
    .argument("<image>")
    .addOption(configOption())
    .action(async (file, options) => (await import("./verify.ts")).verify(file, options));

  program
    .command("dis")
    .description("print an image as source that assembles to the same image")
    .argument("<image>")
    .addOption(configOption())
    .action(async (file, options) => (await import("./dis.ts")).dis(file, options));

  program
    .command("inspect")
    .description("show an image's header, tables, symbols and sizes")
    .argument("<file>")
    .option("--json", "print JSON")
    .action(async (file, options) => (await import("./inspect.ts")).inspect(file, options));

  program
    .command("targets")
    .description("list the built-in processors")
    .action(async () => (await import("./targets.ts")).listTargets());
  return program;
}
