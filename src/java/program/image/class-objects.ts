// The Class objects of an image, and the Member objects through which reflection sees fields and methods.
import { getOrCreate } from "../../../support/maps.ts";
import { classOfDescriptor, descriptorOfClass, displayType, isArrayClass } from "../../classfile/descriptor.ts";
import { Access, type ClassDef, detailsOf, has, simpleNameOf } from "../../classfile/model.ts";
import { ARRAY_SUPERTYPES, elementClass, isInterface } from "../classes/hierarchy.ts";
import { CLASS, MEMBER, OBJECT, PROXY, STRING } from "../classes/runtime.ts";
import { enclosingMethodOf, isListed, type Member, parametersOf, typeOf } from "../reflection/reflection-data.ts";
import { AnnotationObjects } from "./annotation-objects.ts";
import { hasWideElements, notLinked } from "./class-layout.ts";
import type { FieldValues, ObjectTable } from "./object-table.ts";

/** The modifiers that Java gives every array class and primitive type. */
const ABSTRACT_FINAL = Access.abstract | Access.final;
const VISIBILITY = Access.public | Access.private | Access.protected;
/** The slot of a method that is described, but cannot be called. */
const NO_CODE = -1;

export class ClassObjects {
  /** Each member that reflection can find, with its number for `Linked.invoke` or its field offset. */
  readonly slots = new Map<Member, number>();
  /** Handles by descriptor. */
  private readonly classes = new Map<string, number>();
  /** Equal arrays are shared, since the runtime gives out only copies. */
  private readonly classArrays = new Map<string, number>();
  private readonly members = new Map<Member, number>();
  private readonly annotations: AnnotationObjects;

  constructor(private readonly table: ObjectTable) {
    this.annotations = new AnnotationObjects(table, (descriptor) => this.typeIfLinked(descriptor));
    const { methods, described, fields } = table.program.reflected;
    for (const method of described) this.slots.set(method, NO_CODE);
    for (const [number, method] of [...methods].entries()) this.slots.set(method, number);
    for (const field of fields) this.slots.set(field, table.layout.offsetOf(field));
  }

  ofType(descriptor: string): number {
    return getOrCreate(this.classes, descriptor, () =>
      this.table.addInstance(CLASS, {
        arrayType: () => this.ifLinked(`[${descriptor}`),
        interfaces: () => this.classArray([]),
        ...this.annotations.describe(),
        memberClasses: () => this.classArray([]),
        canInitialize: () => 1,
        wholeLists: () => -1,
        ...this.describe(descriptor),
      }),
    );
  }

  /** The null handle for a class that is not in the image. */
  ifLinked(name: string | undefined): number {
    return name !== undefined && this.table.layout.find(name) !== undefined ? this.ofType(descriptorOfClass(name)) : 0;
  }

  classArray(descriptors: readonly string[]): number {
    return getOrCreate(this.classArrays, descriptors.join(""), () => {
      const handles = descriptors.map((descriptor) => this.typeIfLinked(descriptor));
      return this.table.addReferenceArray(CLASS, handles);
    });
  }

  memberArray(members: readonly Member[]): number {
    const handles = members.map((member) => this.member(member));
    return this.table.addReferenceArray(MEMBER, handles);
  }

  member(member: Member): number {
    const { owner, name, descriptor, access } = member;
    return getOrCreate(this.members, member, () =>
      this.table.addInstance(MEMBER, {
        owner: () => this.ofType(descriptorOfClass(owner.name)),
        name: () => this.table.string(name),
        descriptor: () => this.table.string(descriptor),
        modifiers: () => access,
        slot: () => this.slots.get(member) ?? notLinked(name),
        type: () => this.typeIfLinked(typeOf(member)),
        parameterTypes: () => this.classArray(parametersOf(member)),
        exceptionTypes: () => this.linkedClasses(detailsOf(member).exceptions ?? []),
        ...this.describeParameters(member),
        ...this.describeDeclaration(member),
      }),
    );
  }

  private describeParameters(member: Member): FieldValues {
    const { table } = this;
    const parameters = () => detailsOf(member).loadParameters?.();
    return {
      parameterNames: () => {
        const names = parameters()?.map(({ name }) => (name === undefined ? 0 : table.string(name)));
        return names ? table.addReferenceArray(STRING, names) : 0;
      },
      parameterModifiers: () => {
        const flags = parameters()?.map(({ access }) => access);
        return flags ? table.add("[I", Int32Array.from(flags)) : 0;
      },
    };
  }

  private describe(descriptor: string): FieldValues {
    const { table } = this;
    if (descriptor.startsWith("L")) return this.describeClass(table.program.hierarchy.get(descriptor.slice(1, -1)));
    if (isArrayClass(descriptor)) return this.describeArray(descriptor);
    const name = () => table.string(displayType(descriptor));
    return { index: () => -1, name, simpleName: name, modifiers: () => Access.public | ABSTRACT_FINAL };
  }

  private describeClass(type: ClassDef): FieldValues {
    const { program, layout } = this.table;
    const { name, nesting, superName } = type;
    const enclosingClass = () => this.ifLinked(nesting?.enclosingClass);
    const isProxy = () => superName !== undefined && program.hierarchy.isKnownSubtype(superName, PROXY);
    const isReflected = (member: Member) => this.slots.has(member);
    return {
      index: () => layout.indexOf(name),
      name: () => this.table.string(name.replaceAll("/", ".")),
      simpleName: () => this.table.string(simpleNameOf(type)),
      modifiers: () => modifiersOf(type),
      superclass: () => this.ifLinked(isInterface(type) ? undefined : superName),
      interfaces: () => this.classArray(type.interfaces.map(descriptorOfClass)),
      isApplication: () => Number(program.loader.isApplication(type) || isProxy()),
      enclosingClass,
      declaringClass: nesting?.isMember ? enclosingClass : undefined,
      comparesToItself: () => Number(detailsOf(type).signature?.includes(`Ljava/lang/Comparable<L${name};>;`) ?? false),
      canInitialize: () => Number(program.reflected.initializable.has(type) || !program.initializers.barrierOf(type)),
      members: () => {
        const members = [...type.fields, ...type.methods].filter(isReflected);
        return members.length > 0 ? this.memberArray(members) : 0;
      },
      wholeLists: () => completenessBits(type, isReflected),
      memberClasses: () => this.linkedClasses(detailsOf(type).memberClasses ?? []),
      permittedSubclasses: () => {
        const { permittedSubclasses } = detailsOf(type);
        return permittedSubclasses ? this.linkedClasses(permittedSubclasses) : 0;
      },
      enclosingMethod: () => {
        const method = enclosingMethodOf(type, program);
        return method && isReflected(method) ? this.member(method) : 0;
      },
      ...this.describeDeclaration(type),
    };
  }

  private describeDeclaration(item: ClassDef | Member): FieldValues {
    return {
      signature: () => {
        const { signature } = detailsOf(item);
        return signature === undefined ? 0 : this.table.string(signature);
      },
      ...this.annotations.describe(item),
    };
  }

  private describeArray(name: string): FieldValues {
    const { program, layout } = this.table;
    const element = elementClass(name);
    const type = element === undefined ? undefined : program.hierarchy.get(element);
    const brackets = "[]".repeat(name.lastIndexOf("[") + 1);
    return {
      index: () => layout.indexOf(name),
      name: () => this.table.string(name.replaceAll("/", ".")),
      simpleName: () => this.table.string(type ? simpleNameOf(type) + brackets : displayType(name)),
      modifiers: () => (type ? modifiersOf(type) & VISIBILITY : Access.public) | ABSTRACT_FINAL,
      superclass: () => this.ofType(descriptorOfClass(OBJECT)),
      interfaces: () => this.classArray(ARRAY_SUPERTYPES.slice(1).map(descriptorOfClass)),
      componentType: () => this.ofType(name.slice(1)),
      isApplication: type && (() => Number(program.loader.isApplication(type))),
      wideElements: () => Number(hasWideElements(name)),
    };
  }

  private typeIfLinked(descriptor: string): number {
    const className = classOfDescriptor(descriptor);
    return className === undefined ? this.ofType(descriptor) : this.ifLinked(className);
  }

  /** Leaves out the classes that could not be found, as the JVM does. */
  linkedClasses(names: readonly string[]): number {
    return this.classArray(names.filter((name) => this.table.layout.find(name) !== undefined).map(descriptorOfClass));
  }
}

/** On a class, the bit of `synchronized` is a flag for old JVMs that Java does not show. */
const modifiersOf = (type: ClassDef): number => (type.nesting ?? type).access & ~Access.synchronized;

/** Two bits each for fields, methods and constructors. Bit 0: reflection has all. Bit 1: it has all public ones. */
function completenessBits({ fields, methods }: ClassDef, isReflected: (member: Member) => boolean): number {
  const constructors = methods.filter(({ name }) => name === "<init>");
  const kinds = [fields, methods.filter(({ name }) => name !== "<init>"), constructors];
  return kinds.reduce((bits, members: readonly Member[], kind) => {
    const absent = members.filter((member) => isListed(member) && !isReflected(member));
    const pair = absent.length === 0 ? 0b11 : absent.some((member) => has(member, Access.public)) ? 0 : 0b10;
    return bits | (pair << (2 * kind));
  }, 0);
}
