// Checks what a caller gives, and turns it into a job. A caller in JavaScript has had no compiler to do the checking.
import { HEAP_BYTES } from "../java/machine/limits.ts";
import type { Ending, Input, Job, OptionName, Options } from "../processors/common/job-options.ts";
import { UsageError } from "../support/usage-error.ts";
import { plainDiagnostic } from "./diagnostics.ts";
import { DWARF_VERSIONS, ENGINES, MAX_INTERRUPT_LINE, MAX_SECONDS, VIEWS } from "./limits.ts";
import type * as api from "./types.ts";

export const encode = (contents: string | Uint8Array): Uint8Array =>
  typeof contents === "string" ? new TextEncoder().encode(contents) : contents;

const isContents = (value: unknown): boolean => typeof value === "string" || ArrayBuffer.isView(value);

export function inputOf(input: api.Input): Input {
  if (typeof input === "string") return input;
  if (typeof input?.path !== "string" || !isContents(input.contents)) {
    throw new UsageError("an input must be a path, or have a 'path' and 'contents' that are a string or a Uint8Array");
  }
  const { path, contents, debug, methodNames } = input;
  // A copy, because a Buffer's `slice` shares its memory, and the caller's bytes must stay as they are.
  return { path, bytes: new Uint8Array(encode(contents)), debug, methodNames };
}

export function inputsOf(inputs: readonly api.Input[]): Input[] {
  if (!Array.isArray(inputs) || inputs.length === 0) throw new UsageError("the inputs must be an array of one or more");
  return inputs.map(inputOf);
}

export function stdinOf({ stdin = "" }: Pick<api.MachineOptions, "stdin">): Uint8Array {
  if (!isContents(stdin)) throw new UsageError("'stdin' must be a string or a Uint8Array");
  return encode(stdin);
}

type Check<Given, Checked = Given> = (value: Given, name: string) => Checked;

const count =
  (min = 0, max = Number.MAX_SAFE_INTEGER): Check<number> =>
  (value, name) => {
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw new UsageError(`'${name}' must be a whole number from ${min} to ${max}, not ${value}`);
  };

const address: Check<number | bigint, bigint> = (value, name) => {
  const integer = typeof value === "bigint" ? value : BigInt(count()(value, name));
  if (integer >> 64n !== 0n) throw new UsageError(`'${name}' must be from 0 to 2^64 - 1, not ${value}`);
  return integer;
};

const oneOf =
  <Choice>(choices: readonly Choice[]): Check<Choice> =>
  (value, name) => {
    if (choices.includes(value)) return value;
    throw new UsageError(`'${name}' must be one of ${choices.join(", ")}, not ${value}`);
  };

/** A string in its place would be taken for a file to write. */
function callback<Callback>(value: Callback, name: string): Callback {
  if (typeof value !== "function") throw new UsageError(`'${name}' must be a function`);
  return value;
}

const listOf =
  <Given, Checked>(check: Check<Given, Checked>): Check<readonly Given[], Checked[]> =>
  (values, name) => {
    if (!Array.isArray(values)) throw new UsageError(`'${name}' must be an array`);
    return values.map((value) => check(value, name));
  };

const text: Check<string> = (value, name) => {
  if (typeof value !== "string") throw new UsageError(`'${name}' must hold only strings`);
  return value;
};

const texts = (values: object) => new Map(Object.entries(values).map(([name, value]) => [name, String(value)]));

const interrupt = ({ step, every, line = 0, value }: api.Interrupt) => ({
  step: count()(step, "step"),
  every: every === undefined ? undefined : count(1)(every, "every"),
  line: count(0, MAX_INTERRUPT_LINE)(line, "line"),
  value: value === undefined ? undefined : address(value, "value"),
});

const seconds: Check<number> = (value, name) => {
  if (value > 0 && value <= MAX_SECONDS) return value;
  throw new UsageError(`'${name}' must be a number of seconds above 0, up to ${MAX_SECONDS}`);
};

/** The options that need checking or converting. Jobs take the others as they are. */
const CHECKS: { readonly [Name in OptionName]?: Check<never, Options[Name]> } = {
  target: inputOf,
  config: inputOf,
  layout: inputOf,
  libraries: listOf(inputOf),
  libraryFolders: listOf(text),
  keepSymbols: listOf(text),
  keepFile: inputOf,
  expect: inputOf,
  compareTrace: inputOf,
  defines: texts,
  timingSettings: texts,
  base: address,
  fill: (value: number | bigint, name) => (typeof value === "bigint" && value >= 0n ? value : address(value, name)),
  imageStart: address,
  entry: (value: string | number | bigint, name) => (typeof value === "string" ? value : String(address(value, name))),
  wordBits: count(),
  laneBits: count(),
  inputWordBits: count(),
  maxSize: count(),
  jobs: count(1),
  seed: count(),
  heapBytes: count(HEAP_BYTES.min, HEAP_BYTES.max),
  maxSteps: (value: number, name) => (value === Number.POSITIVE_INFINITY ? value : count()(value, name)),
  expectStatus: (value: Ending, name) => (value === "limit" || value === "fault" ? value : count(0, 255)(value, name)),
  timeout: seconds,
  optimization: oneOf([0, 1, 2, 3] as const),
  dwarfVersion: oneOf(DWARF_VERSIONS),
  engine: oneOf(ENGINES),
  view: oneOf(VIEWS),
  timing: (value: boolean | string) => (value === true ? "" : value || undefined),
  interrupts: (values: readonly api.Interrupt[]) => values.map(interrupt),
  trace: callback,
  retireTrace: callback,
  dumpIr: callback,
};

/** The job keeps its warnings for the caller, and shows no progress. */
export function jobOf(given: object = {}): Job & { readonly warnings: api.Diagnostic[] } {
  const checked = Object.entries(CHECKS).flatMap(([name, check]) => {
    const value: unknown = Reflect.get(given, name);
    return value === undefined ? [] : [[name, check(value as never, name)]];
  });
  const warnings: api.Diagnostic[] = [];
  return {
    ...given,
    ...Object.fromEntries(checked),
    nameOf: (option) => `'${option}'`,
    compiling: (work) => work(() => {}),
    warn(more) {
      for (const warning of more) warnings.push(plainDiagnostic(warning));
    },
    warnings,
  } satisfies Job & { warnings: unknown };
}
