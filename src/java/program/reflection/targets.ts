// The targets of reflection: the classes that may reach code which scans a class that it is given.
//
// A library that binds objects goes from a class to the types of its properties, and to the classes that its
// annotations name. So those become targets too. All members of a target are described, so that its lists are whole.
// How many of its methods also get their code depends on how sure the guess is.
import { once } from "../../../support/maps.ts";
import { Access, annotationsOf, type ClassDef, detailsOf, has } from "../../classfile/model.ts";
import { elementClass } from "../classes/hierarchy.ts";
import { packageOf } from "../classes/resolution.ts";
import { CLASS, THROWABLE } from "../classes/runtime.ts";
import type { Program } from "../closed-program.ts";
import { classValuesOf } from "./annotation-values.ts";
import type { Clues } from "./clues.ts";
import { any, type Filter, isConstructor, isPlainConstructor, isPublic, type Keeper } from "./keeper.ts";
import { type Libraries, libraryOf } from "./libraries.ts";
import type { Lookup } from "./lookups.ts";
import { classesOfType, inSignature, type Member, parametersOf, typeOf, usedFieldsOf } from "./reflection-data.ts";

/** Which methods of a target get their code. Each level includes the one before. */
export const Level = {
  /** Those whose names the program holds. */
  named: 0,
  /** Constructors, accessors and annotated methods. */
  bean: 1,
  whole: 2,
} as const;
export type Level = (typeof Level)[keyof typeof Level];

const CONTAINERS = ["java/util/Collection", "java/util/Map"];
const COMMON_VALUES = ["String", "Number", "Boolean", "Character"].map((name) => `java/lang/${name}`);
const TOO_GENERAL = /^java\/lang\/(Object|Enum|Throwable|(Runtime)?Exception)$/;
const ACCESSOR = /^(get|is|set|with)\p{Lu}/u;
const OF_EVERY_OBJECT = /^(equals|hashCode|toString|compareTo|<clinit>)$/;

const isAccessor: Filter = (method) =>
  !has(method, Access.static) &&
  parametersOf(method).length <= 1 &&
  (ACCESSOR.test(method.name) || method.owner.fields.some(({ name }) => name === method.name));

const isOfBean: Filter = (method) =>
  isConstructor(method) || isAccessor(method) || annotationsOf(method).declared.length > 0;

/** True of a class that only holds values. */
export const isPlainData = (type: ClassDef): boolean =>
  type.fields.some((field) => !has(field, Access.static)) &&
  type.methods.every(
    (method) => method.generated || isConstructor(method) || isAccessor(method) || OF_EVERY_OBJECT.test(method.name),
  );

/** The classes in the declared and generic types of a member, without array brackets. */
export function classesIn(member: Member): string[] {
  const declared = [typeOf(member), ...parametersOf(member)].flatMap(classesOfType);
  return [...declared, ...inSignature(member).flatMap((name) => elementClass(name) ?? [])];
}

export class Targets {
  readonly levels = new Map<ClassDef, Level>();
  /** The names of the methods that get their code at every level. */
  readonly words = new Set<string>();
  /** The classes of the JDK that the application names by a constant. A library picks its collections from them. */
  readonly platformConstants = new Set<ClassDef>();
  /** Other classes of the JDK whose objects may be among the program's data. */
  private readonly platformValues = new Set<ClassDef>();
  private readonly followed = new Set<ClassDef>();
  /** The declared types of properties. An object of any subtype may be there. */
  private readonly propertyTypes = new Set<ClassDef>();
  private readonly containers = new Set<ClassDef>();
  private readonly ownClasses = once(() => {
    const { inputs } = this.program.loader.sources;
    return this.keeper.loadAll(inputs.flatMap((source) => source.names()));
  });

  constructor(
    private readonly program: Program,
    private readonly keeper: Keeper,
    private readonly libraries: Libraries,
    private readonly clues: Clues,
  ) {}

  add(type: ClassDef, level: Level): void {
    if (level > (this.levels.get(type) ?? -1)) this.levels.set(type, level);
  }

  /** For a class that the program's own code handles, or that a property holds. */
  addValue(type: ClassDef): void {
    if (this.program.loader.isApplication(type)) {
      this.add(type, this.libraries.isOwn(type) ? Level.whole : Level.bean);
      this.propertyTypes.add(type);
    } else if (has(type, Access.enum)) {
      this.add(type, Level.named);
    } else if (this.isContainer(type)) {
      this.containers.add(type);
    } else {
      this.platformValues.add(type);
    }
  }

  /** Finds the targets that others lead to, and keeps the members of all. */
  update(): void {
    const { program, levels } = this;
    for (const type of program.instantiated) {
      if (levels.has(type) || type.host || !program.loader.isApplication(type)) continue;
      const supertypes = [...program.hierarchy.supertypes(type)];
      if (supertypes.some((supertype) => this.propertyTypes.has(supertype))) this.addValue(type);
    }
    // A map's iterator also visits what is added meanwhile.
    for (const [type, level] of levels) if (level >= Level.bean) this.follow(type);
    this.addCollections();
    if (this.clues.scanningLibraries.size > 0 && this.libraries.isProgramLarge()) this.addPlatformValues();
    for (const [type, level] of levels) this.keepMembers(type, level, this.clues.lookups);
  }

  /** Keeps what these lookups may want of a class. */
  keepMembers(type: ClassDef, level: Level, lookups: ReadonlySet<Lookup>): void {
    const { program, keeper, words } = this;
    const isApplication = program.loader.isApplication(type);
    const hasCode: Filter = (method) => {
      if (words.has(method.name)) return true;
      if (level !== Level.whole) return level === Level.bean && isOfBean(method);
      return method.owner === type || program.loader.isApplication(method.owner) || isPublic(method);
    };
    const isMethod: Filter = (method) => !isConstructor(method);
    for (const supertype of program.hierarchy.supertypes(type)) {
      if (lookups.has("fields")) keeper.addFields(supertype, any);
      if (!lookups.has("methods")) continue;
      keeper.describeMethods(supertype, isMethod);
      keeper.addMethods(supertype, (method) => isMethod(method) && hasCode(method));
    }
    if (lookups.has("constructor")) {
      keeper.describeMethods(type, isConstructor);
      if (level >= Level.bean) keeper.addMethods(type, isConstructor);
    }
    if (lookups.has("components") && type.superName === "java/lang/Record") {
      keeper.addFields(type, any);
      keeper.addMethods(type, ({ name }) => type.fields.some((field) => field.name === name));
    }
    if (lookups.has("allocate") && isApplication && level >= Level.bean) keeper.addAllocatable(type);
  }

  /** A library creates the JDK's collections for properties, and probes for the constructors of those that it meets. */
  private addCollections(): void {
    const { program, keeper, containers } = this;
    const canConstruct = this.clues.lookups.has("constructor");
    for (const type of [...containers, ...this.platformConstants]) {
      const fitsProperty = [...program.hierarchy.supertypes(type)].some((supertype) => containers.has(supertype));
      if (!fitsProperty || has(type, Access.abstract)) continue;
      this.add(type, Level.named);
      if (canConstruct) keeper.addMethods(type, isPlainConstructor);
    }
    if (!canConstruct || this.clues.scanningLibraries.size === 0) return;
    const isInUse: Filter = (method) =>
      isConstructor(method) && method.descriptor === "()V" && program.methods.has(method);
    for (const type of program.instantiated) {
      if (type.name.startsWith("java/util/") && this.isContainer(type)) keeper.addMethods(type, isInUse);
    }
  }

  /** A general library scans even a number, a date or an exception that it meets, if only to look for annotations. */
  private addPlatformValues(): void {
    const { program, keeper } = this;
    const declared = new Set([...keeper.loadAll(COMMON_VALUES), ...this.platformValues]);
    for (const type of program.instantiated) {
      if (program.loader.isApplication(type)) continue;
      const isDeclared = (each: ClassDef) => declared.has(each) && (each === type || !TOO_GENERAL.test(each.name));
      const isValue = program.hierarchy.superclassChain(type).some(isDeclared);
      if (isValue || program.hierarchy.isKnownSubtype(type.name, THROWABLE)) this.add(type, Level.named);
    }
  }

  private isContainer(type: ClassDef): boolean {
    return CONTAINERS.some((name) => this.program.hierarchy.isKnownSubtype(type.name, name));
  }

  private follow(target: ClassDef): void {
    const { program, keeper } = this;
    for (const type of program.hierarchy.supertypes(target)) {
      if (!program.loader.isApplication(type) || (type !== target && this.isScanning(type))) continue;
      const { memberClasses = [], permittedSubclasses = [] } = detailsOf(type);
      if (!this.followed.has(type)) this.followDeclarations(type);
      const named = [
        ...permittedSubclasses,
        ...(usedFieldsOf(program, CLASS).has("memberClasses") && this.libraries.isOwn(type) ? memberClasses : []),
      ];
      for (const other of keeper.loadAll(named)) this.addValue(other);
    }
  }

  private followDeclarations(type: ClassDef): void {
    const { keeper, program } = this;
    this.followed.add(type);
    const properties = [...type.fields.filter((field) => !has(field, Access.static)), ...type.methods.filter(isOfBean)];
    const typeArguments = inSignature(type).flatMap((name) => elementClass(name) ?? []);
    for (const other of keeper.loadAll(new Set([...typeArguments, ...properties.flatMap(classesIn)]))) {
      if (!this.isScanning(other) || has(other, Access.enum)) this.addValue(other);
      // A property that holds a part of the library itself, such as a tree of JSON, must not bring in all of it.
      else if (packageOf(other) === packageOf(type) && isPlainData(other)) this.addValue(other);
    }
    // An annotation may name a part of the library, such as a serialiser or a test runner, for it to create.
    for (const other of keeper.loadAll([type, ...type.fields, ...type.methods].flatMap(classValuesOf))) {
      if (this.isScanning(other)) this.add(other, Level.bean);
      else this.addValue(other);
    }
    // The data may name any subclass of a class that is annotated as polymorphic.
    if (annotationsOf(type).declared.length > 0 && !has(type, Access.final) && this.libraries.isOwn(type)) {
      for (const other of this.ownClasses()) if (program.hierarchy.supertypes(other).has(type)) this.addValue(other);
    }
  }

  /** True for a class of a large library that itself scans classes. */
  isScanning(type: ClassDef): boolean {
    const { libraries, program } = this;
    if (!program.loader.isApplication(type) || libraries.isOwn(type)) return false;
    return this.clues.scanningLibraries.has(libraryOf(type.name));
  }
}
