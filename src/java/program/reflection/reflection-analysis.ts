// Decides what reflection can reach, from the constants that stand near its use.
//
// A method that looks up a field or method usually names both the class and the member by constants. So each of its
// class constants is tried with each of its strings. In application code, either may also come from another method, so
// there the classes that the program names or creates are tried too. That finds too much rather than too little, and
// `--keep` adds what is named at run time. docs/java/reflection.md lists the rules.
import type { Code } from "../../classfile/bytecode.ts";
import { descriptorOfClass, isArrayClass, isFieldDescriptor } from "../../classfile/descriptor.ts";
import type { ClassDef, MethodDef } from "../../classfile/model.ts";
import { BOXES } from "../../rewrite/conversions.ts";
import { isInterface } from "../classes/hierarchy.ts";
import { packageOf } from "../classes/resolution.ts";
import { CLASS, LINKED, OBJECT, STRING, THROWABLE } from "../classes/runtime.ts";
import type { Program } from "../closed-program.ts";
import { AnnotationAnalysis } from "./annotation-analysis.ts";
import { Clues } from "./clues.ts";
import { Guesses } from "./guesses.ts";
import { any, type Filter, isConstructor, Keeper } from "./keeper.ts";
import { findLookups, type Lookups, lookupBy } from "./lookups.ts";
import { updateProxies } from "./proxy-analysis.ts";
import {
  classesDescribed,
  classesOfType,
  enclosingMethodOf,
  isReachable,
  typeOf,
  usedFieldsOf,
} from "./reflection-data.ts";
import { Serialization } from "./serialization.ts";
import { readServices } from "./services.ts";

const ICU_PACKAGE = "jdk/internal/icu/";
const FORK_JOIN_TASK = "java/util/concurrent/ForkJoinTask";
/** The method has another name in later JDKs. */
const EXCEPTION_COPIERS = ["getThrowableException", "getException"];
const PRIMITIVE_ARRAY_DIMENSIONS = 3;

export class ReflectionAnalysis {
  readonly keeper: Keeper;
  /** Each is called in every round, to keep more as the program grows. */
  readonly extensions: (() => void)[] = [];
  /** Each is shown the code of every method that can run, and again when more of it can. */
  readonly scanners: ((method: MethodDef, code: Code, found: Lookups) => void)[] = [];
  private readonly clues = new Clues();
  private readonly guesses: Guesses;
  private readonly annotations: AnnotationAnalysis;
  private readonly serialization: Serialization;
  private readonly keptClasses = new Set<ClassDef>();
  private readonly described = new Map<unknown, Set<unknown>>();
  private arraysInCode: readonly string[] | undefined;
  private offeredServices: ReadonlyMap<string, ReadonlySet<string>> | undefined;

  constructor(private readonly program: Program) {
    this.keeper = new Keeper(program);
    this.guesses = new Guesses(program, this.keeper, this.clues);
    this.serialization = new Serialization(program, this.keeper, this.guesses.libraries);
    this.annotations = new AnnotationAnalysis(program, this.keeper, this.clues, this.guesses);
  }

  /** Lets reflection find the class by name, with all its members. */
  keep(type: ClassDef): void {
    this.keeper.addNamed(type);
    this.keeper.addSerializable(type);
    this.keptClasses.add(type);
    this.guesses.addKept(type);
    if (isInterface(type)) this.keeper.addProxy([type]);
  }

  scan(method: MethodDef, code: Code): void {
    const found = findLookups(code);
    for (const scanner of this.scanners) scanner(method, code, found);
    if (method.owner.name.startsWith(ICU_PACKAGE)) this.addIcuData(found.strings);
    if (this.program.loader.isApplication(method.owner)) this.clues.add(method, code, found);
    if (found.lookups.size > 0) this.addLocalMembers(method.owner, found);
    for (const type of this.keeper.loadAll(found.constructed)) this.keeper.addMethods(type, isConstructor);
  }

  /** Applies the rules that combine the lookups of one method with the constants of another. */
  update(): void {
    const { clues, program, keeper } = this;
    for (const extension of this.extensions) extension();
    for (const type of this.keptClasses) keeper.addMembers(type, any);
    // Code that must also run on an older JDK makes the newer lookups by reflection.
    for (const { owner, name } of program.reflected.methods) {
      const lookup = owner.name === CLASS && lookupBy({ owner: CLASS, name });
      if (lookup) clues.lookups.add(lookup);
    }
    this.serialization.update();
    this.annotations.update();
    updateProxies(program, keeper, clues, this.guesses);
    if (clues.hasLookups) this.guesses.update();
    if (clues.lookups.has("array")) this.addArrays();
    if (usedFieldsOf(program, LINKED).has("services")) this.addServices();
    if (EXCEPTION_COPIERS.some((name) => isReachable(program, FORK_JOIN_TASK, name))) this.addExceptionConstructors();
    if (usedFieldsOf(program, CLASS).has("enclosingMethod")) {
      for (const type of program.classes) {
        const method = enclosingMethodOf(type, program);
        if (!method) continue;
        const isEnclosing: Filter = (member) => member === method;
        if (this.guesses.libraries.isOwn(type)) keeper.addMethods(method.owner, isEnclosing);
        else keeper.describeMethods(method.owner, isEnclosing);
      }
    }
    for (const name of classesDescribed(program, this.described))
      if (keeper.exists(name)) program.reflected.classes.add(name);
  }

  /** Tries the lookups of one method with its own constants. */
  private addLocalMembers(owner: ClassDef, { lookups, strings, classNames }: Lookups): void {
    const { program, keeper } = this;
    const named = lookups.has("class") ? [...strings].flatMap((text) => keeper.tryName(text) ?? []) : [];
    const types = [...keeper.loadAll(classNames), ...named];
    const isNamed: Filter = ({ name }) => strings.has(name);
    if (lookups.has("method")) for (const type of types) program.loader.importPublicMethods(type, strings);
    // The class may also be what a method that was just looked up returns.
    const found = lookups.has("method") ? types.flatMap(({ methods }) => methods.filter(isNamed)) : [];
    const results = keeper.loadAll(found.flatMap((method) => classesOfType(typeOf(method))));
    for (const type of keeper.withSupertypes([owner, ...types, ...results])) {
      if (lookups.has("field")) keeper.addFields(type, isNamed);
      if (lookups.has("method")) keeper.addMethods(type, isNamed);
    }
    if (lookups.has("initialize")) for (const type of types) program.reflected.initializable.add(type);
    if (lookups.has("resource")) {
      const folder = packageOf(owner);
      for (const text of strings)
        program.reflected.resourceNames.add(text.startsWith("/") ? text.slice(1) : folder + text);
    }
  }

  /** The JDK's Unicode code names its data far from where it reads it, and the normaliser's only by their folder. */
  private addIcuData(strings: ReadonlySet<string>): void {
    for (const path of [...strings].filter((text) => text.startsWith(`/${ICU_PACKAGE}`))) {
      for (const file of path.endsWith("/") ? ["nfc.nrm", "nfkc.nrm"] : [""])
        this.program.reflected.resourceNames.add(path.slice(1) + file);
    }
  }

  /** A task's exception is made anew in the thread that joins it, by a constructor that takes nothing or a cause. */
  private addExceptionConstructors(): void {
    const { program, keeper } = this;
    const descriptors = ["()V", `(L${THROWABLE};)V`];
    for (const type of program.instantiated) {
      if (!program.hierarchy.isKnownSubtype(type.name, THROWABLE)) continue;
      keeper.describeMethods(type, isConstructor);
      keeper.addMethods(type, (method) => isConstructor(method) && descriptors.includes(method.descriptor));
    }
  }

  private addServices(): void {
    const { loader, hierarchy, classes, reflected } = this.program;
    this.offeredServices ??= readServices(loader.sources);
    for (const [name, providers] of this.offeredServices) {
      const service = hierarchy.loaded(name.replaceAll(".", "/"));
      if (!service || !classes.has(service)) continue;
      reflected.services.set(name, new Set([...(reflected.services.get(name) ?? []), ...providers]));
      for (const provider of [...providers].flatMap((text) => this.keeper.tryName(text) ?? []))
        this.keeper.addMethods(provider, (member) => isConstructor(member) && member.descriptor === "()V");
    }
  }

  /** For `Array.newInstance`: adds arrays of each class whose Class object the application is likely to hold. */
  private addArrays(): void {
    const { reflected, arrayClasses } = this.program;
    this.arraysInCode ??= [...arrayClasses];
    const elements = [OBJECT, STRING, ...Object.values(BOXES), ...this.guesses.arrayElements(this.arraysInCode)];
    for (const name of elements.filter((element) => this.keeper.exists(element))) {
      const deepest = (isArrayClass(name) ? "[" : "[[") + descriptorOfClass(name);
      if (isFieldDescriptor(deepest)) reflected.classes.add(deepest);
    }
    for (const type of Object.keys(BOXES)) reflected.classes.add("[".repeat(PRIMITIVE_ARRAY_DIMENSIONS) + type);
  }
}
