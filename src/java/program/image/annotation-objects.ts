// The objects through which the runtime sees annotations. Equal ones are shared.
import { getOrCreate } from "../../../support/maps.ts";
import type { ClassDef } from "../../classfile/model.ts";
import { ANNOTATION_VALUE } from "../classes/runtime.ts";
import { ANNOTATION_FIELDS, AnnotationValues, type Value } from "../reflection/annotation-values.ts";
import { Keeper } from "../reflection/keeper.ts";
import { type Member, usedFieldsOf } from "../reflection/reflection-data.ts";
import type { FieldValues, ObjectTable } from "./object-table.ts";

export class AnnotationObjects {
  private readonly values: AnnotationValues;
  private readonly hasParts: boolean;
  private readonly handles = new Map<Value, number>();
  private readonly handlesByContents = new Map<string, number>();
  private readonly arrays = new Map<string, number>();

  constructor(
    private readonly table: ObjectTable,
    private readonly classObject: (descriptor: string) => number,
  ) {
    this.values = new AnnotationValues(new Keeper(table.program));
    this.hasParts = usedFieldsOf(table.program, ANNOTATION_VALUE).has("parts");
  }

  /** The fields of a Class or Member object that hold annotations. An array class or primitive type has no `item`. */
  describe(item?: ClassDef | Member): FieldValues {
    const fields = ANNOTATION_FIELDS.map((field) => {
      const fill = () => {
        const handles = item ? this.values.of(item, field).map((value) => this.value(value)) : [];
        return field === "defaultValue" ? (handles.at(0) ?? 0) : this.array(handles);
      };
      return [field, fill] as const;
    });
    return Object.fromEntries(fields);
  }

  private array(handles: readonly number[]): number {
    return getOrCreate(this.arrays, handles.join(), () => this.table.addReferenceArray(ANNOTATION_VALUE, handles));
  }

  private value(value: Value): number {
    return getOrCreate(this.handles, value, () => {
      const { kind, name, type, text, bits = 0n } = value;
      const parts = this.hasParts ? value.parts?.map((part) => this.value(part)) : undefined;
      const string = (given: string | undefined) => () => (given === undefined ? 0 : this.table.string(given));
      return getOrCreate(this.handlesByContents, JSON.stringify([kind, name, type, text, `${bits}`, parts]), () =>
        this.table.addInstance(ANNOTATION_VALUE, {
          kind: () => kind,
          name: string(name),
          type: () => (type === undefined ? 0 : this.classObject(type)),
          text: string(text),
          high: () => Number(BigInt.asIntN(32, bits >> 32n)),
          low: () => Number(BigInt.asIntN(32, bits)),
          parts: () => (parts ? this.array(parts) : 0),
        }),
      );
    });
  }
}
