// Numbers the classes, methods and objects of a jimg image as the bytecode machine wants them.

import {
  arrayClassFields,
  type ClassEntry,
  type InitialObject,
  type MethodEntry,
  NO_CLASS,
  OBJECT_CLASS,
  PRIMITIVE_TYPES,
} from "../../bytecode/model/bytecode-program.ts";
import { argumentWords, isArrayClass, isFieldDescriptor, kindOf, wordsOf } from "../../java/classfile/descriptor.ts";
import { Access, has } from "../../java/classfile/model.ts";
import { ARRAY_SUPERTYPES } from "../../java/program/classes/hierarchy.ts";
import { OBJECT, STRING } from "../../java/program/classes/runtime.ts";
import { codeUnits } from "../../java/program/image/object-table.ts";
import { hex } from "../../support/bytes.ts";
import { inputError } from "../../support/diagnostics.ts";
import { getOrCreate } from "../../support/maps.ts";
import { PRINT_STREAM, STREAMS, SYSTEM } from "./host-services.ts";
import { ARGUMENTS } from "./library.ts";
import { damage, type ImageClass, type ImageField, type ImageMethod, type JimgFile, memberName } from "./read-jimg.ts";

const MAX_SELECTORS = 1024;
const MAX_INDICES = 0xffff;

export class LoadedTables {
  readonly classes: ClassEntry[] = [];
  readonly classNames: string[];
  readonly firstInterface: number;
  readonly interfaceSets: number[][] = [];
  /** By method index. Undefined where a class has no method for that slot. */
  readonly methods: (ImageMethod | undefined)[];
  readonly firstStaticMethod: number;
  readonly objects: InitialObject[];
  readonly references = { statics: [] as number[], classes: [] as number[][] };
  /** By a method's address: its slot, which is the same in the table of every class. */
  private readonly selectors = new Map<number, number>();
  private readonly classIndices: Map<string, number>;
  private readonly byAddress = {
    class: new Map<number, number>(),
    method: new Map<number, ImageMethod>(),
    field: new Map<number, { field: ImageField; offset: number }>(),
  };
  private readonly methodIndices: Map<ImageMethod | undefined, number>;
  private readonly strings = new Map<string, number>();

  constructor(
    private readonly file: JimgFile,
    args: readonly string[],
  ) {
    const { classes } = file;
    this.classNames = classes.map(({ name }) => name);
    this.classIndices = new Map(this.classNames.map((name, index) => [name, index]));
    this.firstInterface = classes.filter((type) => !has(type, Access.interface)).length;
    const hasEarlyInterface = classes.slice(0, this.firstInterface).some((type) => has(type, Access.interface));
    if (this.classNames[0] !== OBJECT || hasEarlyInterface) {
      throw damage(file.path, `its directory should start with ${OBJECT} and end with the interfaces`);
    }
    const all = classes.flatMap(({ methods }) => methods);
    for (const [index, { address }] of classes.entries()) this.byAddress.class.set(address, index);
    for (const method of all) this.byAddress.method.set(method.address, method);
    for (const [named] of classes.flatMap(({ dispatch }) => dispatch)) this.addSelector(this.methodAt(named));

    const boot = this.methodAt(file.bootAddress);
    this.methods = [boot, ...all.filter((method) => !has(method, Access.static))];
    const rows = classes.filter(({ dispatch }) => dispatch.length > 0).length + 1;
    this.checkCount("entries in its method tables", all.length + 1 + rows * (this.selectors.size + 1), MAX_INDICES);
    const emptyRow = this.addRow([]);
    for (const type of classes) this.addClass(type, type.dispatch.length > 0 ? this.addRow(type.dispatch) : emptyRow);
    this.firstStaticMethod = this.methods.length;
    for (const method of all) if (has(method, Access.static) && method !== boot) this.methods.push(method);
    this.methodIndices = new Map([...this.methods.entries()].reverse().map(([index, method]) => [method, index]));

    this.interfaceSets.push(ARRAY_SUPERTYPES.slice(1).flatMap((name) => this.classIndices.get(name) ?? []));
    for (const type of PRIMITIVE_TYPES) this.classNamed(`[${type}`);
    const none = new Int32Array(0);
    this.objects = [NO_CLASS, OBJECT_CLASS].map((classIndex) => ({ classIndex, words: none }));
    this.objects[1] = { classIndex: OBJECT_CLASS, words: this.placeStatics(args) };
  }

  get methodEntries(): MethodEntry[] {
    return this.methods.map((method) => {
      const { maxStack = 0, maxLocals = 0, codeLength = 0, codeOffset = 0 } = method ?? {};
      const words = method ? argumentWords(method.descriptor, has(method, Access.static)) : 0;
      const noHandlers = { handlerCount: 0, firstHandler: 0 };
      return { flags: 0, argumentWords: words, maxStack, maxLocals, ...noHandlers, codeLength, codeOffset };
    });
  }

  classAt = (address: number) => this.follow(this.byAddress.class, address, "class");
  methodAt = (address: number) => this.follow(this.byAddress.method, address, "method");
  fieldAt = (address: number) => this.follow(this.byAddress.field, address, "field");
  indexOf = (method: ImageMethod): number => this.methodIndices.get(method) ?? 0;

  /** A call that no class has a method for gets one extra slot, which is empty in every table. */
  slotOf = (method: ImageMethod): number => this.selectors.get(method.address) ?? this.selectors.size;

  /** Makes the classes of arrays on demand. */
  classNamed(name: string): number {
    return getOrCreate(this.classIndices, name, () => {
      if (!isArrayClass(name) || !isFieldDescriptor(name)) throw damage(this.file.path, `it lacks the class ${name}`);
      if (name.startsWith("[[")) this.classNamed(name.slice(1));
      const fields = arrayClassFields(name, (element) => this.classNamed(element));
      const { firstMethod } = this.classes[OBJECT_CLASS];
      this.classes.push({ ...fields, implemented: this.file.classes.length, firstMethod });
      this.checkCount("classes", this.classes.length, MAX_INDICES);
      return this.classNames.push(name) - 1;
    });
  }

  string(text: string): number {
    return getOrCreate(this.strings, text, () => this.newString(text));
  }

  checkCount(what: string, count: number, limit: number): void {
    if (count > limit)
      throw inputError(this.file.path, `the program has ${count} ${what}, but the loader takes at most ${limit}`);
  }

  private newString(text: string): number {
    return this.addObject(this.classNamed(STRING), [this.addObject(this.classNamed("[C"), [...codeUnits(text)])]);
  }

  private addObject(classIndex: number, words: readonly number[]): number {
    return this.objects.push({ classIndex, words: Int32Array.from(words) }) - 1;
  }

  private follow<Item>(items: ReadonlyMap<number, Item>, address: number, what: string): Item {
    const item = items.get(address);
    if (item === undefined) throw damage(this.file.path, `no ${what} starts at the direct address ${hex(address)}`);
    return item;
  }

  private addSelector({ address }: ImageMethod): void {
    getOrCreate(this.selectors, address, () => this.selectors.size);
    this.checkCount("methods that are called virtually", this.selectors.size, MAX_SELECTORS - 1);
  }

  private addRow(pairs: ImageClass["dispatch"]): number {
    const start = this.methods.length;
    this.methods.push(...new Array<undefined>(this.selectors.size + 1));
    for (const [named, target] of pairs)
      this.methods[start + this.slotOf(this.methodAt(named))] = this.methodAt(target);
    return start;
  }

  private addClass(type: ImageClass, firstMethod: number): void {
    const index = this.classes.length;
    const superclass = index === OBJECT_CLASS ? OBJECT_CLASS : this.classAt(type.superclass);
    if (index > 0 && superclass >= index) throw damage(this.file.path, `${type.name} comes before its superclass`);
    const references = [...(this.references.classes[superclass] ?? [])];
    for (const field of type.fields.filter((member) => !has(member, Access.static))) {
      if (field.heapOffset + wordsOf(field.descriptor) > type.instanceWords) {
        const instance = `the ${type.instanceWords} words of an instance`;
        throw damage(this.file.path, `${memberName(field)} lies outside ${instance}`);
      }
      if (kindOf(field.descriptor) === "ref") references.push(field.heapOffset);
      this.byAddress.field.set(field.address, { field, offset: field.heapOffset });
    }
    this.references.classes.push(references);
    const implemented = this.interfaceSets.push(type.interfaces.map(this.classAt)) - 1;
    this.classes.push({ flags: 0, size: type.instanceWords, superclass, implemented, interfaceRow: 0, firstMethod });
  }

  private placeStatics(args: readonly string[]): Int32Array {
    const words: number[] = [];
    for (const type of this.file.classes) {
      for (const field of type.fields.filter((member) => has(member, Access.static))) {
        this.byAddress.field.set(field.address, { field, offset: words.length });
        if (kindOf(field.descriptor) !== "ref")
          words.push(...field.value.toReversed().slice(0, wordsOf(field.descriptor)));
        else this.references.statics.push(words.push(this.initialObject(type, field, args)) - 1);
      }
    }
    return Int32Array.from(words);
  }

  private initialObject({ pool }: ImageClass, field: ImageField, args: readonly string[]): number {
    const { owner, name } = field;
    const [, index] = field.value;
    if (owner === SYSTEM)
      return this.addObject(this.classIndices.get(PRINT_STREAM) ?? OBJECT_CLASS, [STREAMS.indexOf(name)]);
    if (owner === ARGUMENTS.owner) {
      const arrayClass = this.classNamed(ARGUMENTS.descriptor);
      const strings = args.map((text) => this.newString(text));
      return this.addObject(arrayClass, strings);
    }
    if (index === 0) return 0;
    const constant = pool[index];
    if (constant?.kind === "string") return this.string(constant.text);
    throw damage(this.file.path, `the value of ${memberName(field)} is not a string constant`);
  }
}
