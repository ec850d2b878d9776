// Adds to a program what its annotations need: the classes that they mention, and a class for the objects of each type.
// Each part is added only once the runtime's code that needs it is reachable.
import { getOrCreate } from "../../../support/maps.ts";
import { descriptorOfClass } from "../../classfile/descriptor.ts";
import { Access, type ClassDef, has } from "../../classfile/model.ts";
import { packageOf } from "../classes/resolution.ts";
import { ANNOTATION_VALUE, CLASS, LINKED, MEMBER } from "../classes/runtime.ts";
import type { Program } from "../closed-program.ts";
import { annotationClass } from "./annotation-classes.ts";
import {
  ANNOTATION_FIELDS,
  type AnnotationField,
  AnnotationValues,
  classOfValue,
  elementsOf,
  type Value,
  ValueKind,
} from "./annotation-values.ts";
import type { Clues } from "./clues.ts";
import type { Guesses } from "./guesses.ts";
import { any, type Keeper } from "./keeper.ts";
import { classesOfType, isReachable, type Member, usedFieldsOf } from "./reflection-data.ts";

export class AnnotationAnalysis {
  private readonly values: AnnotationValues;
  private readonly visited = new Map<AnnotationField, Set<ClassDef | Member>>();
  private readonly seen = new Set<Value>();
  /** The values whose parts have not been added, since no code reads any parts yet. */
  private readonly unopened: Value[] = [];
  private readonly types = new Set<ClassDef>();

  constructor(
    private readonly program: Program,
    private readonly keeper: Keeper,
    private readonly clues: Clues,
    private readonly guesses: Guesses,
  ) {
    this.values = new AnnotationValues(keeper);
  }

  update(): void {
    const { program, unopened } = this;
    const { classes, reflected } = program;
    if (usedFieldsOf(program, LINKED).has("packages")) this.addPackages();
    this.addDeclarations(CLASS, [classes]);
    this.addDeclarations(MEMBER, [reflected.fields, reflected.methods, reflected.described]);
    if (usedFieldsOf(program, ANNOTATION_VALUE).has("parts")) {
      for (const { parts = [] } of unopened) for (const part of parts) this.addValue(part);
      unopened.length = 0;
    }
    if (isReachable(program, LINKED, "newAnnotation")) for (const type of this.types) this.addObjects(type);
    if (isReachable(program, "isaforge/reflect/Annotations", "byType")) {
      for (const type of classes) if (has(type, Access.annotation)) reflected.classes.add(`[L${type.name};`);
    }
  }

  private addPackages(): void {
    const { classes, loader, reflected } = this.program;
    const packages = new Set([...classes].filter((type) => loader.isApplication(type)).map(packageOf));
    for (const info of this.keeper.loadAll([...packages].map((name) => `${name}package-info`))) {
      reflected.packages.add(info);
      reflected.classes.add(info.name);
    }
  }

  private addDeclarations(describer: string, sets: readonly ReadonlySet<ClassDef | Member>[]): void {
    const used = usedFieldsOf(this.program, describer);
    for (const field of ANNOTATION_FIELDS.filter((name) => used.has(name))) {
      const visited = getOrCreate(this.visited, field, () => new Set());
      for (const item of sets.flatMap((set) => [...set])) {
        if (!visited.has(item)) for (const value of this.values.of(item, field)) this.addValue(value);
        visited.add(item);
      }
    }
  }

  private addValue(value: Value): void {
    if (this.seen.has(value)) return;
    this.seen.add(value);
    this.unopened.push(value);
    const className = classOfValue(value);
    if (className === undefined) return;
    this.program.reflected.classes.add(className);
    for (const type of this.keeper.loadAll(classesOfType(descriptorOfClass(className)))) {
      if (value.kind === ValueKind.annotation) this.types.add(type);
      if (value.kind === ValueKind.class) this.guesses.addAnnotationValue(type);
    }
  }

  private addObjects(type: ClassDef): void {
    const { program, keeper } = this;
    const define = () => program.hierarchy.define(annotationClass(type), "platform");
    const generated = getOrCreate(program.reflected.annotationClasses, type, define);
    // Code that takes any annotation finds its elements by reflection.
    if (!this.clues.lookups.has("methods")) return;
    const elements = elementsOf(type);
    keeper.describeAllMethods(generated);
    keeper.addMethods(generated, any);
    keeper.addMethods(type, (method) => elements.includes(method));
  }
}
