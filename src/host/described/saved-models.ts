// The models of the built-in descriptions, which the build saves so that assembling need not load them.
// They lack the behaviours, which are functions.
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { deserialize, serialize } from "node:v8";
import { Computation, type SolutionCache } from "../../isa/computed/computation.ts";
import type { Form, Isa } from "../../isa/model.ts";
import { Source } from "../../support/source.ts";
import { noteRead, packagePath } from "../files.ts";

const pathOf = (target: string) => packagePath(`dist/${target}.model`);

function notSaved(): never {
  throw new Error("a saved model has no behaviours");
}

/** The file to write for a built-in target. Changes the paths of `isa`, which is of no use afterwards. */
export function savedModel(target: string, isa: Isa): { path: string; contents: Uint8Array } {
  for (const source of isa.sources)
    Object.assign(source, new Source(relative(packagePath(""), source.path), source.text));
  // Each alias is in its own list of aliases, and parts that lie on a cycle cannot be compared.
  const forms = isa.forms.map((form) => {
    return { ...form, behaviour: undefined, aliases: undefined, computation: equationsOf(form) };
  });
  return {
    path: pathOf(target),
    contents: serialize(shareEqualParts({ ...isa, forms, events: undefined, gdb: undefined })),
  };
}

/** A computation without its solutions, which are found again on first use. */
function equationsOf(form: Form) {
  if (form.kind !== "instruction" || !form.computation) return undefined;
  const { rules, ranges, operands, fields } = form.computation;
  return { rules, ranges, operands, fields };
}

/** Forms repeat their operands, fields and syntax, and one copy of each is much quicker to read. */
function shareEqualParts(model: object): unknown {
  const numbers = new Map<unknown, number>();
  const byContents = new Map<string, object>();
  const done = new Map<object, object>();
  const numberOf = (part: unknown) => numbers.get(part) ?? numbers.set(part, numbers.size).size - 1;
  const share = (part: unknown): unknown => {
    if (typeof part !== "object" || part === null || part instanceof Map || part instanceof Source) return part;
    if (part instanceof Set) return new Set([...part].map(share));
    let shared = done.get(part);
    if (!shared) {
      const entries = Object.entries(part).map(([name, value]) => [name, share(value)] as const);
      const contents = `${Array.isArray(part)} ${entries.map(([name, value]) => `${name}:${numberOf(value)}`)}`;
      const copy = Array.isArray(part) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
      shared = byContents.get(contents) ?? (copy as object);
      byContents.set(contents, shared);
      done.set(part, shared);
    }
    return shared;
  };
  return share(model);
}

/** Undefined if the model is missing, this Node cannot read it, or the description has changed since. */
export function readSavedModel(target: string): Isa | undefined {
  try {
    const isa: Isa = deserialize(readFileSync(pathOf(target)));
    const root = packagePath("");
    for (const source of isa.sources) {
      Object.assign(Object.setPrototypeOf(source, Source.prototype), { path: join(root, source.path) });
      noteRead(source.path);
      if (readFileSync(source.path, "utf8") !== source.text) return undefined;
    }
    const instructions = isa.forms.filter((form) => form.kind === "instruction");
    const aliases = instructions.filter(({ alias }) => alias);
    const solutions: SolutionCache = new Map();
    for (const form of instructions) {
      const saved = form.computation;
      const computation = saved && new Computation(saved.rules, saved.ranges, saved.operands, saved.fields, solutions);
      Object.assign(form, { behaviour: notSaved, aliases, computation });
    }
    return { ...isa, events: notSaved, gdb: notSaved };
  } catch {
    return undefined;
  }
}
