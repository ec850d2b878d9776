// Replaces the dynamic call sites that we understand with calls of generated static methods in the same class.
import { InputError, inputError } from "../../support/diagnostics.ts";
import { getOrCreate } from "../../support/maps.ts";
import type { Bytecode, Code, Constant, DynamicSite, MemberRef } from "../classfile/bytecode.ts";
import { Access, type ClassDef, type MethodDef } from "../classfile/model.ts";

export interface SiteContext {
  readonly owner: ClassDef;
  /** Unique among the sites of the class, for the names of what is generated. */
  readonly number: number;
  /** Adds a class to the program, unless one of its name is there. */
  defineClass(type: ClassDef): void;
}

/** One family of call sites that the JVM links at run time. */
export interface SiteKind {
  /** The generated methods are named `$label$N`. */
  readonly label: string;
  /** Undefined if the instruction is not of this kind. */
  siteOf(instruction: Bytecode): DynamicSite | undefined;
  /** The body of a static method that has the site's descriptor and does its work. */
  generate(site: DynamicSite, context: SiteContext): Code;
}

export function bootstrappedBy(owner: string, ...names: string[]): SiteKind["siteOf"] {
  return (instruction) => {
    if (instruction.op !== "invokedynamic") return undefined;
    const { member } = instruction.site.bootstrap;
    return member.owner === owner && names.includes(member.name) ? instruction.site : undefined;
  };
}

export const malformedSite = ({ owner }: SiteContext, cause: string): InputError =>
  inputError(owner.origin, `damaged class file: ${cause}`);

export interface RewriteOptions {
  readonly defineClass: SiteContext["defineClass"];
  /** Where the numbers of generated methods and classes start. */
  readonly firstNumber?: number;
}

/**
 * Generated methods are numbered in the order of their sites in the class file. So that this does not depend on
 * which method is loaded first, the first site met makes us scan the whole class and append all of them.
 */
export class SiteRewriter {
  /** For each original method, the call that replaces the instruction at an index. */
  private calls: Map<MethodDef, Map<number, Bytecode>> | undefined;
  private readonly generated = new Map<string, MemberRef>();
  private readonly ids = new Map<unknown, number>();
  private nextNumber: number;

  constructor(
    private readonly kinds: readonly SiteKind[],
    private readonly original: ClassDef,
    private readonly owner: ClassDef,
    private readonly options: RewriteOptions,
  ) {
    this.nextNumber = options.firstNumber ?? 0;
  }

  /** `code` is that of `method`, a method of the original class, as it was loaded. */
  rewrite(method: MethodDef, code: Code): Code {
    if (!code.instructions.some((instruction) => this.kindOf(instruction))) return code;
    this.calls ??= this.scan();
    const calls = this.calls.get(method);
    return { ...code, instructions: code.instructions.map((instruction, index) => calls?.get(index) ?? instruction) };
  }

  private kindOf(instruction: Bytecode): SiteKind | undefined {
    const isLinkedConstant = instruction.op === "const" && instruction.constant.type.startsWith("method");
    if (instruction.op !== "invokedynamic" && instruction.op !== "invoke" && !isLinkedConstant) return undefined;
    return this.kinds.find((kind) => kind.siteOf(instruction));
  }

  private scan(): Map<MethodDef, Map<number, Bytecode>> {
    const takenNames = new Set(this.original.methods.map(({ name }) => name));
    const callsOf = (method: MethodDef) => {
      const calls = new Map<number, Bytecode>();
      intactInstructions(method).forEach((instruction, index) => {
        const kind = this.kindOf(instruction);
        const site = kind?.siteOf(instruction);
        if (kind && site)
          calls.set(index, { op: "invoke", kind: "static", method: this.methodFor(kind, site, takenNames) });
      });
      return calls;
    };
    return new Map(this.original.methods.map((method) => [method, callsOf(method)]));
  }

  private methodFor(kind: SiteKind, site: DynamicSite, takenNames: ReadonlySet<string>): MemberRef {
    const key = this.keyOf(kind, site);
    const known = this.generated.get(key);
    if (known) return known;

    let name: string;
    do name = `$${kind.label}$${this.nextNumber++}`;
    while (takenNames.has(name));
    const { owner } = this;
    const { descriptor } = site;
    const context = { owner, number: this.nextNumber - 1, defineClass: this.options.defineClass };
    const access = Access.private | Access.static | Access.synthetic;
    const loadCode = () => kind.generate(site, context);
    owner.methods.push({ owner, name, descriptor, access, generated: true, loadCode });
    const method = { owner: owner.name, name, descriptor };
    this.generated.set(key, method);
    return method;
  }

  /** Equal for sites that do the same. Texts can be long, so the key holds a number for each. */
  private keyOf(kind: SiteKind, site: DynamicSite): string {
    const parts = [kind, site.bootstrap.member.name, site.name, site.descriptor, ...site.arguments.flatMap(partsOf)];
    return parts.map((part) => getOrCreate(this.ids, part, () => this.ids.size)).join();
  }
}

/** Handles and dynamic constants compare by identity, which at worst misses a chance to share. */
const partsOf = (constant: Constant): unknown[] => Object.values(constant);

/** Damage in a method is reported when that method is asked for, not when its neighbour is. */
function intactInstructions(method: MethodDef): readonly Bytecode[] {
  try {
    return method.loadCode?.().instructions ?? [];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
