// The flags that several commands share. Which of them a processor takes is for the processor to say.
import { type Command, InvalidArgumentError, Option } from "commander";
import { DWARF_VERSIONS, VIEWS } from "../../library/limits.ts";
import type { OptionName } from "../../processors/common/job-options.ts";
import { MESSAGE_FORMATS } from "../output/messages.ts";
import {
  collect,
  parseAddress,
  parseCount,
  parseDefinition,
  parseHeapSize,
  parseInterrupt,
  parseJobs,
  parseSetting,
  parseSize,
  parseUnit,
} from "./flag-values.ts";
import { inputPath, outputPath } from "./standard-streams.ts";

type Parser = (text: string, earlier: never) => unknown;

/** A flag whose value is stored under the name that jobs know it by. */
export function flag(name: OptionName, flags: string, description: string, parse?: Parser): Option {
  const option = Object.assign(new Option(flags, description), { attributeName: () => name });
  return parse ? option.argParser(parse as (text: string, earlier: unknown) => unknown) : option;
}

/** Adds flags to a command. */
export type FlagGroup = (command: Command) => Command;

/** The heading only arranges the help. */
const group =
  (heading: string, options: () => readonly Option[]): FlagGroup =>
  (command) =>
    options().reduce((extended, option) => extended.addOption(option.helpGroup(heading)), command);

const DOJA = "For DOJA:";
const JAVA = "For Java:";
const ASSEMBLY = "For assembly of a described processor:";
const LINKING = "For linking a described processor:";

export const withConfig = group(DOJA, () => [
  flag("config", "--config <file>", "DOJA parameters and operations, in place of the default", inputPath),
]);

export const withCompilerOptions = group(DOJA, () => [
  flag("dumpIr", "--dump-ir <folder>", "check each method's IR after every pass of the compiler, and write it here"),
  flag(
    "jobs",
    "-j, --jobs <count>",
    "compile on at most this many threads (default: 2 for a large program)",
    parseJobs,
  ),
]);

export const withPseudo = group("For a described processor:", () => [
  flag("pseudo", "--pseudo", "show a pseudo-instruction where it has fewer operands than the instruction"),
]);

export const withViews = group(DOJA, () => [
  flag("view", "-f, --format <format>", "print text, draw a method, or draw a page of them").choices(VIEWS),
  flag(
    "method",
    "--method <name>",
    "only this method, such as main, Main.run or 'Main.run(int)'; a final * matches many",
  ),
]);

const withBootClassPath = group("For AXT:", () => [
  flag("bootClassPath", "--boot-classpath <path>", "a class library in place of ours and the JDK's"),
]);

function optimizationFlag(): Option {
  const option = flag("optimization", "-O <level>", "optimisation level (default: 2, but 0 for debug)");
  const { parseArg: checked } = option.choices(["0", "1", "2", "3"]);
  return option.argParser((text) => Number(checked?.(text, undefined)));
}

const withLinkerOptions = group(JAVA, () => [
  flag("mainClass", "-m, --main <class>", "the main class (default: the jar's Main-Class, or the only one)"),
  flag("classPath", "--classpath <path>", "jars and folders from which to take the classes that are needed"),
  flag("jdk", "--jdk <folder>", "the JDK whose library to link (default: JAVA_HOME, then the java on PATH)"),
  flag("keep", "--keep <class>", "let reflection find this class and its members; a final * matches many", collect),
  flag("keepFile", "--keep-file <file>", "take values of --keep from this file, one on each line", inputPath),
  flag("strict", "--strict", "fail if library code needs a class or native method that is missing"),
  flag("listMissing", "--list-missing", "list all that library code needs and that is missing"),
  optimizationFlag(),
]);

export const withClassOptions: FlagGroup = (command) => withLinkerOptions(withBootClassPath(withConfig(command)));

export const withMachineOptions = group(JAVA, () => [
  flag("heapBytes", "--heap <size>", "the size of the heap, such as 512k or 64m (default: 256m)", parseHeapSize),
  flag("collectAlways", "--collect-always", "collect garbage at every allocation"),
  flag("seed", "--seed <number>", "decides how threads interleave (default: 0)", parseCount),
]);

export const withTiming = group(JAVA, () => [
  flag("timing", "--timing [model]", "count cycles, by the target's own model or by 'tagged'"),
  flag("timingSettings", "--timing-set <name=value>", "change a parameter of that model", parseSetting),
]);

export const withAsBuilt = group("For MJava:", () => [
  flag("asBuilt", "--as-built", "give opcodes the meanings of the Verilog, not of the JVM"),
]);

export const withAssemblyOptions = group(ASSEMBLY, () => [
  flag("includeFolders", "-I <folder>", "also look here for included and imported files", collect),
  flag("defines", "-D <name=value>", "define a constant; the value is 1 by default", parseDefinition),
]);

export const withListing = group(ASSEMBLY, () => [
  flag("listing", "-l, --listing <file>", "also write a listing", outputPath),
]);

export const withShortest = group(ASSEMBLY, () => [
  flag("shortest", "--shortest", "choose forms for the final address of every label, in any section or file"),
  flag("shortest", "--no-shortest", "leave such labels to the linker, whatever the description says"),
]);

function dwarfVersionFlag(): Option {
  const option = flag("dwarfVersion", "--dwarf-version <version>", "like -g, but in this version (default: 5)");
  const { parseArg: checked } = option.choices(DWARF_VERSIONS.map(String));
  return option.argParser((text) => Number(checked?.(text, undefined)));
}

export const withDwarf = group("For debugging a described processor with other tools:", () => [
  flag("dwarf", "-g", "give the executable DWARF line tables, for gdb and addr2line"),
  dwarfVersionFlag(),
]);

export const withBase = group(LINKING, () => [
  flag("base", "--base <address>", "where code starts, or a raw image lies", parseAddress),
]);

const withPlacement = group(LINKING, () => [
  flag("entry", "-e, --entry <symbol>", "where execution starts: a symbol or an address (default: _start)"),
  flag("layout", "-T, --layout <file>", "memory regions, and the sections that go in them", inputPath),
]);

/** Where there is a listing, -l stands for that. */
function withSelection(command: Command): Command {
  const short = command.options.some((option) => option.short === "-l") ? "" : "-l, ";
  return group(LINKING, () => [
    flag("libraries", `${short}--library <name>`, "take what is needed from lib<name>.a, or from this path", collect),
    flag("libraryFolders", "-L, --library-path <folder>", "look here for libraries", collect),
    flag("gcSections", "--gc-sections", "remove the sections that the program does not use"),
    flag("keepSymbols", "-u, --undefined <symbol>", "link and keep this symbol, though nothing uses it", collect),
  ])(command);
}

export const withLinkOptions: FlagGroup = (command) => withSelection(withPlacement(withBase(command)));

export const withInputWords = group(LINKING, () => [
  flag("inputWordBits", "--word-bits <bits>", "the width of the words in a memory file that is read", parseCount),
]);

export const withLanes = group(LINKING, () => [
  flag("laneBits", "--lane-bits <bits>", "share each word of a memory file among files of this width", parseCount),
  flag("splitBanks", "--split-banks", "write a memory file for each bank of the layout"),
]);

export const withMap = group(LINKING, () => [
  flag("map", "--map <file>", "also write where each section and symbol went", outputPath),
]);

export const withRunDevices = group("For running a described processor:", () => [
  flag(
    "interrupts",
    "--interrupt <step[+every][:line][=value]>",
    "raise an interrupt line after so many instructions",
    parseInterrupt,
  ),
]);

export const withFormatOptions: FlagGroup = (command) =>
  command
    .option("-f, --format <format>", "the output's format (default: by its extension); see 'isaforge targets'")
    .option("--word-bits <bits>", "the width of a word in a memory file (default: one address)", parseCount)
    .option("--fill <unit>", "what fills each address in the gaps of a memory file (default: 0)", parseUnit)
    .option("--image-start <address>", "the address of a memory file's first word", parseAddress)
    .option("--max-size <size>", "fail if the image is larger than this, such as 512, 32k or 1m", parseSize);

export const withDepfile: FlagGroup = (command) =>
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
