// Decides what reflection can reach, from the constants that stand near its use.
//
// A method that looks up a field or method usually names both the class and the member by constants. So each of its
// class constants is tried with each of its strings. In application code, a Class may also come from another method, so
// there the classes that the program names or creates are tried too. That finds too much rather than too little, and
// `--keep` adds what is named at run time.
import type { Code } from "../../classfile/bytecode.ts";
import { descriptorOfClass, isArrayClass, isFieldDescriptor } from "../../classfile/descriptor.ts";
import { Access, type ClassDef, has, type MethodDef } from "../../classfile/model.ts";
import { BOXES } from "../../rewrite/conversions.ts";
import { packageOf } from "../classes/resolution.ts";
import { CLASS, LINKED, OBJECT, STRING } from "../classes/runtime.ts";
import type { Program } from "../closed-program.ts";
import { any, type Filter, isConstructor, isPublic, Keeper } from "./keeper.ts";
import { findLookups, type Lookup, type Lookups } from "./lookups.ts";
import { classesDescribed, enclosingMethodOf, usedFieldsOf } from "./reflection-data.ts";
import { readServices } from "./services.ts";

const ICU_PACKAGE = "jdk/internal/icu/";
const PRIMITIVE_ARRAY_DIMENSIONS = 3;

const isPlainConstructor: Filter = (member) => isConstructor(member) && isPublic(member) && member.descriptor === "()V";

export class ReflectionAnalysis {
  readonly keeper: Keeper;
  /** The lookups that application code makes anywhere. Their arguments may be constants of any other method. */
  private readonly applicationLookups = new Set<Lookup>();
  private readonly untriedStrings = new Set<string>();
  private readonly keptClasses = new Set<ClassDef>();
  private readonly applicationConstants = new Set<string>();
  private readonly inputConstants = new Set<string>();
  private readonly applicationMemberNames = new Set<string>();
  private readonly inputMemberNames = new Set<string>();
  private arraysInCode: readonly string[] | undefined;
  private offeredServices: ReadonlyMap<string, ReadonlySet<string>> | undefined;

  constructor(private readonly program: Program) {
    this.keeper = new Keeper(program);
  }

  /** Lets reflection find the class by name, with all its members. */
  keep(type: ClassDef): void {
    this.keeper.addNamed(type);
    this.keptClasses.add(type);
    this.applicationConstants.add(type.name);
  }

  scan(method: MethodDef, code: Code): void {
    const found = findLookups(code);
    const { lookups, strings, classNames, memberNames } = found;
    if (method.owner.name.startsWith(ICU_PACKAGE)) this.addIcuData(strings);
    const provenance = this.program.loader.provenanceOf(method.owner);
    if (provenance !== "platform") {
      for (const lookup of lookups) this.applicationLookups.add(lookup);
      for (const name of classNames) this.applicationConstants.add(name);
      for (const name of memberNames) this.applicationMemberNames.add(name);
      for (const text of strings) if (provenance === "input" || text.includes(".")) this.untriedStrings.add(text);
    }
    if (provenance === "input") {
      for (const name of classNames) this.inputConstants.add(name);
      for (const name of memberNames) this.inputMemberNames.add(name);
    }
    if (lookups.size > 0) this.addLocalMembers(method.owner, found);
  }

  /** Applies the rules that combine the lookups of one method with the constants of another. */
  update(): void {
    const { applicationLookups: lookups, program } = this;
    for (const type of this.keptClasses) {
      this.keeper.addFields(type, any);
      this.keeper.addMethods(type, any);
    }
    if (lookups.has("class")) this.addClassesByName();
    if (lookups.size > 0) this.addGlobalMembers();
    if (lookups.has("array")) this.addArrays();
    if (usedFieldsOf(program, LINKED).has("services")) this.addServices();
    if (usedFieldsOf(program, CLASS).has("enclosingMethod")) {
      for (const type of program.classes) {
        const method = enclosingMethodOf(type, program);
        if (method) this.keeper.addMethods(method.owner, (member) => member === method);
      }
    }
    for (const name of classesDescribed(program)) if (this.keeper.exists(name)) program.reflected.classes.add(name);
  }

  /** Tries the lookups of one method with its own constants. */
  private addLocalMembers(owner: ClassDef, { lookups, strings, classNames }: Lookups): void {
    const { reflected } = this.program;
    const named = lookups.has("class") ? [...strings].flatMap((text) => this.keeper.tryName(text) ?? []) : [];
    const types = [...this.keeper.loadAll(classNames), ...named];
    const isNamed: Filter = ({ name }) => strings.has(name);
    for (const type of this.keeper.withSupertypes([owner, ...types])) {
      if (lookups.has("field")) this.keeper.addFields(type, isNamed);
      if (lookups.has("method")) this.keeper.addMethods(type, isNamed);
    }
    for (const type of types) {
      if (lookups.has("constructor") && this.program.loader.isApplication(owner))
        this.keeper.addMethods(type, isConstructor);
      if (lookups.has("initialize")) reflected.initializable.add(type);
    }
    if (lookups.has("resource")) {
      const folder = packageOf(owner);
      for (const text of strings) reflected.resourceNames.add(text.startsWith("/") ? text.slice(1) : folder + text);
    }
  }

  /** The JDK's Unicode code names its data far from where it reads it, and the normaliser's only by their folder. */
  private addIcuData(strings: ReadonlySet<string>): void {
    for (const path of [...strings].filter((text) => text.startsWith(`/${ICU_PACKAGE}`))) {
      for (const file of path.endsWith("/") ? ["nfc.nrm", "nfkc.nrm"] : [""])
        this.program.reflected.resourceNames.add(path.slice(1) + file);
    }
  }

  /** A name may also come from `getName`, so whatever the program initialises anyway can be initialised by name. */
  private addClassesByName(): void {
    const { classes, methods, initializers, reflected } = this.program;
    for (const text of this.untriedStrings) this.keeper.tryName(text);
    this.untriedStrings.clear();
    for (const type of classes) {
      const barrier = initializers.barrierOf(type);
      const isWanted = this.program.loader.isApplication(type) && this.inputConstants.has(type.name);
      if (barrier && (isWanted || methods.has(barrier.method))) reflected.initializable.add(type);
    }
  }

  /** Fields cost little. Methods and constructors bring their code, so only the inputs' classes keep them all. */
  private addGlobalMembers(): void {
    const { applicationLookups: lookups, program } = this;
    const isApplication = (type: ClassDef) => program.loader.isApplication(type);
    const created = [...program.instantiated];
    const held = [...this.keeper.namedClasses, ...created, ...this.keeper.loadAll(this.applicationConstants)];
    const own = held.filter(isApplication);
    const chosen = new Set([
      ...[...this.keeper.namedClasses, ...this.keeper.loadAll(this.inputConstants)].filter(isApplication),
      ...created.filter((type) => program.loader.provenanceOf(type) === "input"),
      ...this.keptClasses,
    ]);

    for (const type of this.keeper.withSupertypes(held)) {
      const names = isApplication(type) ? this.applicationMemberNames : this.inputMemberNames;
      if (lookups.has("field")) this.keeper.addFields(type, ({ name }) => names.has(name));
      if (lookups.has("method")) this.keeper.addMethods(type, ({ name }) => names.has(name));
    }
    if (lookups.has("fields")) {
      for (const type of this.keeper.withSupertypes([...own, ...chosen])) this.keeper.addFields(type, any);
    }
    if (lookups.has("methods")) {
      for (const type of this.keeper.withSupertypes(chosen))
        this.keeper.addMethods(type, (member) => !isConstructor(member) && (isApplication(type) || isPublic(member)));
    }
    if (lookups.has("constructor")) {
      for (const type of [...chosen, ...this.keeper.namedClasses]) this.keeper.addMethods(type, isConstructor);
      for (const type of this.keeper.loadAll(this.inputConstants)) this.keeper.addMethods(type, isPlainConstructor);
    }
    if (lookups.has("components")) {
      for (const type of own.filter(({ superName }) => superName === "java/lang/Record")) {
        this.keeper.addFields(type, any);
        this.keeper.addMethods(type, ({ name }) => type.fields.some((field) => field.name === name));
      }
    }
    if (lookups.has("allocate")) {
      for (const type of chosen)
        if (isApplication(type) && !has(type, Access.abstract)) program.reflected.allocatable.add(type);
    }
  }

  private addServices(): void {
    const { loader, hierarchy, classes, reflected } = this.program;
    this.offeredServices ??= readServices(loader.sources);
    for (const [name, providers] of this.offeredServices) {
      const service = hierarchy.loaded(name.replaceAll(".", "/"));
      if (!service || !classes.has(service)) continue;
      reflected.services.set(name, providers);
      for (const provider of [...providers].flatMap((text) => this.keeper.tryName(text) ?? []))
        this.keeper.addMethods(provider, (member) => isConstructor(member) && member.descriptor === "()V");
    }
  }

  /** For `Array.newInstance`: adds arrays of each class whose Class object the application is likely to hold. */
  private addArrays(): void {
    const { reflected, instantiated, arrayClasses } = this.program;
    this.arraysInCode ??= [...arrayClasses];
    const created = [...instantiated].filter((type) => this.program.loader.isApplication(type) && !type.host);
    const elements = [
      OBJECT,
      STRING,
      ...Object.values(BOXES),
      ...this.arraysInCode,
      ...this.applicationConstants,
      ...[...created, ...this.keeper.namedClasses].map(({ name }) => name),
    ];
    for (const name of elements.filter((element) => this.keeper.exists(element))) {
      const deepest = (isArrayClass(name) ? "[" : "[[") + descriptorOfClass(name);
      if (isFieldDescriptor(deepest)) reflected.classes.add(deepest);
    }
    for (const type of Object.keys(BOXES)) reflected.classes.add("[".repeat(PRIMITIVE_ARRAY_DIMENSIONS) + type);
  }
}
