// Finds each class in its source, with stand-ins for the parts of the JDK that are tied to the JVM.
//
// There are two kinds of stand-in. A class of the runtime library replaces the JDK's class, and a method that it lacks
// is imported from the original on demand. A patch replaces some members of a JDK class and keeps the rest.
import { InputError } from "../../../support/diagnostics.ts";
import { getOrCreate } from "../../../support/maps.ts";
import type { Bytecode, MemberRef } from "../../classfile/bytecode.ts";
import { Access, type ClassDef, type FieldDef, has, type MethodDef } from "../../classfile/model.ts";
import type { ClassSource } from "../../classpath/class-source.ts";
import { foldKnownValues } from "../../rewrite/known-values.ts";
import { prepareClass } from "../../rewrite/prepare-class.ts";
import { withoutUnsupported } from "./unsupported.ts";

export interface ClassSources {
  readonly runtime: ClassSource;
  readonly patches: ClassSource;
  readonly inputs: readonly ClassSource[];
  readonly classPath: readonly ClassSource[];
  /** Looks for the JDK, which a program that stays within the runtime library never needs. */
  readonly jdk: () => ClassSource | undefined;
  /** Classes written in the target's assembly language. Their members replace those of a class file. */
  readonly assembly: ReadonlyMap<string, ClassDef>;
  /** Keeps every method of the inputs, which then need no main method. */
  readonly keepAll: boolean;
  /** Builds static arrays, and runs initialisers that only store constants, at link time. */
  readonly initializesEarly?: boolean;
  /** The library routine that a bytecode becomes a call of, if any. The default has DOJA's routines. */
  readonly routineFor?: (bytecode: Bytecode) => MemberRef | undefined;
  /** Present if `runtime` is not our runtime library, but a processor's own class library. */
  readonly foreignLibrary?: {
    /** Whether a native method is an operation of the processor. */
    isOperation(method: MethodDef): boolean;
    /** Whether the host carries out a native method, which then needs no body. */
    isSupplied(method: MethodDef): boolean;
  };
}

/** "platform" is the runtime library and the JDK, even where the JDK's classes are given as input. */
export type Provenance = "input" | "classPath" | "platform";

export const isPlatformName = (name: string): boolean => /^(java|javax|jdk|sun|com\/sun)\//.test(name);

/** The generated methods of a replaced JDK class are numbered from here, apart from those of its stand-in. */
const FIRST_ORIGINAL_NUMBER = 1000;
const FLOAT_TEXT = "isaforge/text/FloatText";
const OLDER_FLOAT_TEXT = "isaforge/text/OlderFloatText";
const SHADOWED_SUFFIX = "$shadowed";

type Member = Omit<MemberRef, "owner">;
const isSameMember = (a: Member, b: Member): boolean => a.name === b.name && a.descriptor === b.descriptor;

export class ClassLoader {
  /** The sources from which a class has been taken. */
  readonly usedSources = new Set<ClassSource>();
  private readonly generated = new Map<string, ClassDef>();
  private readonly provenances = new Map<string, Provenance>();
  /** The names of the classes that came from the runtime library. */
  private readonly replaced = new Set<string>();
  private readonly originals = new Map<string, ClassDef | null>();

  /** `complete` may add to a class before it is prepared. */
  constructor(
    readonly sources: ClassSources,
    private readonly complete: (type: ClassDef) => ClassDef,
  ) {}

  provenanceOf({ name, host }: ClassDef): Provenance {
    return this.provenances.get(host ?? name) ?? "platform";
  }

  isApplication(type: ClassDef): boolean {
    return this.provenanceOf(type) !== "platform";
  }

  /** Adds a class that the linker has generated. */
  define(type: ClassDef, provenance: Provenance): void {
    this.generated.set(type.name, type);
    this.provenances.set(type.name, provenance);
  }

  /** Does not cache: `Hierarchy` does. The runtime library comes first, as the JVM's own classes do. */
  load(name: string): ClassDef | undefined {
    const generated = this.generated.get(name);
    if (generated) return generated;
    const own = this.loadFromRuntime(name);
    if (own) this.replaced.add(name);
    const compiled = own ? asStandIn(own) : this.patched(this.loadOriginal(name));
    const written = this.sources.assembly.get(name);
    const type = compiled && written && compiled !== written ? overlay(compiled, written) : (compiled ?? written);
    return type && this.prepare(this.complete(type));
  }

  /** Adds to a stand-in a method that only the original class has. */
  importMethod(type: ClassDef, wanted: Member): MethodDef | undefined {
    const method = this.originalOf(type)?.methods.find((candidate) => isSameMember(candidate, wanted));
    // A constructor would leave our own fields unset.
    if (!method || has(method, Access.native) || (method.name === "<init>" && !this.sources.keepAll)) return undefined;
    // Only the runtime library implements the JDK's internal interfaces, so nothing would have this method.
    if (has(method, Access.abstract) && type.name.startsWith("jdk/internal/") && !this.sources.keepAll)
      return undefined;
    return append(type.methods, { ...method, owner: type });
  }

  /** Lets reflection find the methods of these names that a stand-in leaves to the original class. */
  importPublicMethods(type: ClassDef, names: ReadonlySet<string>): void {
    for (const method of [...(this.originalOf(type)?.methods ?? [])]) {
      const isWanted = names.has(method.name) && has(method, Access.public);
      if (isWanted && !type.methods.some((known) => isSameMember(known, method))) this.importMethod(type, method);
    }
  }

  /** Nothing sets an imported field, so this is only for `keepAll`, where all the JDK's methods must compile. */
  importField(type: ClassDef, wanted: Member): FieldDef | undefined {
    const field =
      this.sources.keepAll && this.originalOf(type)?.fields.find((candidate) => isSameMember(candidate, wanted));
    return field ? append(type.fields, { ...field, owner: type }) : undefined;
  }

  /** For `keepAll`: adds all methods of the original class. One that was replaced gets a name that nothing calls. */
  importReplacedMethods(type: ClassDef): void {
    const standIns = type.methods.filter(({ isStandIn }) => isStandIn);
    for (const method of [...(this.originalOf(type)?.methods ?? [])]) {
      const isShadowed = method.name === "<clinit>" && this.replaced.has(type.name);
      if (isShadowed || standIns.some((standIn) => isSameMember(standIn, method))) {
        type.methods.push({ ...method, owner: type, name: method.name.replace(/[<>]/g, "") + SHADOWED_SUFFIX });
      } else if (!type.methods.some((known) => isSameMember(known, method))) {
        type.methods.push({ ...method, owner: type });
      }
    }
  }

  /** The JDK's class, if all or part of it has been replaced. */
  originalOf(type: ClassDef): ClassDef | undefined {
    if (!this.replaced.has(type.name) && !type.methods.some(({ isStandIn }) => isStandIn)) return undefined;
    const prepared = getOrCreate(this.originals, type.name, () => {
      const original = this.loadOriginal(type.name);
      return original ? this.prepare(original, FIRST_ORIGINAL_NUMBER) : null;
    });
    return prepared ?? undefined;
  }

  private loadFromRuntime(name: string): ClassDef | undefined {
    const { runtime } = this.sources;
    const older = name === FLOAT_TEXT && this.printsFloatsTheOlderWay() && runtime.load(OLDER_FLOAT_TEXT);
    return older ? { ...older, name } : runtime.load(name);
  }

  /** A JDK that cannot be used counts as none here, since the program may have no other need of it. */
  private printsFloatsTheOlderWay(): boolean {
    try {
      const jdk = this.sources.jdk();
      return jdk !== undefined && !jdk.load("jdk/internal/math/DoubleToDecimal");
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  private loadOriginal(name: string): ClassDef | undefined {
    const { inputs, classPath, jdk } = this.sources;
    for (const source of [...inputs, ...classPath]) {
      const type = source.load(name);
      if (!type) continue;
      this.usedSources.add(source);
      const isPlatform = /^(java|jdk|sun)\//.test(name) || (isPlatformName(name) && source.load("java/lang/Object"));
      if (!isPlatform) this.provenances.set(name, inputs.includes(source) ? "input" : "classPath");
      return type;
    }
    const type = jdk()?.load(name);
    return type && withoutUnsupported(foldKnownValues(type));
  }

  /** Skips what a patch has only for javac: its default constructor, and the original's fields and (native) methods. */
  private patched(original: ClassDef | undefined): ClassDef | undefined {
    const patch = original && this.sources.patches.load(original.name);
    if (!original || !patch) return original;
    const methods = patch.methods.filter(
      (method) => !has(method, Access.native | Access.abstract) && !isSameMember(method, DEFAULT_CONSTRUCTOR),
    );
    const fields = patch.fields.filter((field) => !original.fields.some((known) => isSameMember(known, field)));
    return overlay(original, asStandIn({ ...patch, interfaces: [], methods, fields }));
  }

  private prepare(type: ClassDef, firstNumber = 0): ClassDef {
    const defineClass = (defined: ClassDef) => getOrCreate(this.generated, defined.name, () => defined);
    return prepareClass(type, { defineClass, firstNumber });
  }
}

const DEFAULT_CONSTRUCTOR = { name: "<init>", descriptor: "()V" };

function append<Item>(members: Item[], member: Item): Item {
  members.push(member);
  return member;
}

const asStandIn = (type: ClassDef): ClassDef => ({
  ...type,
  methods: type.methods.map((method) => ({ ...method, isStandIn: true })),
});

function overlay(base: ClassDef, top: ClassDef): ClassDef {
  const replace = <Item extends Member>(old: Item[], replacements: Item[]) => [
    ...old.filter((member) => !replacements.some((replacement) => isSameMember(replacement, member))),
    ...replacements,
  ];
  return {
    ...base,
    interfaces: [...new Set([...base.interfaces, ...top.interfaces])],
    fields: replace(base.fields, top.fields),
    methods: replace(base.methods, top.methods),
  };
}
