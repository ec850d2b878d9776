// The commands for jimg images.
import { basename, join } from "node:path";
import { closeForJimg } from "../bytecode/jimg/library.ts";
import { loadJimg } from "../bytecode/jimg/load-jimg.ts";
import { readJimg } from "../bytecode/jimg/read-jimg.ts";
import { inspectJimg, listJimg } from "../bytecode/jimg/show-jimg.ts";
import { DEFAULT_SETTINGS, DoubleIssueTiming } from "../bytecode/jimg/timing.ts";
import { writeJimg } from "../bytecode/jimg/write-jimg.ts";
import { codeStarts } from "../bytecode/model/program.ts";
import { withProgress } from "../host/progress.ts";
import type { TimingRequest } from "../java/machine/timing.ts";
import { summarize } from "../java/program/statistics.ts";
import type { BytecodeCommands } from "./bytecode-targets.ts";
import { loadDebugData } from "./debug-files.ts";
import { UsageError } from "./exit-status.ts";
import { isJavaInput } from "./file-kinds.ts";
import { type ClassOptions, openJavaInputs } from "./java-inputs.ts";
import { writeJavaImage } from "./java-outputs.ts";
import { chooseFormat } from "./outputs.ts";

export const commands: BytecodeCommands = {
  async transpile(inputs, options) {
    const format = chooseFormat(options, "jimg");
    const { file, ...built } = build(inputs, options);
    const others =
      options.S === undefined
        ? []
        : [{ path: join(options.S, `${basename(options.output)}.txt`), contents: listJimg(file) }];
    writeJavaImage({ ...built, bytes: file.bytes, format, others }, inputs, options);
  },

  async load({ path, bytes }, args, options) {
    const built = isJavaInput(path) ? build([path], options) : undefined;
    const { program, hostMethods } = loadJimg(built?.file ?? readJimg(bytes, path), args);
    const present = { classes: program.classes.length, methods: codeStarts(program).length };
    return { program, hostMethods, timing, debug: built?.debug ?? loadDebugData(path, bytes, present) };
  },

  dis: ({ path, bytes }) => listJimg(readJimg(bytes, path)),
  inspect: ({ path, bytes }) => inspectJimg(readJimg(bytes, path)),

  verify({ path, bytes }) {
    loadJimg(readJimg(bytes, path));
  },
};

function build(paths: readonly string[], options: ClassOptions) {
  if (options.bootClasspath !== undefined)
    throw new UsageError("jimg has its own class library, so it takes no --boot-classpath");
  const { classes: inputs, ...sources } = openJavaInputs(paths, options);
  const { program, explain } = withProgress((progress) => closeForJimg({ ...sources, inputs, progress }));
  const { bytes, debug, reports } = writeJimg(program);
  // An image that the loader would refuse is never written.
  const file = readJimg(bytes, paths.join(", "));
  const arrays = loadJimg(file).names.classes.slice(debug.classes.length);
  const classes = [...debug.classes, ...arrays.map((name) => ({ name, access: 0, interfaces: [], fields: [] }))];
  return { file, explain, debug: { ...debug, classes }, statistics: summarize(reports, inputs) };
}

function timing(given: TimingRequest["settings"]): DoubleIssueTiming {
  const names = Object.keys(DEFAULT_SETTINGS);
  const settings = [...given].map(([name, value]) => {
    if (!names.includes(name)) throw new UsageError(`unknown timing setting '${name}'; jimg has ${names.join(", ")}`);
    if (!/^\d{1,6}$/.test(value)) throw new UsageError(`${name} must be from 0 to 999999 cycles, not '${value}'`);
    return [name, Number(value)] as const;
  });
  return new DoubleIssueTiming({ ...DEFAULT_SETTINGS, ...Object.fromEntries(settings) });
}
