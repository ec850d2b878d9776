// What the machine looks up about classes: their relations, and the methods that calls run.
import { WIDE_ARRAY_BIT } from "../../../java/machine/abi.ts";
import { MachineFault } from "../../../java/machine/faults.ts";
import { badClass } from "../../../java/machine/heap/heap.ts";
import {
  type BytecodeProgram,
  type ClassEntry,
  ClassFlag,
  NO_CLASS,
  OBJECT_CLASS,
  PRIMITIVE_TYPES,
} from "../../model/bytecode-program.ts";

const hasPrimitives = ({ flags }: ClassEntry): boolean => (flags & ClassFlag.primitiveElements) !== 0;
const arrayKey = (entry: ClassEntry, dimensions: number): number =>
  2 * (dimensions * (NO_CLASS + 1) + entry.size) + Number(hasPrimitives(entry));

export class ClassTables {
  private readonly classes: readonly ClassEntry[];
  private readonly interfaceSets: readonly ReadonlySet<number>[];
  private readonly arrays = new Map<number, number>();

  constructor(private readonly program: BytecodeProgram) {
    this.classes = program.classes;
    this.interfaceSets = program.implementedInterfaces.map((interfaces) => new Set(interfaces));
    for (let index = program.firstArray; index < this.classes.length; index++) {
      this.arrays.set(arrayKey(this.classes[index], this.dimensionsOf(index)), index);
    }
  }

  entry(classIndex: number): ClassEntry {
    const entry = this.classes[classIndex];
    if (entry) return entry;
    throw badClass(classIndex, this.classes.length);
  }

  virtualMethod(classIndex: number, slot: number): number {
    return this.entry(classIndex).firstMethod + slot;
  }

  interfaceMethod(classIndex: number, column: number, slot: number): number {
    const { firstMethod, interfaceRow } = this.entry(classIndex);
    const start = classIndex < this.program.firstArray ? this.program.interfaceTable[interfaceRow + column] : undefined;
    if (start === undefined)
      throw new MachineFault(`class ${classIndex} has no entry ${column} in the interface table`);
    return firstMethod + start + slot;
  }

  /** The descriptor of the elements, if this is an array of primitives. */
  primitiveElement(classIndex: number): string | undefined {
    const entry = this.entry(classIndex);
    return this.dimensionsOf(classIndex) === 1 && hasPrimitives(entry) ? PRIMITIVE_TYPES[entry.size] : undefined;
  }

  hasReferenceElements(classIndex: number): boolean {
    return this.dimensionsOf(classIndex) > 0 && this.primitiveElement(classIndex) === undefined;
  }

  /** The class index for `Heap.allocate`: with `WIDE_ARRAY_BIT` set for an array of longs or doubles. */
  tagged(classIndex: number): number {
    const element = this.primitiveElement(classIndex);
    return element === "J" || element === "D" ? classIndex | WIDE_ARRAY_BIT : classIndex;
  }

  /** The class of the elements of an array of arrays. */
  rowClass(classIndex: number): number {
    const rows = this.arrays.get(arrayKey(this.entry(classIndex), this.dimensionsOf(classIndex) - 1));
    if (rows === undefined) throw new MachineFault(`the class table has no class for the rows of class ${classIndex}`);
    return rows;
  }

  isSubtype(child: number, parent: number): boolean {
    if (child === parent) return true;
    const dimensions = this.dimensionsOf(parent);
    return dimensions === 0 ? this.descends(child, parent) : this.fitsArray(child, this.entry(parent), dimensions);
  }

  canStore(element: number, array: number): boolean {
    const dimensions = this.dimensionsOf(array) - 1;
    const entry = this.entry(array);
    return dimensions > 0 ? this.fitsArray(element, entry, dimensions) : this.descends(element, entry.size);
  }

  private dimensionsOf(classIndex: number): number {
    return classIndex < this.program.firstArray ? 0 : this.entry(classIndex).interfaceRow;
  }

  /** Whether `child` is a subtype of the array type with the innermost elements of `parent` and these `dimensions`. */
  private fitsArray(child: number, parent: ClassEntry, dimensions: number): boolean {
    const entry = this.entry(child);
    const spare = this.dimensionsOf(child) - dimensions;
    if (spare < 0) return false;
    // The child's remaining dimensions make an array, and all arrays have the same supertypes.
    if (spare > 0) return !hasPrimitives(parent) && this.descends(child, parent.size);
    if (hasPrimitives(entry) !== hasPrimitives(parent)) return false;
    return hasPrimitives(entry) ? entry.size === parent.size : this.descends(entry.size, parent.size);
  }

  /** The subtype test where `parent` is a class or an interface, not an array. */
  private descends(child: number, parent: number): boolean {
    if (parent === OBJECT_CLASS || child === parent) return true;
    if (parent >= this.program.firstInterface) return this.interfaceSets[this.entry(child).implemented]?.has(parent);
    let ancestor = child;
    // The bound matters only for a damaged table, with a cycle.
    for (let depth = 0; ancestor !== OBJECT_CLASS && depth < this.classes.length; depth++) {
      ancestor = this.entry(ancestor).superclass;
      if (ancestor === parent) return true;
    }
    return false;
  }
}
