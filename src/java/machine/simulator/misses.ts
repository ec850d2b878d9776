// Finds the `--keep` for each lookup that failed in a run. A lookup that fails on the JVM too needs none.
import { InputError } from "../../../support/diagnostics.ts";
import { isClassName } from "../../classfile/constant-pool.ts";
import { descriptorOfClass, displayClass, isFieldDescriptor, PRIMITIVE_NAMES } from "../../classfile/descriptor.ts";
import type { ClassSource } from "../../classpath/class-source.ts";
import { CLASS_SUFFIX } from "../../classpath/placement.ts";
import type { DebugClass, DebugData, Dropped, DroppedMembers } from "../../debug-info/debug-data.ts";
import type { MissedLookup } from "../devices/missed-lookups.ts";

export interface Miss {
  /** What the image lacks, such as "the class a.B". */
  readonly what: string;
  /** The value of `--keep` that brings it. */
  readonly rule: string;
  /** False if there is no debug file to say that it exists. */
  readonly isCertain: boolean;
}

/** The JDK is the one at hand, and is opened only for a name that the debug file does not know. */
type Jdk = () => ClassSource | undefined;

const PRIMITIVES = new Map(Object.entries(PRIMITIVE_NAMES).map(([descriptor, name]) => [name, descriptor]));
const MEMBER = /^([^(]+)\.([^.(]+)(?:\((.*)\))?$/;

export function explainMisses(lookups: readonly MissedLookup[], debug: DebugData | undefined, jdk: Jdk): Miss[] {
  const existing = debug?.dropped && new Existing(debug.classes, debug.dropped, jdk);
  const isCertain = existing !== undefined;
  return lookups.flatMap(({ kind, text }): Miss | [] => {
    if (kind === "rule") return { what: describeRule(text), rule: text, isCertain: true };
    if (kind === "resource") {
      if (existing?.hasResource(text) === false) return [];
      return { what: `the resource ${text}`, rule: `resource:${text}`, isCertain };
    }
    if (kind === "class") {
      const name = text.replaceAll(".", "/");
      const isName = !text.includes("/") && (name.startsWith("[") ? isFieldDescriptor(name) : isClassName(name));
      if (!isName || existing?.hasClass(name) === false) return [];
      return { what: `the class ${displayClass(name)}`, rule: displayClass(name), isCertain };
    }
    const [, className, name, parameters] = MEMBER.exec(text) ?? [];
    if (name === undefined) return [];
    const what = `the ${parameters === undefined ? "field" : name === "<init>" ? "constructor" : "method"} ${text}`;
    if (!existing) return { what, rule: className, isCertain };
    const owner = existing.ownerOf(className.replaceAll(".", "/"), keyOf(name, parameters), kind);
    return owner ? { what, rule: ruleForMember(owner, name), isCertain } : [];
  });
}

/** A program that wants one member of its own class soon wants another. All of a JDK class would bring far more. */
function ruleForMember({ className, isApplication }: DroppedMembers, name: string): string {
  const suffix = name === "<init>" ? ":constructors" : `#${name}`;
  return displayClass(className) + (isApplication ? "" : suffix);
}

/** As in `DroppedMembers`. The parameters are named as by `Class.getName`. */
function keyOf(name: string, parameters: string | undefined): string {
  if (parameters === undefined) return name;
  const types = parameters === "" ? [] : parameters.split(",");
  return `${name}(${types.map((type) => PRIMITIVES.get(type) ?? descriptorOfClass(type.replaceAll(".", "/"))).join("")})`;
}

function describeRule(rule: string): string {
  if (rule.startsWith("proxy:")) return `a proxy class for ${rule.slice("proxy:".length) || "no interfaces"}`;
  if (rule.endsWith("[]")) return `the array class ${rule}`;
  const [className, part] = rule.split(/[:#]/);
  if (part === "allocate") return `a way to allocate ${className} without a constructor`;
  if (part === "serial") return `the serial form of ${className}`;
  if (rule.includes("#")) return `the code of ${className}.${part}`;
  return `${part === "public" ? "the public members" : part ? `the ${part}` : "members"} of ${className}`;
}

class Existing {
  private readonly linked: ReadonlyMap<string, DebugClass>;
  private readonly classes: ReadonlySet<string>;
  private readonly members: ReadonlyMap<string, DroppedMembers>;
  private readonly resources: ReadonlySet<string>;

  constructor(
    linked: readonly DebugClass[],
    { classes, members, resources }: Dropped,
    private readonly jdk: Jdk,
  ) {
    this.linked = new Map(linked.map((type) => [type.name, type]));
    this.classes = new Set(classes);
    this.members = new Map(members.map((each) => [each.className, each]));
    this.resources = new Set(resources);
  }

  hasClass(name: string): boolean {
    const element = name.startsWith("[") ? /^\[+L(.*);$/.exec(name)?.[1] : name;
    if (element === undefined || this.linked.has(element) || this.classes.has(element)) return true;
    return this.inJdk((jdk) => jdk.load(element));
  }

  hasResource(name: string): boolean {
    if (name.endsWith(CLASS_SUFFIX)) return this.hasClass(name.slice(0, -CLASS_SUFFIX.length));
    return this.resources.has(name) || this.inJdk((jdk) => jdk.resource?.(name));
  }

  /** The class that declares the member which the lookup would have found. */
  ownerOf(className: string, key: string, scope: "declared" | "public" | "inherited"): DroppedMembers | undefined {
    const searched = new Set([className]);
    for (const name of searched) {
      const members = this.members.get(name);
      if (members?.public.includes(key) || (scope !== "public" && members?.other.includes(key))) return members;
      if (scope === "declared" || key.startsWith("<init>")) break;
      const { superName, interfaces = [] } = this.linked.get(name) ?? {};
      for (const parent of [superName ?? [], interfaces].flat()) searched.add(parent);
    }
    return undefined;
  }

  /** The run itself needed no JDK, so one that cannot be read is no error. */
  private inJdk(look: (jdk: ClassSource) => unknown): boolean {
    try {
      const jdk = this.jdk();
      return jdk !== undefined && look(jdk) !== undefined;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }
}
