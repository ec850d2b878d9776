// Decides what reflection can reach, from the constants that stand near its use.
//
// A method that looks up a field or method usually names both the class and the member by constants. So each of its
// class constants is tried with each of its strings. That finds too much rather than too little, and `--keep` adds
// what is named at run time.
import { InputError } from "../../support/diagnostics.ts";
import type { Code } from "../classfile/bytecode.ts";
import { isClassName } from "../classfile/constant-pool.ts";
import { classOfDescriptor, descriptorOfClass, isArrayClass, isFieldDescriptor } from "../classfile/descriptor.ts";
import { Access, type ClassDef, type FieldDef, has, type MethodDef } from "../classfile/model.ts";
import { BOXES } from "../rewrite/conversions.ts";
import { LinkageError } from "./hierarchy.ts";
import type { Program } from "./program.ts";
import { CLASS, OBJECT, STRING } from "./runtime.ts";

type Lookup = "field" | "method" | "constructor" | "allocate" | "class" | "initialize" | "array" | "resource";

const ALLOCATE = "allocateInstance";

/** By the name of the method that is called, or by its class and name. */
const LOOKUPS: ReadonlyMap<string, Lookup> = new Map([
  ["findVarHandle", "field"],
  ["findStaticVarHandle", "field"],
  ["objectFieldOffset", "field"],
  ["newUpdater", "field"],
  [`${CLASS}.getField`, "field"],
  [`${CLASS}.getDeclaredField`, "field"],
  [`${CLASS}.getMethod`, "method"],
  [`${CLASS}.getDeclaredMethod`, "method"],
  [`${CLASS}.newInstance`, "constructor"],
  [`${CLASS}.getConstructor`, "constructor"],
  [`${CLASS}.getConstructors`, "constructor"],
  [`${CLASS}.getDeclaredConstructor`, "constructor"],
  [`${CLASS}.getDeclaredConstructors`, "constructor"],
  [ALLOCATE, "allocate"],
  [`${CLASS}.forName`, "class"],
  ["java/lang/ClassLoader.loadClass", "class"],
  ["ensureClassInitialized", "initialize"],
  ["ensureInitialized", "initialize"],
  ["java/lang/reflect/Array.newInstance", "array"],
  [`${CLASS}.arrayType`, "array"],
  ["getResourceAsStream", "resource"],
]);

const ICU_PACKAGE = "jdk/internal/icu/";
const PRIMITIVE_ARRAY_DIMENSIONS = 3;

/** What the program can find and use by reflection. */
export class Reflected {
  readonly fields = new Set<FieldDef>();
  /** With constructors. `Linked.invoke` knows each by its position. */
  readonly methods = new Set<MethodDef>();
  readonly initializable = new Set<ClassDef>();
  /** Classes whose instances Unsafe may create without a constructor. */
  readonly allocatable = new Set<ClassDef>();
  /** Classes that must be in the image, even if no code names them. */
  readonly classes = new Set<string>();
  /** Names that the JDK's code may look up as resources. */
  readonly resourceNames = new Set<string>();
}

export class ReflectionFinder {
  /** The lookups that code outside the platform makes. Its constants may travel far before they get there. */
  private readonly applicationLookups = new Set<Lookup>();
  private readonly untriedStrings = new Set<string>();
  private readonly namedClasses = new Set<ClassDef>();
  private readonly applicationConstants = new Set<string>();
  private readonly inputConstants = new Set<string>();
  private ownArrays: readonly string[] | undefined;

  constructor(private readonly program: Program) {}

  /** Lets reflection find the class by name, with all its members. */
  keep(type: ClassDef): void {
    this.addNamed(type);
    this.applicationConstants.add(type.name);
    this.addMembers(
      type,
      () => true,
      () => true,
    );
  }

  notice(method: MethodDef, { instructions }: Code): void {
    const lookups = new Set<Lookup>();
    const strings = new Set<string>();
    const classNames = new Set<string>();
    for (const bytecode of instructions) {
      if (bytecode.op === "invoke") {
        const { owner, name } = bytecode.method;
        const lookup =
          LOOKUPS.get(name) ?? (owner.startsWith("java/lang/") ? LOOKUPS.get(`${owner}.${name}`) : undefined);
        if (lookup) lookups.add(lookup);
      } else if (bytecode.op === "const" && bytecode.constant.type === "string") {
        strings.add(bytecode.constant.value);
      } else if (bytecode.op === "const" && bytecode.constant.type === "class") {
        classNames.add(bytecode.constant.name);
      }
    }
    if (method.owner.name.startsWith(ICU_PACKAGE)) this.noticeIcuData(strings);
    // Libraries that must also run without Unsafe call it by reflection.
    if (strings.has(ALLOCATE)) lookups.add("allocate");
    const provenance = this.program.library.provenanceOf(method.owner);
    if (provenance !== "platform") {
      for (const lookup of lookups) this.applicationLookups.add(lookup);
      for (const name of classNames) this.applicationConstants.add(name);
      for (const text of strings) if (provenance === "input" || text.includes(".")) this.untriedStrings.add(text);
    }
    if (provenance === "input") for (const name of classNames) this.inputConstants.add(name);
    if (lookups.size > 0) this.noticeLookups(method.owner, lookups, strings, classNames);
  }

  /** Applies the rules that reach across methods. */
  update(): void {
    const { applicationLookups: lookups, program } = this;
    if (lookups.has("class")) {
      for (const text of this.untriedStrings) this.tryName(text);
      this.untriedStrings.clear();
    }
    if (lookups.has("constructor")) {
      const candidates = [...this.namedClasses, ...this.loadAll(this.inputConstants)];
      for (const type of candidates) {
        if (this.namedClasses.has(type) || program.library.provenanceOf(type) !== "platform")
          this.addConstructors(type);
      }
    }
    if (lookups.has("allocate")) {
      for (const type of [...this.namedClasses, ...this.loadAll(this.inputConstants)]) {
        const isOwn = program.library.provenanceOf(type) !== "platform";
        if (isOwn && !has(type, Access.abstract)) program.reflected.allocatable.add(type);
      }
    }
    if (lookups.has("array")) this.addArrays();
  }

  private noticeLookups(
    owner: ClassDef,
    lookups: ReadonlySet<Lookup>,
    strings: ReadonlySet<string>,
    classNames: ReadonlySet<string>,
  ): void {
    const { reflected, hierarchy } = this.program;
    const named = lookups.has("class") ? [...strings].flatMap((text) => this.tryName(text) ?? []) : [];
    const types = [...this.loadAll(classNames), ...named];
    const isNamed = ({ name }: { name: string }) => strings.has(name);
    for (const type of [owner, ...types].flatMap((candidate) => hierarchy.lineage(candidate))) {
      this.addMembers(
        type,
        (field) => lookups.has("field") && isNamed(field),
        (method) => lookups.has("method") && isNamed(method),
      );
    }
    for (const type of types) {
      if (lookups.has("constructor") && this.program.library.provenanceOf(owner) !== "platform")
        this.addConstructors(type);
      if (lookups.has("initialize")) reflected.initializable.add(type);
    }
    if (lookups.has("resource")) {
      const folder = owner.name.slice(0, owner.name.lastIndexOf("/") + 1);
      for (const text of strings) reflected.resourceNames.add(text.startsWith("/") ? text.slice(1) : folder + text);
    }
  }

  /** The JDK's Unicode code names its data far from where it reads it, and the normaliser's only by their folder. */
  private noticeIcuData(strings: ReadonlySet<string>): void {
    for (const path of [...strings].filter((text) => text.startsWith(`/${ICU_PACKAGE}`))) {
      for (const file of path.endsWith("/") ? ["nfc.nrm", "nfkc.nrm"] : [""])
        this.program.reflected.resourceNames.add(path.slice(1) + file);
    }
  }

  private addMembers(
    type: ClassDef,
    takesField: (field: FieldDef) => boolean,
    takesMethod: (method: MethodDef) => boolean,
  ): void {
    const { reflected } = this.program;
    for (const field of type.fields) {
      if (field.name.startsWith("<") || !takesField(field)) continue;
      reflected.fields.add(field);
      if (has(field, Access.static)) reflected.initializable.add(type);
      const fieldType = classOfDescriptor(field.descriptor);
      if (fieldType !== undefined && this.exists(fieldType)) reflected.classes.add(fieldType);
    }
    for (const method of type.methods) {
      const isCallable = method.name === "<init>" ? !has(type, Access.abstract) : !method.name.startsWith("<");
      if (!isCallable || method.generated || !takesMethod(method)) continue;
      reflected.methods.add(method);
      reflected.classes.add(type.name);
    }
  }

  private addConstructors(type: ClassDef): void {
    this.addMembers(
      type,
      () => false,
      ({ name }) => name === "<init>",
    );
  }

  private tryName(text: string): ClassDef | undefined {
    const name = text.replaceAll(".", "/");
    const type =
      !text.includes("/") && isClassName(name) && /^[\p{L}\p{N}_$.]+$/u.test(text) ? this.tryLoad(name) : undefined;
    if (type) this.addNamed(type);
    return type;
  }

  private addNamed(type: ClassDef): void {
    this.namedClasses.add(type);
    this.program.reflected.classes.add(type.name);
    this.program.reflected.initializable.add(type);
  }

  /** Arrays of whatever the application is likely to hold a Class of. */
  private addArrays(): void {
    const { reflected, instantiated, arrayClasses, library } = this.program;
    this.ownArrays ??= [...arrayClasses];
    const created = [...instantiated].filter((type) => library.provenanceOf(type) !== "platform" && !type.host);
    const elements = [
      OBJECT,
      STRING,
      ...Object.values(BOXES),
      ...this.ownArrays,
      ...this.applicationConstants,
      ...created.map(({ name }) => name),
    ];
    for (const name of elements.filter((element) => this.exists(element))) {
      const deepest = (isArrayClass(name) ? "[" : "[[") + descriptorOfClass(name);
      if (isFieldDescriptor(deepest)) reflected.classes.add(deepest);
    }
    for (const type of Object.keys(BOXES)) reflected.classes.add("[".repeat(PRIMITIVE_ARRAY_DIMENSIONS) + type);
  }

  private exists(className: string): boolean {
    const element = isArrayClass(className) ? classOfDescriptor(className.replace(/^\[+/, "")) : className;
    return element === undefined || this.tryLoad(element) !== undefined;
  }

  private loadAll(classNames: ReadonlySet<string>): ClassDef[] {
    return [...classNames].flatMap((name) => (isArrayClass(name) ? undefined : this.tryLoad(name)) ?? []);
  }

  /** A guess that finds no class, or a misplaced one, is just a wrong guess. */
  private tryLoad(name: string): ClassDef | undefined {
    try {
      return this.program.hierarchy.get(name);
    } catch (error) {
      if (error instanceof LinkageError || error instanceof InputError) return undefined;
      throw error;
    }
  }
}
