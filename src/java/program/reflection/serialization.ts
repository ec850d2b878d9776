// Decides which classes object streams can write and read, and keeps the members that this takes.
//
// Nothing is kept until the program asks for a class's serial form. Methods such as writeObject are kept only if it
// creates an output stream, and those such as readObject only if it creates an input stream.
import { getOrCreate } from "../../../support/maps.ts";
import type { Bytecode, Code } from "../../classfile/bytecode.ts";
import { descriptorOfClass } from "../../classfile/descriptor.ts";
import { Access, type ClassDef, has } from "../../classfile/model.ts";
import { SERIALIZED_LAMBDA } from "../../rewrite/lambdas.ts";
import { LINKED } from "../classes/runtime.ts";
import type { Program, SerialForm } from "../closed-program.ts";
import type { Keeper } from "./keeper.ts";
import type { Libraries } from "./libraries.ts";
import { usedFieldsOf } from "./reflection-data.ts";
import { findSerialForm, isRecord, SERIALIZABLE } from "./serial-form.ts";
import { BASIC_ARRAYS, BASIC_CONTENTS, classNamedBy, StreamContents } from "./stream-contents.ts";

const isLookupOfForm = (bytecode: Bytecode): boolean =>
  bytecode.op === "invoke" && bytecode.kind === "static" && bytecode.method.owner === "java/io/ObjectStreamClass";

export class Serialization {
  private readonly contents: StreamContents;
  private readonly scanned = new WeakSet<Code>();
  /** The classes that the program's own code names, or a library's method that looks up a serial form. */
  private readonly named = new Set<string>();
  /** The classes that a stream from elsewhere may hold. */
  private readonly expected = new Set<ClassDef>();

  constructor(
    private readonly program: Program,
    private readonly keeper: Keeper,
    private readonly libraries: Libraries,
  ) {
    this.contents = new StreamContents(program, keeper);
  }

  update(): void {
    const { program, keeper } = this;
    if (!usedFieldsOf(program, LINKED).has("serialForms")) return;
    this.scanOwnCode();
    const reads = this.creates("java/io/ObjectInputStream");
    const hosts = keeper.loadAll([...program.instantiated].flatMap((type) => (this.hasForm(type) && type.host) || []));
    const requested = [...keeper.serializable];
    for (const type of [...program.instantiated, ...keeper.loadAll(this.named), ...hosts, ...requested])
      this.describe(type);
    if (reads) {
      this.expectContents(requested);
      for (const type of [...program.instantiated, ...this.expected]) this.makeReadable(type);
      const own = [...program.classes].filter((type) => this.libraries.isOwn(type));
      for (const type of [...hosts, ...own, ...requested]) this.addLambdasOf(type);
    }
    if (!this.creates("java/io/ObjectOutputStream")) return;
    for (const type of keeper.withSupertypes(program.instantiated)) {
      for (const method of this.describe(type)?.writers ?? []) program.reflected.methods.add(method);
    }
  }

  private creates(className: string): boolean {
    const { instantiated, hierarchy } = this.program;
    return [...instantiated].some(({ name }) => hierarchy.isKnownSubtype(name, className));
  }

  private scanOwnCode(): void {
    for (const [{ owner }, code] of this.program.code) {
      if (this.scanned.has(code)) continue;
      this.scanned.add(code);
      const asksForForm = this.program.loader.isApplication(owner) && code.instructions.some(isLookupOfForm);
      if (!asksForForm && !this.libraries.isOwn(owner)) continue;
      for (const name of code.instructions.flatMap(classNamedBy)) this.named.add(name);
    }
  }

  /** A stream holds only the name of an enum constant. */
  private hasForm({ name }: ClassDef): boolean {
    const { hierarchy } = this.program;
    return hierarchy.isKnownSubtype(name, SERIALIZABLE) && !hierarchy.isKnownSubtype(name, "java/lang/Enum");
  }

  /** Gives the class and its superclasses their forms, with the fields. Undefined for a class that has none. */
  private describe(type: ClassDef): SerialForm | undefined {
    const { hierarchy, loader, reflected } = this.program;
    if (!this.hasForm(type)) return undefined;
    return getOrCreate(reflected.serialForms, type, () => {
      const superclass = hierarchy.superclass(type);
      if (superclass) this.describe(superclass);
      const form = findSerialForm(type, hierarchy);
      reflected.classes.add(type.name);
      if (loader.isApplication(type)) reflected.initializable.add(type);
      for (const field of form.fields) this.keeper.addFields(field.owner, (other) => other === field);
      for (const method of [...form.writers, ...form.readers]) reflected.described.add(method);
      if (form.creator) reflected.described.add(form.creator);
      return form;
    });
  }

  private expectContents(requested: readonly ClassDef[]): void {
    const { program, keeper, contents, expected } = this;
    for (const name of BASIC_ARRAYS) program.reflected.classes.add(name);
    const named = [...this.named].flatMap((name) => contents.behind(name));
    const pending = [...keeper.loadAll(BASIC_CONTENTS), ...named, ...contents.ofInputs(), ...requested];
    for (const type of pending) {
      if (expected.has(type) || !program.hierarchy.isKnownSubtype(type.name, SERIALIZABLE)) continue;
      expected.add(type);
      program.reflected.classes.add(
        program.loader.isApplication(type) ? `[${descriptorOfClass(type.name)}` : type.name,
      );
      const form = this.describe(type);
      if (form) pending.push(...program.hierarchy.superclassChain(type), ...contents.within(type, form));
    }
  }

  private makeReadable(type: ClassDef): void {
    const { hierarchy, reflected } = this.program;
    const creator = this.describe(type)?.creator;
    if (!this.hasForm(type) || type.host || reflected.readable.has(type)) return;
    reflected.readable.add(type);
    if (!creator || has(type, Access.abstract)) return;
    if (isRecord(type)) reflected.methods.add(creator);
    for (const each of hierarchy.superclassChain(type)) {
      for (const method of this.describe(each)?.readers ?? []) reflected.methods.add(method);
    }
  }

  /** javac gives a class with serialisable lambdas a method that makes them anew. */
  private addLambdasOf(type: ClassDef): void {
    const method = type.methods.find(({ name }) => name === "$deserializeLambda$");
    if (!method) return;
    this.program.reflected.methods.add(method);
    this.describe(type);
    for (const each of this.keeper.loadAll([SERIALIZED_LAMBDA])) this.makeReadable(each);
  }
}
