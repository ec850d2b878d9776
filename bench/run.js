// `npm run bench -- [OPTION…] [SUITE…]`. docs/reference/performance.md has the method and the last results.
import { mkdirSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Argument, InvalidArgumentError, Option, program } from "commander";
import { cycles, size } from "./code-quality.js";
import { axt, doja } from "./jvm.js";
import { BenchError } from "./measure.js";
import { requirePackages } from "./packages.js";
import { LENGTHS } from "./programs.js";
import { armv4, ppc32, rv32im } from "./qemu.js";
import { m6502 } from "./sim65.js";
import { scaling, tools } from "./tools.js";

const SUITES = { rv32im, armv4, ppc32, m6502, doja, axt, tools, scaling, size, cycles };

function parseRuns(text) {
  if (!/^[1-9]\d?$/.test(text)) throw new InvalidArgumentError("It must be from 1 to 99.");
  return Number(text);
}

function parseAddress(text) {
  if (!/^0x[\da-f]{1,4}$/i.test(text)) throw new InvalidArgumentError("It must be from 0x0 to 0xffff.");
  return Number(text);
}

function parseFile(path) {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new InvalidArgumentError("There is no such file.");
  return resolve(path);
}

function addFolder(path, folders = []) {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [...folders, resolve(path)];
  throw new InvalidArgumentError("There is no such folder.");
}

/** Reports a failure, and lets the other suites run. */
function runSuite(name, options) {
  try {
    requirePackages({ time: "time" });
    SUITES[name](options);
  } catch (error) {
    if (!(error instanceof BenchError)) throw error;
    console.error(`bench: ${name}: ${error.message}`);
    process.exitCode = 1;
  }
}

program
  .name("npm run bench --")
  .addArgument(new Argument("[suites...]", "all by default").choices(Object.keys(SUITES)))
  .option("--runs <count>", "how many runs each median is taken from", parseRuns, 3)
  .addOption(new Option("--length <length>", "how long the drivers run").choices(Object.keys(LENGTHS)).default("long"))
  .option("--only <names>", "run only these programs, separated by commas", (names) => names.split(","))
  .option("--programs <folder>", "also run this folder's .elf, .sim or .jar files; may be repeated", addFolder)
  .option("--no-drivers", "run only your own programs")
  .option("--image <file>", "also run this image of a 6502's whole memory", parseFile)
  .option("--entry <address>", "where that image starts", parseAddress)
  .option("--success <address>", "where that image has finished", parseAddress)
  .option("--keep <folder>", "build below this folder, and leave the files there")
  .parse();

const options = program.opts();
const imageOptions = [options.image, options.entry, options.success].filter((value) => value !== undefined);
if (![0, 3].includes(imageOptions.length)) program.error("error: --image, --entry and --success go together");

// Always a new folder, so that nothing is taken from an earlier build.
const parent = resolve(options.keep ?? tmpdir());
mkdirSync(parent, { recursive: true });
const folder = mkdtempSync(join(parent, "isaforge-bench-"));
try {
  console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}, median of ${options.runs}`);
  for (const name of program.args.length > 0 ? program.args : Object.keys(SUITES))
    runSuite(name, { ...options, folder });
} finally {
  if (options.keep) console.log(`\nThe files are in ${folder}`);
  else rmSync(folder, { recursive: true, force: true });
}
