// The objects that exist before the program starts: static fields, string literals, constant arrays and Class objects.
import { getOrCreate } from "../../../support/maps.ts";
import type { ArrayConstant, Constant } from "../../classfile/bytecode.ts";
import { descriptorOfClass } from "../../classfile/descriptor.ts";
import { Access, has } from "../../classfile/model.ts";
import { elementClass } from "../classes/hierarchy.ts";
import { CLASS, LINKED, OBJECT, PROXY_CLASS, PROXY_METHOD, RESOURCE, SERIAL_FORM, STRING } from "../classes/runtime.ts";
import type { Member } from "../reflection/reflection-data.ts";
import { findResources } from "../reflection/resources.ts";
import { computeArrayUid } from "../reflection/serial-uid.ts";
import { hasWideElements } from "./class-layout.ts";
import { ClassObjects } from "./class-objects.ts";
import { type ConstantObject, ObjectTable } from "./object-table.ts";

/** In the order of `Linked.primitives`. */
const PRIMITIVES = [..."ZBCSIJFDV"];

export class ConstantObjects extends ObjectTable {
  /** The arrays that the linker has built for static initialisers, with their handles. */
  readonly arrays = new Map<ArrayConstant, number>();
  private readonly classes = new ClassObjects(this);
  private readonly statics = new Int32Array(this.layout.statics.size);

  /** Handle 0 is null, and handle 1 holds the static fields. */
  constructor(...table: ConstructorParameters<typeof ObjectTable>) {
    super(...table);
    this.add(OBJECT, new Int32Array(0));
    this.add(OBJECT, this.statics);
  }

  classObject(className: string): number {
    return this.classes.ofType(descriptorOfClass(className));
  }

  /** Undefined for a constant that is no object. */
  handleOf(constant: Constant): number | undefined {
    if (constant.type === "string") return this.string(constant.value);
    if (constant.type === "class") return this.classObject(constant.name);
    return constant.type === "array" ? this.array(constant) : undefined;
  }

  array(constant: ArrayConstant): number {
    return getOrCreate(this.arrays, constant, () => {
      const width = hasWideElements(constant.className) ? 2 : 1;
      const words = new Int32Array(constant.length * width);
      this.pendingFills.push(() => {
        constant.elements.forEach((element, index) => {
          if (element) words.set(this.constantWords(element), index * width);
        });
      });
      return this.add(constant.className, words);
    });
  }

  /** Fills in all objects, and gives them by handle. */
  finish(): readonly ConstantObject[] {
    const { program, layout, classes, statics } = this;
    const { foreignLibrary } = program.loader.sources;
    for (const field of program.fields.keys()) {
      const constant = program.initializers.initialValueOf(field) ?? field.constant;
      if (!constant || !has(field, Access.static)) continue;
      const words = this.constantWords(constant);
      // A foreign class library expects the low word of a long or a double first.
      statics.set(foreignLibrary ? words.reverse() : words, layout.offsetOf(field));
    }
    const linked = program.hierarchy.get(foreignLibrary ? CLASS : LINKED);
    const classNames = [...layout.classes.map(({ name }) => name), ...layout.arrays];
    this.fill(linked, statics, {
      classes: () => classes.classArray(classNames.map(descriptorOfClass)),
      primitives: () => classes.classArray(PRIMITIVES),
      mainClass: () => classes.ifLinked(program.entryPoint?.type.name),
      members: () => classes.memberArray([...classes.slots.keys()]),
      packages: () => classes.linkedClasses([...program.reflected.packages].map(({ name }) => name)),
      proxies: () => this.proxies(),
      proxyMethods: () => this.proxyMethods(),
      serialForms: () => this.serialForms(),
      services: () => this.services(),
      resources: () => this.resources(),
    });
    for (const fill of this.pendingFills) fill();
    // Last, since Class objects add their names.
    this.fill(linked, statics, { literals: () => this.addReferenceArray(STRING, this.strings.values()) });
    return this.objects;
  }

  private proxies(): number {
    const handles = [...this.program.reflected.proxies.values()].map(({ type, conflict }) =>
      this.addInstance(PROXY_CLASS, {
        type: () => this.classObject(type.name),
        conflict: () => (conflict === undefined ? 0 : this.string(conflict)),
      }),
    );
    return this.addReferenceArray(PROXY_CLASS, handles);
  }

  private proxyMethods(): number {
    const { program, classes } = this;
    const handles = program.reflected.proxyMethods.map(({ method, shown, exceptions }) => {
      const fields = { member: () => classes.member(shown), exceptionTypes: () => classes.linkedClasses(exceptions) };
      return program.methods.has(method) ? this.addInstance(PROXY_METHOD, fields) : 0;
    });
    return this.addReferenceArray(PROXY_METHOD, handles);
  }

  private serialForms(): number {
    const { classes, layout, program } = this;
    const add = (className: string, uid: bigint, members: readonly Member[], isReadable: boolean) =>
      this.addInstance(SERIAL_FORM, {
        type: () => this.classObject(className),
        uidHigh: () => splitWords(uid)[0],
        uidLow: () => splitWords(uid)[1],
        members: () => classes.memberArray(members),
        isReadable: () => Number(isReadable),
      });
    const { serialForms, readable } = program.reflected;
    const ofClasses = [...serialForms].map(([type, { uid, fields, creator, writers, readers }]) => {
      const methods = [...(creator ? [creator] : []), ...writers, ...readers];
      return add(type.name, uid, [...fields, ...methods], readable.has(type));
    });
    const ofArrays = layout.arrays.map((name) => {
      const element = elementClass(name);
      return add(
        name,
        computeArrayUid(name, element === undefined ? undefined : program.hierarchy.get(element)),
        [],
        true,
      );
    });
    return this.addReferenceArray(SERIAL_FORM, [...ofClasses, ...ofArrays]);
  }

  private services(): number {
    const pairs = [...this.program.reflected.services].flatMap(([service, providers]) =>
      [...providers].flatMap((provider) => [this.string(service), this.string(provider)]),
    );
    return this.addReferenceArray(STRING, pairs);
  }

  private resources(): number {
    const handles = findResources(this.program).map(({ name, bytes }) => {
      const words = new Int32Array(Math.ceil(bytes.length / 4));
      bytes.forEach((byte, index) => {
        words[index >> 2] |= byte << (8 * (index & 3));
      });
      return this.addInstance(RESOURCE, {
        name: () => this.string(name),
        size: () => bytes.length,
        words: () => this.add("[I", words),
      });
    });
    return this.addReferenceArray(RESOURCE, handles);
  }

  private constantWords(constant: Constant): number[] {
    return numberWords(constant) ?? [this.handleOf(constant) ?? 0];
  }
}

/** High word first. */
export const splitWords = (value: bigint): number[] =>
  [value >> 32n, value].map((word) => Number(BigInt.asIntN(32, word)));

/** The bits of a numeric constant, high word first. Undefined for any other constant. */
export function numberWords(constant: Constant): number[] | undefined {
  if (constant.type !== "int" && constant.type !== "long" && !("bits" in constant)) return undefined;
  const bits = "bits" in constant ? constant.bits : constant.value;
  return typeof bits === "bigint" ? splitWords(bits) : [bits];
}
