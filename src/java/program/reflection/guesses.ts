// Guesses what the application looks up where the class or the name is no constant of the same method.
import { getOrCreate } from "../../../support/maps.ts";
import { Access, type Annotation, annotationsOf, type ClassDef, has } from "../../classfile/model.ts";
import { elementClass, isInterface } from "../classes/hierarchy.ts";
import { packageOf } from "../classes/resolution.ts";
import { THROWABLE } from "../classes/runtime.ts";
import type { Program } from "../closed-program.ts";
import { type Clues, classNamesIn, heavyPartsIn, keyOf, type MethodClues, wordsIn } from "./clues.ts";
import { type Filter, isConstructor, isPlainConstructor, type Keeper } from "./keeper.ts";
import { heavyPartOf, Libraries, libraryOf } from "./libraries.ts";
import { type Lookup, SCANS } from "./lookups.ts";
import { classesOfType, typeOf } from "./reflection-data.ts";
import { classesIn, isPlainData, Level, Targets } from "./targets.ts";

const VALUE_INTERFACES = ["java/lang/Comparable", "java/io/Serializable"];

export class Guesses {
  readonly libraries: Libraries;
  private readonly targets: Targets;
  private readonly read = new WeakSet<MethodClues>();
  private readonly ownLookups = new Set<Lookup>();
  /** The class constants of all the application's code, and of the program's own. */
  private readonly constants = new Set<ClassDef>();
  private readonly ownConstants = new Set<ClassDef>();
  private readonly ownArrayConstants = new Set<string>();
  /** The constant names of members that are looked up in classes which come from elsewhere. */
  private readonly memberNames = new Set<string>();
  private readonly inputMemberNames = new Set<string>();
  /** What looks like the name of a class within a string of the program's own code. */
  private readonly namesInTexts = new Set<string>();
  private readonly heavyPartsInUse = new Set<string>();
  private readonly namedByOwnCode = new Set<ClassDef>();
  /** The classes that only a large library's strings name. */
  private readonly namedByLibraries = new Set<ClassDef>();
  /** The classes of large libraries, and the JDK's classes for values, that other code creates or receives. */
  private readonly handled = new Set<ClassDef>();
  /** The classes of large libraries that annotations have as values. */
  private readonly annotationValues = new Set<ClassDef>();
  private readonly annotated = new Map<ClassDef, boolean>();
  /** The methods whose strings have not been tried as the names of classes. */
  private untried: MethodClues[] = [];

  constructor(
    private readonly program: Program,
    private readonly keeper: Keeper,
    private readonly clues: Clues,
  ) {
    this.libraries = new Libraries(program, keeper);
    this.targets = new Targets(program, keeper, this.libraries, clues);
  }

  addKept(type: ClassDef): void {
    this.namedByOwnCode.add(type);
    this.targets.add(type, Level.whole);
  }

  /** For a class that an annotation has as a value. Code that reads the annotation mostly creates that class. */
  addAnnotationValue(type: ClassDef): void {
    if (!this.program.loader.isApplication(type)) return;
    this.constants.add(type);
    if (this.libraries.isOwn(type)) this.ownConstants.add(type);
    else this.annotationValues.add(type);
  }

  /** The classes of the program's own code that are in use, and the interfaces that it names. */
  ownClasses(): ClassDef[] {
    const { program, keeper, libraries } = this;
    const ownCode = [...this.clues.methods.values()].filter(({ method }) => libraries.isOwn(method.owner));
    const named = [
      ...keeper.loadAll(new Set(ownCode.flatMap(({ classNames }) => [...classNames]))),
      ...this.namedByOwnCode,
    ];
    const own = [...program.classes].filter((type) => libraries.isOwn(type) && !has(type, Access.annotation));
    return [...new Set([...own, ...named.filter(isInterface)])];
  }

  update(): void {
    const { clues, read } = this;
    for (const found of clues.methods.values()) {
      if (!read.has(found)) this.readMethod(found);
      read.add(found);
    }
    if (clues.lookups.has("class")) this.addClassesByName();
    for (const found of clues.methods.values()) this.addNearbyMembers(found);
    this.addMembersByName();
    if (!clues.hasScans && !clues.lookups.has("allocate")) return;
    this.chooseTargets();
    this.targets.update();
    if (clues.lookups.has("fields") || clues.lookups.has("components")) this.addOtherFields();
  }

  /** The classes of which `Array.newInstance` may be asked for an array. */
  arrayElements(arraysInCode: readonly string[]): string[] {
    const { program, keeper, libraries } = this;
    const isOwn = (type: ClassDef) => libraries.isOwn(type);
    const hasOwnCall = this.ownLookups.has("array");
    const beside = [...this.clues.methods.values()].filter(({ lookups }) => lookups.has("array"));
    const created = [...program.instantiated].filter(
      (type) => !type.host && (hasOwnCall ? program.loader.isApplication(type) : isOwn(type)),
    );
    const named = [...keeper.namedClasses].filter((type) => !this.namedByLibraries.has(type));
    const types = [...this.ownConstants, ...created, ...named, ...this.targets.levels.keys()];
    const isOfOwnClass = (name: string) => keeper.loadAll([elementClass(name) ?? []].flat()).every(isOwn);
    return [
      ...types.map(({ name }) => name),
      ...this.ownArrayConstants,
      ...beside.flatMap(({ classNames }) => [...classNames]),
      ...arraysInCode.filter((name) => hasOwnCall || isOfOwnClass(name)),
    ];
  }

  /** Takes in what does not depend on the rest of the program. */
  private readMethod(found: MethodClues): void {
    const { program, keeper, targets } = this;
    const { method, lookups, strings, classNames, memberNames } = found;
    const isOwn = this.libraries.isOwn(method.owner);
    const constants = keeper.loadAll(classNames);
    this.untried.push(found);
    for (const type of constants) {
      this.constants.add(type);
      if (isOwn) this.ownConstants.add(type);
      if (!program.loader.isApplication(type)) targets.platformConstants.add(type);
    }
    for (const name of memberNames) {
      if (isOwn || !this.isDeclaredNearby(name, found)) this.memberNames.add(name);
      if (program.loader.provenanceOf(method.owner) === "input") this.inputMemberNames.add(name);
    }
    if (isOwn) {
      for (const lookup of found.openLookups) this.ownLookups.add(lookup);
      for (const name of classNames) if (name.startsWith("[")) this.ownArrayConstants.add(name);
      for (const word of [...strings].flatMap(wordsIn)) targets.words.add(word);
      for (const name of [...strings].flatMap(classNamesIn)) this.namesInTexts.add(name);
      for (const part of heavyPartsIn(found)) this.heavyPartsInUse.add(part);
      this.addHandled(found);
    } else if (lookups.has("methodName") || lookups.has("methods")) {
      for (const text of strings) targets.words.add(text);
    }
  }

  private isDeclaredNearby(memberName: string, found: MethodClues): boolean {
    return this.nearbyClasses(found).some(({ fields, methods }) =>
      [...fields, ...methods].some(({ name }) => name === memberName),
    );
  }

  /** The classes that a method names by a constant, or by a string if classes are looked up by name. */
  private nearbyClasses({ classNames, strings }: MethodClues): ClassDef[] {
    const { keeper } = this;
    const dotted = this.clues.lookups.has("class") ? [...strings].filter((text) => text.includes(".")) : [];
    const named = dotted.flatMap((text) => this.program.hierarchy.loaded(text.replaceAll(".", "/")) ?? []);
    return [...keeper.loadAll(classNames), ...named.filter((type) => keeper.namedClasses.has(type))];
  }

  /** Notes the classes that a method creates, or gets from a call or a field. */
  private addHandled({ handled, references }: MethodClues): void {
    const { hierarchy, loader } = this.program;
    const received = references.flatMap(({ owner, name, descriptor }) => {
      const type = hierarchy.loaded(owner);
      const member = type && (hierarchy.declaredMethod(type, name, descriptor) ?? hierarchy.declaredField(type, name));
      if (!member) return [];
      return loader.isApplication(member.owner) ? classesIn(member) : classesOfType(typeOf(member));
    });
    for (const type of this.keeper.loadAll(new Set([...handled, ...received]))) {
      if (loader.isApplication(type) ? !this.libraries.isOwn(type) : this.isPlatformValue(type)) this.handled.add(type);
    }
  }

  /** Most of the JDK's classes for values, such as dates and amounts, can be both compared and serialised. */
  private isPlatformValue({ name }: ClassDef): boolean {
    return VALUE_INTERFACES.every((parent) => this.program.hierarchy.isKnownSubtype(name, parent));
  }

  /** A name may also come from `getName`, so whatever the program initialises anyway can be initialised by name. */
  private addClassesByName(): void {
    const { classes, methods, initializers, reflected, loader } = this.program;
    for (const found of this.untried) {
      const { owner } = found.method;
      const isInput = loader.provenanceOf(owner) === "input";
      for (const text of found.strings) {
        if (!isInput && !text.includes(".")) continue;
        if (this.libraries.isOwn(owner)) this.addNamedByOwnCode(text);
        else this.addNamedByLibrary(text, found);
      }
    }
    this.untried = [];
    for (const type of classes) {
      const barrier = initializers.barrierOf(type);
      const isWanted = loader.isApplication(type) && this.ownConstants.has(type);
      if (barrier && (isWanted || methods.has(barrier.method))) reflected.initializable.add(type);
    }
  }

  private addNamedByOwnCode(text: string): void {
    const type = this.keeper.tryName(text);
    if (!type) return;
    this.namedByOwnCode.add(type);
    this.namedByLibraries.delete(type);
  }

  private addNamedByLibrary(text: string, { compared }: MethodClues): void {
    const { keeper, program } = this;
    if (heavyPartOf(text.replaceAll(".", "/"))) return;
    const type = keeper.classNamedBy(text);
    if (!type || (compared.has(text) && !program.loader.isApplication(type))) return;
    if (!this.namedByOwnCode.has(type)) this.namedByLibraries.add(type);
    keeper.addNamed(type);
  }

  /** The rules for the constants of one method, where they or their lookups may pass through a helper. */
  private addNearbyMembers(found: MethodClues): void {
    const { clues, keeper, targets } = this;
    const { method, lookups, strings, classNames } = found;
    if (strings.size + classNames.size === 0) return;
    const types = this.nearbyClasses(found);
    const isNamed: Filter = ({ name }) => strings.has(name);
    for (const type of strings.size > 0 ? keeper.withSupertypes(types) : []) {
      if (clues.lookups.has("fields")) keeper.addFields(type, isNamed);
      if (clues.lookups.has("methods") || lookups.has("method")) keeper.addMethods(type, isNamed);
    }
    if (types.length === 0) return;
    if (SCANS.some((lookup) => lookups.has(lookup))) {
      const isOwn = this.libraries.isOwn(method.owner);
      for (const type of types) {
        if (!isOwn && this.isOptional(type)) continue;
        const isReceiver = !classNames.has(type.name) || found.receivers.includes(type.name);
        if (isReceiver) targets.keepMembers(type, Level.whole, lookups);
        if (lookups.has("constructor") && (isOwn || this.program.loader.isApplication(type)))
          keeper.addMethods(type, isConstructor);
      }
    }
    if (found.references.some((callee) => clues.scanners.has(keyOf(callee))))
      for (const type of types) targets.add(type, Level.named);
  }

  /** A constant name may be looked up in any class that the application names, or that has instances. */
  private addMembersByName(): void {
    const { clues, keeper, program } = this;
    if (this.memberNames.size === 0) return;
    for (const type of keeper.withSupertypes([...keeper.namedClasses, ...program.instantiated, ...this.constants])) {
      const isLikely = program.loader.isApplication(type) || packageOf(type) === "java/lang/";
      const names = isLikely ? this.memberNames : this.inputMemberNames;
      if (names.size === 0) continue;
      if (clues.lookups.has("field")) keeper.addFields(type, ({ name }) => names.has(name));
      if (clues.lookups.has("method")) keeper.addMethods(type, ({ name }) => names.has(name));
    }
  }

  private hasOwnAnnotations(type: ClassDef): boolean {
    const isOwn = ({ className }: Annotation) => libraryOf(className) === libraryOf(type.name);
    return getOrCreate(this.annotated, type, () =>
      type.fields.some((field) => annotationsOf(field).declared.some(isOwn)),
    );
  }

  private chooseTargets(): void {
    const { program, keeper, libraries, targets, clues } = this;
    const canConstruct = clues.lookups.has("constructor");
    for (const type of program.instantiated) {
      if (libraries.isOwn(type)) targets.add(type, Level.whole);
      // An exception may end up anywhere, as when an interpreter hands its own to a script.
      else if (targets.isScanning(type) && program.hierarchy.isKnownSubtype(type.name, THROWABLE))
        targets.add(type, Level.named);
      // A library may use its own annotations, as one for command lines does for its option of help.
      else if (targets.isScanning(type) && this.hasOwnAnnotations(type)) targets.add(type, Level.bean);
    }
    if (clues.lookups.has("class") && clues.scanningLibraries.size > 0) this.addClassesInTexts();
    for (const type of [...this.ownConstants, ...keeper.namedClasses]) {
      const isConstant = this.ownConstants.has(type);
      if (!isConstant && this.namedByLibraries.has(type)) {
        this.keepForLibrary(type);
      } else if (program.loader.isApplication(type)) {
        targets.add(type, Level.whole);
      } else {
        targets.add(type, Level.named);
        targets.addValue(type);
        const isNamed = keeper.namedClasses.has(type) && !this.namedByLibraries.has(type);
        if (canConstruct) keeper.addMethods(type, isNamed ? isConstructor : isPlainConstructor);
      }
    }
    for (const found of clues.methods.values()) {
      if (libraries.isOwn(found.method.owner)) continue;
      if (clues.callsScanningLibrary(found)) this.addClient(found);
      if (found.usesOwnClass) this.addSelfScanning(found);
    }
    if (canConstruct) for (const type of this.annotationValues) keeper.addMethods(type, isPlainConstructor);
    for (const type of this.handled) {
      if (!targets.isScanning(type) || isPlainData(type) || has(type, Access.enum)) targets.addValue(type);
    }
  }

  /** For a library's method that takes the class of its own object, if it scans that class or has a helper do so. */
  private addSelfScanning({ method, references }: MethodClues): void {
    const { program, clues, targets } = this;
    if (clues.scanners.has(keyOf(method))) targets.addValue(method.owner);
    if (!references.some((callee) => clues.scanners.has(keyOf(callee)))) return;
    for (const type of program.instantiated)
      if (program.hierarchy.supertypes(type).has(method.owner)) targets.add(type, Level.named);
  }

  /** Fields cost little, so a scan also gets those of other classes. Only a library that scans is spared its own. */
  private addOtherFields(): void {
    const { program, targets, clues } = this;
    const lookups = new Set((["fields", "components"] as const).filter((lookup) => clues.lookups.has(lookup)));
    const sparesLibraries = !this.ownLookups.has("fields") && !this.ownLookups.has("components");
    for (const type of new Set([...program.instantiated, ...this.constants, ...this.handled])) {
      const isSpared = sparesLibraries && targets.isScanning(type) && !this.handled.has(type);
      if (program.loader.isApplication(type) && !isSpared) targets.keepMembers(type, Level.named, lookups);
    }
  }

  /** A script may say `java.lang.System.out.println`, which also needs the class of the field `out`. */
  private addClassesInTexts(): void {
    const { keeper, targets } = this;
    for (const type of [...this.namesInTexts].flatMap((name) => keeper.tryName(name) ?? [])) {
      const fields = type.fields.filter(({ name }) => targets.words.has(name));
      for (const other of keeper.loadAll(fields.flatMap(classesIn))) targets.add(other, Level.named);
    }
  }

  /** For a method of a large library that uses a scanning one, as a program's own code would. */
  private addClient(found: MethodClues): void {
    this.addHandled(found);
    this.handled.add(found.method.owner);
    for (const type of this.keeper.loadAll(found.classNames)) this.handled.add(type);
  }

  private isOptional(type: ClassDef): boolean {
    const { libraries } = this;
    const isOfLibrary = this.namedByLibraries.has(type) && this.program.loader.isApplication(type);
    return isOfLibrary && !libraries.isOwn(type) && libraries.isOptional(type, this.heavyPartsInUse);
  }

  /** A library that loads a class by name mostly creates it, or calls a method that it names. */
  private keepForLibrary(type: ClassDef): void {
    const { program, keeper, targets, clues } = this;
    const isApplication = program.loader.isApplication(type);
    if (isApplication && this.libraries.isOwn(type)) {
      targets.add(type, Level.whole);
    } else if (!this.isOptional(type)) {
      if (clues.lookups.has("constructor")) keeper.addMethods(type, isApplication ? isConstructor : isPlainConstructor);
      const isWanted: Filter = (method) => has(method, Access.static) && targets.words.has(method.name);
      if (isApplication && type.methods.some(isWanted)) targets.add(type, Level.named);
    }
  }
}
