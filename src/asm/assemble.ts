// Assembles a source for any described processor (docs/internals/assembler.md).
//
// The text is read once. What is known goes straight into the sections, and the rest waits for relaxation, which
// chooses between short and long forms. What is still unknown after that becomes a relocation.
import { isElf } from "../elf/container.ts";
import type { Module, TargetInfo } from "../elf/model.ts";
import { readObject } from "../elf/object.ts";
import type { Isa } from "../isa/model.ts";
import { inputError } from "../support/diagnostics.ts";
import { Source, wholeOf } from "../support/source.ts";
import { Assembly } from "./assembly.ts";
import { Assembler } from "./core/assembler.ts";
import { Listing } from "./core/listing.ts";
import type { Inputs } from "./directives/control.ts";
import { Reporter } from "./errors/reporter.ts";
import { type Origin, type Site, siteOf } from "./errors/site.ts";
import type { DialectFactory } from "./input/dialect.ts";
import { checkText, type FindFile, type FoundFile, sourceOf } from "./input/files.ts";
import { Reader } from "./input/reader.ts";
import { Pools } from "./pools/pools.ts";
import { SourceModule } from "./source-module.ts";
import { StatementReader } from "./statements.ts";
import { FastPath } from "./stencils/fast-path.ts";
import { tokensIn } from "./syntax/lexer.ts";

export { checkAssemblySyntax } from "./check-syntax.ts";

export interface AssembleOptions {
  readonly isa: Isa;
  readonly target: TargetInfo;
  /** Symbols to set first, each to a number or the text of an expression. Imported sources get them too. */
  readonly defines?: ReadonlyMap<string, string | bigint>;
  readonly findFile: FindFile;
  readonly listing?: boolean;
  readonly dialect?: DialectFactory;
}

/** Throws an `InputError` with all errors. */
export function assemble(source: Source, options: AssembleOptions) {
  const { object, warnings, list } = readAssembly(source, options).finish();
  return { object, listing: list(), warnings };
}

/** Reads a source and its imports. Errors are kept until the assembly is finished, unless a limit ends the run. */
export function readAssembly(source: Source, options: AssembleOptions): Assembly {
  checkText(source, source.path);
  const reporter = new Reporter();
  const wanted: Inputs["imports"] = [];
  const context = { ...options, reporter, imports: wanted };
  const own = readModule(source, source.path, undefined, context);

  const seen = new Set([own.title.identity]);
  const isNew = (identity: string) => seen.size < seen.add(identity).size;
  const imports: (SourceModule | Module)[] = [];
  // Each imported source adds its own imports to the list.
  for (const { file, site } of wanted) {
    reporter.attempt(site, () => {
      if (isElf(file.bytes)) {
        imports.push(...modulesIn(file, options.target).filter(({ identity }) => isNew(identity)));
        return;
      }
      const text = sourceOf(file, site);
      if (!isNew(identityOf(text))) return;
      const origin = { site, message: "imported from here" };
      imports.push(readModule(text, file.path, origin, { ...context, listing: false }));
    });
  }
  return new Assembly(options.target, reporter, own, imports);
}

interface Context extends AssembleOptions {
  readonly reporter: Reporter;
  readonly imports: Inputs["imports"];
}

function readModule(source: Source, path: string, origin: Origin | undefined, context: Context): SourceModule {
  const { isa, reporter, findFile, imports } = context;
  const listing = context.listing ? new Listing() : undefined;
  const asm = new Assembler(isa, reporter, { source, start: 0, end: 0, origin }, listing);
  const reader = new Reader(source, path, origin, isa.options, reporter, listing, context.dialect?.());
  const pools = isa.options.pool && new Pools(asm, isa.options.pool);
  // A listing shows the operands of every line, which the fast path does not keep. Nor does it know modes.
  const fastPath = listing || isa.decoderModes.length > 0 ? undefined : new FastPath(asm);
  const inputs = { reader, findFile, imports, macros: new Map(), serial: 0 };
  const statements = new StatementReader(asm, inputs, pools, fastPath);
  for (const [name, value] of context.defines ?? []) {
    const site: Site = siteOf(wholeOf(new Source("-D", `${name}=${value}`)), undefined);
    asm.site = site;
    reporter.attempt(site, () => {
      const tokens = tokensIn(site);
      if (tokens[0].type !== "word" || tokens[1]?.key !== "=") throw inputError(site, `'${name}' is not a name`);
      statements.run(tokens);
    });
  }
  statements.readAll();
  reporter.attempt(asm.site, () => reader.dialect?.finish?.());
  asm.pairs.finish();
  statements.literals.finish();
  return new SourceModule({ name: baseNameOf(source), identity: identityOf(source) }, asm, pools, fastPath, listing);
}

function modulesIn({ bytes, displayName }: FoundFile, target: TargetInfo): Module[] {
  const { target: theirs, imports, ...module } = readObject(bytes, displayName);
  const texts = ({ description }: TargetInfo) => JSON.stringify(description?.map(({ text }) => text));
  if (theirs.name !== target.name || texts(theirs) !== texts(target)) {
    const other = theirs.name === target.name ? "another description of " : "";
    throw inputError(undefined, `'${displayName}' was assembled for ${other}'${theirs.name}', not for this target`);
  }
  return [module, ...imports];
}

const baseNameOf = ({ path }: Source): string => path.replace(/^.*[/\\]/s, "");

/** Two 32-bit multiplicative hashes of the name and the text, whose final line end does not count. */
function identityOf(source: Source): string {
  let [first, second] = [0x811c9dc5, 0x9e3779b9];
  for (const text of [`${baseNameOf(source)}\n`, source.text.trimEnd()]) {
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      first = Math.imul(first ^ code, 0x01000193);
      second = Math.imul(((second << 13) | (second >>> 19)) ^ code, 0x85ebca6b);
    }
  }
  return [first, second].map((hash) => (hash >>> 0).toString(16).padStart(8, "0")).join("");
}
