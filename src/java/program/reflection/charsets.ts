// Adds the JDK's character sets that the program names, beyond those that every image can find.
//
// All of them would take megabytes. Their names and aliases are read from the code that fills the JDK's own tables.
import { getOrCreate, once } from "../../../support/maps.ts";
import type { Bytecode, Code } from "../../classfile/bytecode.ts";
import type { MethodDef } from "../../classfile/model.ts";
import { CodeBuilder } from "../../rewrite/code-builder.ts";
import { arrayOf, DUPLICATE, invoke, OBJECT_TYPE } from "../../rewrite/conversions.ts";
import { LINKED } from "../classes/runtime.ts";
import type { Program } from "../closed-program.ts";
import { isPlainConstructor, type Keeper } from "./keeper.ts";
import { type Lookups, stringOf } from "./lookups.ts";
import { isReachable } from "./reflection-data.ts";

const STANDARD = "sun/nio/cs/";
const EXTENDED = "sun/nio/cs/ext/";
const EXTENDED_PROVIDER = `${EXTENDED}ExtendedCharsets`;

export class CharsetAnalysis {
  private readonly strings = new Set<string>();
  private readonly classesByName = once(() => new Map([...this.extendedNames(), ...this.standardNames()]));

  constructor(
    private readonly program: Program,
    private readonly keeper: Keeper,
  ) {}

  scan({ owner }: MethodDef, { strings }: Lookups): void {
    if (this.program.loader.provenanceOf(owner) === "input") for (const text of strings) this.strings.add(text);
  }

  update(): void {
    const { program, keeper } = this;
    if (!isReachable(program, LINKED, "charsets")) return;
    const named = [...this.strings].flatMap((text) => this.classesByName().get(text.toLowerCase()) ?? []);
    const kept = [...keeper.namedClasses].filter(({ name }) => name.startsWith(STANDARD));
    for (const type of [...keeper.loadAll(named), ...kept]) {
      const isCharset = [...program.hierarchy.supertypes(type)].some(({ name }) => name === "java/nio/charset/Charset");
      if (!isCharset || !type.methods.some(isPlainConstructor)) continue;
      program.reflected.charsets.add(type.name);
      program.reflected.classes.add(type.name);
    }
  }

  /** Both tables are filled with a key and its value in turn. */
  private standardNames(): [string, string][] {
    const pairsIn = (table: string) => {
      const strings = this.codeOf(`${STANDARD}StandardCharsets$${table}`, "init").flatMap((at) => stringOf(at) ?? []);
      return strings.flatMap((key, index) => (index % 2 === 0 ? [[key, strings[index + 1]] as const] : []));
    };
    const classes = new Map(pairsIn("Classes"));
    const names = [...[...classes.keys()].map((name) => [name, name]), ...pairsIn("Aliases")];
    return names.map(([alias, name]) => [alias, STANDARD + classes.get(name)]);
  }

  /** Each set is declared by a call with its name, its class and its aliases. */
  private extendedNames(): [string, string][] {
    const declarations = new Map<number, string[]>();
    let calls = 0;
    for (const bytecode of this.codeOf(EXTENDED_PROVIDER, "<init>")) {
      const text = stringOf(bytecode);
      if (text !== undefined) getOrCreate(declarations, calls, () => []).push(text);
      if (bytecode.op === "invoke") calls++;
    }
    return [...declarations.values()].flatMap(([name, className, ...aliases]) =>
      className ? [name, ...aliases].map((alias): [string, string] => [alias.toLowerCase(), EXTENDED + className]) : [],
    );
  }

  private codeOf(className: string, methodName: string): readonly Bytecode[] {
    const method = this.keeper.tryLoad(className)?.methods.find(({ name }) => name === methodName);
    return method?.loadCode?.().instructions ?? [];
  }
}

/** The body of `Linked.charsets`. */
export function charsetsCode({ reflected }: Program): Code {
  const create = (className: string): Bytecode[] => [
    { op: "new", className },
    DUPLICATE,
    invoke("special", className, "<init>", "()V"),
  ];
  const names = [...reflected.charsets];
  const code = new CodeBuilder();
  // An extended set takes its aliases from the provider that was made last.
  if (names.some((name) => name.startsWith(EXTENDED)))
    code.emit(...create(EXTENDED_PROVIDER), { op: "stack", operation: "pop" });
  return code.emit(...arrayOf(OBJECT_TYPE, names.map(create)), { op: "return", kind: "ref" }).finish(0);
}
