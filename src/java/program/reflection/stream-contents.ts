// Guesses which classes a stream from another program may hold, besides those that this program creates itself.
import { once } from "../../../support/maps.ts";
import type { Bytecode } from "../../classfile/bytecode.ts";
import { type ClassDef, detailsOf } from "../../classfile/model.ts";
import { BOXES } from "../../rewrite/conversions.ts";
import { elementClass } from "../classes/hierarchy.ts";
import { packageOf } from "../classes/resolution.ts";
import type { Program, SerialForm } from "../closed-program.ts";
import type { Keeper } from "./keeper.ts";
import { instructionsOf } from "./reflection-data.ts";
import { classesIn } from "./targets.ts";

const inPackage = (prefix: string, names: string): string[] => names.split(/\s+/).map((name) => prefix + name);

/** What any stream may hold. The exception is that of a writer which gave up. */
export const BASIC_CONTENTS = [
  ...Object.values(BOXES),
  ...inPackage("java/util/", "ArrayList HashMap Collections$EmptyList"),
  "java/io/NotSerializableException",
];

export const BASIC_ARRAYS = [...Object.keys(BOXES), "Ljava/lang/Object;", "Ljava/lang/String;"].map(
  (type) => `[${type}`,
);

/** What usually stands behind the JDK's interfaces and abstract classes. */
const COMMON_CLASSES = [
  ...inPackage(
    "java/util/",
    `LinkedList ArrayDeque Arrays$ArrayList HashSet LinkedHashSet TreeSet LinkedHashMap TreeMap GregorianCalendar
    ImmutableCollections$ListN ImmutableCollections$SetN ImmutableCollections$MapN`,
  ),
  ...inPackage(
    "java/util/Collections$",
    `EmptySet EmptyMap SingletonList SingletonSet SingletonMap UnmodifiableList UnmodifiableSet UnmodifiableMap`,
  ),
  ...inPackage("java/math/", "BigInteger BigDecimal"),
  "sun/util/calendar/ZoneInfo",
];

const TOO_GENERAL = /^java\/(lang\/(Object|Comparable|Cloneable)|io\/Serializable)$/;

/** The class that an instruction creates, tests for or has as its constant. */
export function classNamedBy(bytecode: Bytecode): string[] {
  if ("className" in bytecode) return [bytecode.className];
  return bytecode.op === "const" && bytecode.constant.type === "class" ? [bytecode.constant.name] : [];
}

const sourceOf = (type: ClassDef): string => packageOf(type) + (type.sourceFile ?? type.name);

export class StreamContents {
  private readonly inputs = once(() =>
    this.keeper.loadAll(this.program.loader.sources.inputs.flatMap((source) => source.names())),
  );
  private readonly common = once(() => this.keeper.loadAll(COMMON_CLASSES));

  constructor(
    private readonly program: Program,
    private readonly keeper: Keeper,
  ) {}

  /** For a class that the program's own code names: itself, and the JDK's usual subtypes of it. */
  behind(className: string): ClassDef[] {
    const name = elementClass(className);
    if (name === undefined || TOO_GENERAL.test(name)) return [];
    const { hierarchy } = this.program;
    return [
      ...this.keeper.loadAll([name]),
      ...this.common().filter((type) => hierarchy.isKnownSubtype(type.name, name)),
    ];
  }

  /** The inputs' classes that share a source file with one of the program, or that extend one of the application. */
  ofInputs(): ClassDef[] {
    const { classes, loader, hierarchy } = this.program;
    const linked = new Set([...classes].filter((type) => loader.isApplication(type)));
    const sources = new Set([...linked].map(sourceOf));
    return this.inputs().filter(
      (type) => sources.has(sourceOf(type)) || [...hierarchy.supertypes(type)].some((parent) => linked.has(parent)),
    );
  }

  /** What comes with an object of the class: the values of its fields, and what its own methods write. */
  within(type: ClassDef, { fields, writers }: SerialForm): ClassDef[] {
    const { hierarchy, loader, reflected } = this.program;
    const hasList = fields.some(({ name }) => name === "serialPersistentFields");
    const methods = [...writers, hasList ? hierarchy.declaredMethod(type, "<clinit>", "()V") : undefined];
    const written = methods.flatMap(instructionsOf).flatMap(classNamedBy);
    for (const name of written) if (name.startsWith("[") && this.keeper.exists(name)) reflected.classes.add(name);
    const held = fields.flatMap(classesIn);
    if (loader.isApplication(type)) return [...held, ...written].flatMap((name) => this.behind(name));
    const nested = this.keeper.loadAll(
      held.some((name) => name.startsWith(`${type.name}$`)) ? (detailsOf(type).memberClasses ?? []) : [],
    );
    return [
      ...this.keeper.loadAll([...held, ...written].flatMap((name) => elementClass(name) ?? [])),
      ...nested.filter((member) => member.superName !== undefined && held.includes(member.superName)),
    ];
  }
}
