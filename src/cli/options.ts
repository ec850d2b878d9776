// Options that several commands share.

import { type Command, InvalidArgumentError, Option } from "commander";
import { UsageError } from "./exit-status.ts";
import { MESSAGE_FORMATS } from "./messages.ts";
import { collect, parseAddress, parseCount, parseHeapSize, parseInterrupt, parseSize } from "./option-values.ts";
import { inputPath, outputPath } from "./standard-streams.ts";
import { JAVA_TARGETS, type ProcessorKind } from "./target-names.ts";
import { timingOptions } from "./timing.ts";

const DOJA = "For DOJA:";
const JAVA = "For Java:";
const MJAVA = "For MJava:";
const AXT = "For AXT:";
const ASSEMBLY = "For assembly of a described processor:";
const LINKING = "For linking a described processor:";

function addTo(command: Command, group: string, options: readonly Option[]): Command {
  for (const option of options) command.addOption(option.helpGroup(group));
  return command;
}

export const withConfig = (command: Command): Command =>
  addTo(command, DOJA, [
    new Option("--config <file>", "DOJA parameters and operations, in place of the default").argParser(inputPath),
  ]);

export const withViews = (command: Command): Command =>
  addTo(command, DOJA, [
    new Option("-f, --format <format>", "print text, draw a method, or draw a page of them").choices([
      "text",
      "svg",
      "html",
    ]),
    new Option(
      "--method <name>",
      "only this method, such as main, Main.run or 'Main.run(int)'; a final * matches many",
    ),
  ]);

const withBootClassPath = (command: Command): Command =>
  addTo(command, AXT, [new Option("--boot-classpath <path>", "a class library in place of ours and the JDK's")]);

export const withClassOptions = (command: Command): Command =>
  addTo(withBootClassPath(withConfig(command)), JAVA, [
    new Option("-m, --main <class>", "the main class (default: the jar's Main-Class, or the only one)"),
    new Option("--classpath <path>", "jars and folders from which to take the classes that are needed"),
    new Option("--jdk <folder>", "the JDK whose library to link (default: JAVA_HOME, then the java on PATH)"),
    new Option("--keep <class>", "let reflection find this class and its members; a final * matches many").argParser(
      collect,
    ),
    new Option("--strict", "fail if library code needs a class or native method that is missing"),
    new Option("-O <level>", "optimisation level (default: 2, but 0 for debug)").choices(["0", "1", "2", "3"]),
  ]);

export const withMachineOptions = (command: Command): Command =>
  addTo(command, JAVA, [
    new Option("--heap <size>", "the size of the heap, such as 512k or 64m (default: 256m)").argParser(parseHeapSize),
    new Option("--collect-always", "collect garbage at every allocation"),
    new Option("--seed <number>", "decides how threads interleave (default: 0)").argParser(parseCount),
  ]);

export const withTiming = (command: Command): Command => addTo(command, JAVA, timingOptions());

export const withAsBuilt = (command: Command): Command =>
  addTo(command, MJAVA, [new Option("--as-built", "give opcodes the meanings of the Verilog, not of the JVM")]);

export const withAssemblyOptions = (command: Command): Command =>
  addTo(command, ASSEMBLY, [
    new Option("-I <folder>", "also look here for included and imported files").argParser(collect),
    new Option("-D <name=value>", "define a constant; the value is 1 by default").argParser(collect),
  ]);

export const withListing = (command: Command): Command =>
  addTo(command, ASSEMBLY, [new Option("-l, --listing <file>", "also write a listing").argParser(outputPath)]);

export const withBase = (command: Command): Command =>
  addTo(command, LINKING, [
    new Option("--base <address>", "where code starts, or a raw image lies").argParser(parseAddress),
  ]);

export const withLinkOptions = (command: Command): Command =>
  addTo(withBase(command), LINKING, [
    new Option("-e, --entry <symbol>", "where execution starts: a symbol or an address (default: _start)"),
    new Option("-T, --layout <file>", "memory regions, and the sections that go in them").argParser(inputPath),
  ]);

export const withMap = (command: Command): Command =>
  addTo(command, LINKING, [
    new Option("--map <file>", "also write where each section and symbol went").argParser(outputPath),
  ]);

export const withRunDevices = (command: Command): Command =>
  addTo(command, "For running a described processor:", [
    new Option(
      "--interrupt <step[+every][:line][=value]>",
      "raise an interrupt line after so many instructions",
    ).argParser(parseInterrupt),
  ]);

export const withFormatOptions = (command: Command): Command =>
  command
    .option("-f, --format <format>", "the output's format (default: by its extension); see 'isaforge targets'")
    .option("--word-bits <bits>", "the width of a word in a memory file (default: one address)", parseCount)
    .option("--fill <unit>", "what fills each address in the gaps of a memory file (default: 0)", parseAddress)
    .option("--image-start <address>", "the address of a memory file's first word", parseAddress)
    .option("--max-size <size>", "fail if the image is larger than this, such as 512, 32k or 1m", parseSize);

export const withDepfile = (command: Command): Command =>
  command.option("--depfile <file>", "also write the files that were read, as rules for make", outputPath);

export function withMessageOptions(command: Command): Command {
  // It is parsed as -W with a value, and shown as compilers spell it.
  const warnings = new Option("-W <kind>", "treat warnings as errors").argParser((kind) => {
    if (kind !== "error") throw new InvalidArgumentError("There is no other -W option.");
    return kind;
  });
  return command
    .addOption(new Option("--diagnostics <format>", "how to print errors and warnings").choices(MESSAGE_FORMATS))
    .addOption(Object.assign(warnings, { flags: "-Werror" }));
}

/** Refuses options that were given but mean nothing for the kind of processor that the command turned out to be for. */
export function refuseForeignOptions(command: Command, kind: ProcessorKind): void {
  const name = typeof kind === "string" ? kind : kind.name;
  const targetsOf: Readonly<Record<string, readonly string[] | undefined>> = {
    [DOJA]: ["doja"],
    [AXT]: ["axt"],
    [MJAVA]: ["mjava"],
    [JAVA]: JAVA_TARGETS,
  };
  for (const option of command.options) {
    const group = option.helpGroupHeading;
    if (group === undefined || command.getOptionValue(option.attributeName()) === undefined) continue;
    const flag = option.long ?? option.short;
    const targets = targetsOf[group];
    if (!targets && kind !== "described") throw new UsageError(`${flag} is not for the target ${name}`);
    if (targets && !targets.includes(name)) {
      throw new UsageError(`${flag} is only for the target${targets.length > 1 ? "s" : ""} ${targets.join(", ")}`);
    }
  }
}
