// Keeps what the GraalVM metadata of the inputs and the class path asks for.
//
// Such files are written for every use of a library, and for several versions. So what they name need not exist.
import { type Diagnostic, InputError, inputError } from "../../../support/diagnostics.ts";
import { decodeSource } from "../../../support/source.ts";
import { descriptorOfClass, displayType, PRIMITIVE_NAMES } from "../../classfile/descriptor.ts";
import type { ClassDef } from "../../classfile/model.ts";
import { isInterface } from "../classes/hierarchy.ts";
import { MISSED } from "../classes/runtime.ts";
import type { Program } from "../closed-program.ts";
import { any, type Filter, isConstructor, isPlainConstructor, isPublic, type Keeper } from "../reflection/keeper.ts";
import { parametersOf } from "../reflection/reflection-data.ts";
import { resourcesMatching } from "../reflection/resources.ts";
import {
  type Conditional,
  isGraalFile,
  type MemberName,
  type Metadata,
  type ResourceEntry,
  readGraalFile,
  type TypeEntry,
} from "./graal-files.ts";

/** Entries for these serve the JDK's own lookups, which the runtime library makes differently or not at all. */
const JDK_INTERNALS = /^(sun\.(?!misc\.)|jdk\.internal\.|com\.sun\.)/;

interface Pending extends Conditional {
  readonly apply: () => void;
}

export class GraalMetadata {
  readonly warnings: Diagnostic[] = [];
  private pending: Pending[] | undefined;

  constructor(
    private readonly program: Program,
    private readonly keeper: Keeper,
  ) {}

  /** Applies the entries whose conditions have come true. A program that can look nothing up needs none. */
  update(): void {
    if (!this.isLinked(MISSED)) return;
    this.pending ??= this.readFiles();
    this.pending = this.pending.filter(({ condition, apply }) => {
      const name = (condition?.typeReached ?? condition?.typeReachable)?.name;
      if (name !== undefined && !this.isLinked(name.replaceAll(".", "/"))) return true;
      apply();
      return false;
    });
  }

  private isLinked(className: string): boolean {
    const type = this.program.hierarchy.loaded(className);
    return type !== undefined && this.program.classes.has(type);
  }

  /** The program may well run without a file, so a damaged one is only a warning. */
  private readFiles(): Pending[] {
    return resourcesMatching(isGraalFile, this.program.loader.sources).flatMap(({ name, source }) => {
      const path = `${source.path}${/\.(jar|zip)$/i.test(source.path) ? "!" : ""}/${name}`;
      try {
        const bytes = source.resource?.(name);
        return bytes ? this.entriesOf(readGraalFile(decodeSource(path, bytes)), path) : [];
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        for (const { place, message } of error.diagnostics)
          this.warnings.push({ severity: "warning", place, message: `${message}; going on without this file` });
        return [];
      }
    });
  }

  private entriesOf({ types = [], resources = [], excludes = [] }: Metadata, path: string): Pending[] {
    const excluded = excludes.map((entry) => patternOf(entry, path));
    const ofResource = (entry: ResourceEntry) => {
      const pattern = patternOf(entry, path);
      const matches = (name: string) => pattern.test(name) && !excluded.some((other) => other.test(name));
      return { condition: entry.condition, apply: () => this.addResources(matches, entry.bundle !== undefined) };
    };
    const ofType = (entry: TypeEntry) => ({ condition: entry.condition, apply: () => this.addType(entry) });
    return [...types.map(ofType), ...resources.map(ofResource)];
  }

  private addResources(matches: (name: string) => boolean, isBundle: boolean): void {
    const { keeper, program } = this;
    for (const { name } of resourcesMatching(matches, program.loader.sources)) {
      const bundle = isBundle && name.endsWith(".class") && keeper.tryLoad(name.slice(0, -".class".length));
      if (bundle) keeper.addMethods(bundle, isPlainConstructor);
      else program.reflected.keptResources.add(name);
    }
  }

  private addType(entry: TypeEntry): void {
    const { keeper } = this;
    const { name, proxy } = entry.type ?? entry.name ?? {};
    if (proxy) {
      const interfaces = keeper.loadAll(proxy.map((each) => each.replaceAll(".", "/"))).filter(isInterface);
      if (interfaces.length === proxy.length) keeper.addProxy(interfaces);
    }
    const type = name !== undefined && !JDK_INTERNALS.test(name) && keeper.tryName(asForName(name));
    if (!type) return;
    this.addMembers(type, entry);
    if (entry.unsafeAllocated) keeper.addAllocatable(type);
    if (entry.serializable) keeper.addSerializable(type);
  }

  private addMembers(type: ClassDef, entry: TypeEntry): void {
    const { keeper } = this;
    const listsAll = entry.type !== undefined;
    const isMethod: Filter = (member) => !isConstructor(member);
    const isPublicMethod: Filter = (member) => isPublic(member) && isMethod(member);
    const isPublicConstructor: Filter = (member) => isPublic(member) && isConstructor(member);
    keeper.addFields(type, listsAll || entry.allDeclaredFields || entry.allRecordComponents ? any : isIn(entry.fields));
    keeper.addMethods(type, isIn(entry.methods));
    keeper.describeMethods(type, listsAll ? any : isIn(entry.queriedMethods));
    if (entry.allRecordComponents) keeper.addMethods(type, isIn(type.fields.map(({ name }) => ({ name }))));
    if (entry.allDeclaredMethods) keeper.addMethods(type, isMethod);
    if (entry.allDeclaredConstructors) keeper.addMethods(type, isConstructor);
    if (entry.allPublicConstructors) keeper.addMethods(type, isPublicConstructor);
    if (entry.queryAllDeclaredMethods) keeper.describeMethods(type, isMethod);
    if (entry.queryAllDeclaredConstructors) keeper.describeMethods(type, isConstructor);
    if (entry.queryAllPublicConstructors) keeper.describeMethods(type, isPublicConstructor);
    for (const supertype of keeper.withSupertypes([type])) {
      if (listsAll || entry.allPublicFields) keeper.addFields(supertype, isPublic);
      if (listsAll || entry.queryAllPublicMethods) keeper.describeMethods(supertype, isPublicMethod);
      if (entry.allPublicMethods) keeper.addMethods(supertype, isPublicMethod);
    }
  }
}

/** Metadata may write an array class as Java source does, or as `Class.forName` takes it. */
function asForName(name: string): string {
  const element = name.replace(/(\[\])+$/, "");
  const primitive = Object.keys(PRIMITIVE_NAMES).find((descriptor) => PRIMITIVE_NAMES[descriptor] === element);
  const brackets = "[".repeat((name.length - element.length) / 2);
  return brackets === "" ? name : brackets + (primitive ?? descriptorOfClass(element));
}

const isIn =
  (wanted: readonly MemberName[] = []): Filter =>
  (member) =>
    wanted.some(({ name, parameterTypes }) => {
      if (name !== member.name) return false;
      const given = parameterTypes?.map((type) => (type.startsWith("[") ? displayType(type) : type));
      return given === undefined || given.join() === parametersOf(member).map(displayType).join();
    });

const quoted = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

function patternOf({ pattern = "", glob, bundle }: ResourceEntry, path: string): RegExp {
  if (bundle !== undefined) return new RegExp(`^${quoted(bundle.replaceAll(".", "/"))}(_\\w+)?\\.(properties|class)$`);
  if (glob !== undefined) {
    const wildcards: Readonly<Record<string, string>> = { "**/": "(?:.*/)?", "**": ".*", "*": "[^/]*", "\\*": "\\*" };
    return new RegExp(`^${glob.replace(/\\\*|\*\*\/|\*\*|[^\w/]/g, (part) => wildcards[part] ?? quoted(part))}$`);
  }
  try {
    return new RegExp(`^(?:${pattern.replace(/\\Q(.*?)(?:\\E|$)/g, (_, text) => quoted(text))})$`);
  } catch {
    throw inputError(path, `cannot read the pattern '${pattern}'`);
  }
}
