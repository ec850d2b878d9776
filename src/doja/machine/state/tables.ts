// Look-ups in the image's tables: methods, constants and the relations of classes.
import { Fault } from "../../../java/machine/abi.ts";
import { HardwareException, MachineFault } from "../../../java/machine/faults.ts";
import type { Memory } from "../../../java/machine/heap/memory.ts";
import { countOnes } from "../../../support/bit-field.ts";
import { ENTRY_BYTES, type Layout, type SectionName, sectionTitle } from "../../nax/format.ts";
import { ClassFlag } from "../../nax/image.ts";

/** The words of a class table entry. */
export const ClassWord = {
  flagsAndLastChild: 0,
  sizeAndComponent: 1,
  methodTableBase: 2,
  interfaceBits: 3,
  interfaceRow: 4,
} as const;

const MAX_DIMENSIONS = 255;

/** A section of the image. It is read from memory at each use, since the guest may write to it. */
class Table {
  private readonly start: number;
  private readonly entries: number;
  private readonly entryWords: number;

  constructor(
    private readonly words: Int32Array,
    layout: Layout,
    private readonly name: SectionName,
  ) {
    this.start = layout.sections[name].address >>> 2;
    this.entries = layout.sections[name].entries | 0;
    this.entryWords = ENTRY_BYTES[name] >>> 2;
  }

  get(index: number, word = 0): number {
    if (index < 0 || index >= this.entries) throw this.outside(index);
    return this.words[this.start + index * this.entryWords + word];
  }

  private outside(index: number): MachineFault {
    return new MachineFault(`index ${index} is outside the ${sectionTitle(this.name)} of ${this.entries} entries`);
  }
}

export class Tables {
  readonly pool: Table;
  private readonly classes: Table;
  private readonly methods: Table;
  private readonly interfaceBits: Table;
  private readonly interfaceRows: Table;

  constructor(
    { words }: Memory,
    private readonly layout: Layout,
  ) {
    this.pool = new Table(words, layout, "constantPool");
    this.classes = new Table(words, layout, "classTable");
    this.methods = new Table(words, layout, "methodTable");
    this.interfaceBits = new Table(words, layout, "implementedInterfaces");
    this.interfaceRows = new Table(words, layout, "interfaceTable");
  }

  staticMethod(amti: number): number {
    const address = this.methods.get(amti);
    if (address === 0) throw new MachineFault(`method table entry ${amti} has no code`);
    return address;
  }

  virtualMethod(classIndex: number, rmti: number): number {
    return this.staticMethod(this.classes.get(classIndex, ClassWord.methodTableBase) + rmti);
  }

  interfaceMethod(classIndex: number, selector: number): number {
    return this.staticMethod(this.interfaceMethodIndex(classIndex, selector));
  }

  /** The high 16 bits of `selector` number the interface, from the first one; the low 16 number its method. */
  interfaceMethodIndex(classIndex: number, selector: number): number {
    const { firstInterface, firstArray } = this.layout;
    const number = selector >>> 16;
    if (firstInterface + number >= firstArray) {
      throw new MachineFault(`there is no interface ${number}: the image has ${firstArray - firstInterface}`);
    }
    if (!this.hasInterface(classIndex, number)) {
      throw new HardwareException(Fault.interfaceNotImplemented, classIndex, firstInterface + number);
    }
    const bits = this.classes.get(classIndex, ClassWord.interfaceBits);
    const lastWord = bits + (number >>> 5);
    let rank = countOnes(this.interfaceBits.get(lastWord) & ~(-1 << number));
    for (let word = bits; word < lastWord; word++) rank += countOnes(this.interfaceBits.get(word));
    const first = this.interfaceRows.get(this.classes.get(classIndex, ClassWord.interfaceRow) + rank);
    return first + (selector & 0xffff);
  }

  isSubtype(childIndex: number, parentIndex: number): boolean {
    const { classes, layout } = this;
    let child = childIndex;
    let parent = parentIndex;
    for (let depth = 0; depth <= MAX_DIMENSIONS; depth++) {
      const childWord = classes.get(child, ClassWord.flagsAndLastChild);
      const parentWord = classes.get(parent, ClassWord.flagsAndLastChild);
      if (child === parent) return true;
      if (parent < layout.firstInterface) return child > parent && child <= (parentWord & 0xffff);
      if (parent < layout.firstArray) return this.hasInterface(child, parent - layout.firstInterface);
      if (!(((childWord & parentWord) >>> 16) & ClassFlag.referenceElements)) return false;
      child = classes.get(child, ClassWord.sizeAndComponent) & 0xffff;
      parent = classes.get(parent, ClassWord.sizeAndComponent) & 0xffff;
    }
    throw new MachineFault(`array class ${parentIndex} has more than ${MAX_DIMENSIONS} dimensions`);
  }

  hasInterface(classIndex: number, number: number): boolean {
    const word = this.interfaceBits.get(this.classes.get(classIndex, ClassWord.interfaceBits) + (number >>> 5));
    return ((word >>> number) & 1) === 1;
  }
}
