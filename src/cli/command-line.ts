// The commands and their options. Each command's code is loaded only when it runs, which keeps start-up short.

import { Command, Option } from "commander";
import { version } from "../../package.json";
import { writeError, writeOutput } from "../host/terminal.ts";
import { ENGINES } from "../library/limits.ts";
import { collect, parseCount, parseEnding, parseSeconds } from "./arguments/flag-values.ts";
import {
  type FlagGroup,
  flag,
  withAsBuilt,
  withAssemblyOptions,
  withBase,
  withClassOptions,
  withCompilerOptions,
  withConfig,
  withDepfile,
  withDwarf,
  withFormatOptions,
  withInputWords,
  withLanes,
  withLinkOptions,
  withListing,
  withMachineOptions,
  withMap,
  withMessageOptions,
  withPseudo,
  withRunDevices,
  withShortest,
  withTiming,
  withViews,
} from "./arguments/flags.ts";
import { examplesOf } from "./arguments/help-examples.ts";
import { inputPath, inputPaths, outputPath } from "./arguments/standard-streams.ts";
import defer * as building from "./commands/build.ts";
import defer * as reading from "./commands/read.ts";
import defer * as running from "./commands/run.ts";
import defer * as listing from "./commands/targets.ts";
import defer * as debugging from "./debugger/command.ts";

const TARGET_FLAGS = "-t, --target <target>";
const TARGET_HELP = "a built-in processor, or the path of a .isa file";

/** Adds the options of each group to a command. */
const using = (command: Command, ...groups: FlagGroup[]): Command =>
  groups.reduce((extended, add) => add(extended), command);

const PROGRAM_HELP = "an image, an executable, a memory file, an assembly source, a class file, a folder or a jar";
const ARGUMENTS_HELP = "a Java program's arguments, after --";

/** The options that say what program to start, and on what machine. */
const withProgram = (command: Command): Command =>
  using(
    command,
    withRunDevices,
    withAssemblyOptions,
    withShortest,
    withLinkOptions,
    withInputWords,
    withClassOptions,
    withMachineOptions,
  )
    .option(TARGET_FLAGS, `${TARGET_HELP}, where the file does not name it`)
    .addOption(
      new Option("--engine <engine>", "compile hot code, which is the default, or only interpret").choices(ENGINES),
    )
    .addOption(flag("folder", "--dir <folder>", "let the program use the files in this folder"))
    .addOption(flag("workingFolder", "--work-dir <folder>", "start the program in this folder within that of --dir"))
    .option("--max-steps <count>", "stop with status 124 after so many instructions", parseCount);

const COMMANDS: Readonly<Record<string, (command: Command) => Command>> = {
  as: (command) =>
    using(command, withAssemblyOptions, withListing, withDwarf, withDepfile)
      .description("assemble a source file to an ELF object")
      .argument("<source>", "a source file", inputPath)
      .requiredOption(TARGET_FLAGS, TARGET_HELP)
      .requiredOption("-o, --output <file>", "the object", outputPath)
      .action((source, _, command) => building.build("as", [source], command)),

  ar: (command) =>
    using(command, withDepfile)
      .description("put objects into an archive, from which the linker takes those that it needs")
      .argument("<object...>", "ELF objects, and archives of them", inputPaths)
      .requiredOption("-o, --output <file>", "the archive", outputPath)
      .action((objects, _, command) => building.build("ar", objects, command)),

  ld: (command) =>
    using(command, withFormatOptions, withLinkOptions, withLanes, withMap, withDwarf, withDepfile)
      .description("link objects, which name their own target")
      .argument("<object...>", "ELF objects and archives", inputPaths)
      .requiredOption("-o, --output <file>", "the executable or memory file", outputPath)
      .action((objects, _, command) => building.build("ld", objects, command)),

  build: (command) =>
    using(
      command,
      withFormatOptions,
      withAssemblyOptions,
      withListing,
      withShortest,
      withLinkOptions,
      withLanes,
      withMap,
      withDwarf,
      withClassOptions,
      withDepfile,
    )
      .description("assemble and link in one step")
      .argument("<source...>", "sources, objects and archives; for doja, class files, folders and jars too", inputPaths)
      .requiredOption(TARGET_FLAGS, TARGET_HELP)
      .requiredOption("-o, --output <file>", "the executable, image or memory file", outputPath)
      .action((inputs, _, command) => building.build("build", inputs, command)),

  transpile: (command) =>
    using(command, withFormatOptions, withClassOptions, withCompilerOptions, withDepfile)
      .description("turn class files, folders or jars into an image")
      .argument("<input...>", "class files, folders, jars and .doja sources", inputPaths)
      .requiredOption("-o, --output <file>", "the image; debug data goes to <file>.dbg", outputPath)
      .option(TARGET_FLAGS, "the processor", "doja")
      .addOption(flag("assembly", "-S <folder>", "also write the image as assembly"))
      .option("--why <class>", "print the calls that bring a class into the image")
      .addOption(flag("keepAll", "--all", "keep every method of the inputs; no main method is needed"))
      .addOption(flag("statistics", "--stats <file>", "write method counts and sizes as JSON", outputPath))
      .action((inputs, _, command) => building.build("transpile", inputs, command)),

  run: (command) =>
    using(command, withProgram, withTiming, withAsBuilt)
      .description("run an image, or build a source and run it")
      .argument("<file>", PROGRAM_HELP, inputPath)
      .argument("[args...]", ARGUMENTS_HELP)
      .option("--trace <file>", "write a line for each instruction executed", outputPath)
      .option("--retire-trace <file>", "write the trace that a core's log should match", outputPath)
      .option("--compare-trace <file>", "stop where this log of a core differs", inputPath)
      .option("--expect <file>", "compare the program's standard output with this file", inputPath)
      .option("--expect-status <status>", "how the run must end: an exit status, 'limit' or 'fault'", parseEnding)
      .option("--learn", "for Java: add what reflection misses to the --keep-file, and try again")
      .option("--profile", "list the hot methods, loops and source lines after the run")
      .option("--stats <file>", "write the counts of instructions and collections as JSON", outputPath)
      .action((file, args, _, command) => running.run(file, args, command)),

  debug: (command) =>
    using(command, withProgram)
      .description("run a program under the debugger, forwards and backwards")
      .argument("[file]", PROGRAM_HELP, inputPath)
      .argument("[args...]", ARGUMENTS_HELP)
      .option("--script <file>", "take the commands from this file, and stop at the first error", inputPath)
      .option("-c, --command <command>", "do this command, after any script; may be repeated", collect)
      .option("--input <file>", "the program's standard input", inputPath)
      .option("--source-path <folder>", "also look here for source files; may be repeated", collect)
      .addOption(
        new Option("--dap", "speak the Debug Adapter Protocol on standard input and output").conflicts([
          "script",
          "command",
        ]),
      )
      .addOption(
        new Option("--gdb", "speak GDB's remote protocol on standard input and output").conflicts([
          "script",
          "command",
          "dap",
        ]),
      )
      .action((file, args, _, command) => debugging.debug(file, args, command)),

  verify: (command) =>
    using(command, withClassOptions, withMachineOptions)
      .description("check an image, an ELF file or a .isa file; or compare a program with the JVM")
      .argument(
        "<file>",
        "an image, an ELF file or a description; with --against-java, also a class file, a folder or a jar",
        inputPath,
      )
      .argument("[args...]", ARGUMENTS_HELP)
      .option("--against-java", "run the program here and on the JVM, and compare output and exit status")
      .option("--max-steps <count>", "stop the image after so many instructions (default: 1e10)", parseCount)
      .option("--timeout <seconds>", "stop each of the two runs after so long (default: 60)", parseSeconds)
      .option(TARGET_FLAGS, "the processor, where the file does not name it")
      .action((file, args, _, command) => reading.verify(file, args, command)),

  dis: (command) =>
    using(command, withBase, withInputWords, withPseudo, withConfig, withViews)
      .description("print an image, executable, object or memory file as source that assembles to the same bytes")
      .argument("<file>", "the file to print", inputPath)
      .option(TARGET_FLAGS, `${TARGET_HELP}, where the file does not name it`)
      .action((file, _, command) => reading.dis(file, command)),

  inspect: (command) =>
    command
      .description("show the header, tables, symbols and sizes of an image, executable, object or archive")
      .argument("<file>", "the file to look into", inputPath)
      .option(TARGET_FLAGS, "the processor, where the file does not name it")
      .option("--json", "print JSON")
      .action((file, _, command) => reading.inspect(file, command)),

  targets: (command) =>
    command.description("list the built-in processors and the output formats").action(() => listing.listTargets()),
};

/** If the first argument names a command, the others are left out, since defining them takes milliseconds. */
export function createProgram(firstArgument = ""): Command {
  const program = new Command("isaforge")
    .description("A cross-toolchain for processors that have none.")
    .version(version)
    .configureOutput({
      writeOut: writeOutput,
      writeErr: writeError,
      outputError: () => {}, // The error is thrown too, and reported like any other.
    })
    .exitOverride();
  for (const name of Object.hasOwn(COMMANDS, firstArgument) ? [firstArgument] : Object.keys(COMMANDS)) {
    withMessageOptions(COMMANDS[name](program.command(name))).addHelpText("after", () => examplesOf(name));
  }
  return program;
}
