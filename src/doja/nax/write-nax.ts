// Turns an image into the bytes that docs/formats/nax.md describes.
import { HandleFlag } from "../../java/machine/heap/handle-table.ts";
import { alignUp, ByteWriter } from "../../support/bytes.ts";
import { inputError } from "../../support/diagnostics.ts";
import { MAX_CLASSES, type SectionName, sectionTitle } from "./format.ts";
import { CODE_ADDRESS, type GcInfo, Header, type Image, NAX_MAGIC, NAX_VERSION, SECTIONS } from "./image.ts";

const FIELD_TYPES = {
  u16: { min: 0, max: 0xffff },
  u32: { min: 0, max: 0xffffffff },
  /** Any 32 bits, given as a signed or an unsigned number. */
  word: { min: -0x80000000, max: 0xffffffff },
} as const;

type FieldType = keyof typeof FIELD_TYPES;
type Field = readonly [name: string, type: FieldType, value: number];

export function writeNax(image: Image, path: string): Uint8Array {
  return new NaxWriter(image, path).write();
}

class NaxWriter {
  private readonly out = new ByteWriter();
  private nextObjectAddress = 0;

  constructor(
    private readonly image: Image,
    private readonly path: string,
  ) {}

  write(): Uint8Array {
    const { image, out } = this;
    if (image.classTable.length > MAX_CLASSES) {
      const count = image.classTable.length;
      throw inputError(this.path, `the class table has ${count} entries, but a NAX image holds at most ${MAX_CLASSES}`);
    }
    out.zeros(CODE_ADDRESS);
    SECTIONS.forEach((name, index) => {
      const address = out.length;
      this.section(name);
      out.patchU32(Header.sections + 8 * index, address);
      out.patchU32(Header.sections + 8 * index + 4, out.length - address);
      out.zeros(alignUp(out.length, 4) - out.length);
    });
    out.patchU32(Header.magic, NAX_MAGIC);
    out.patchU32(Header.version, NAX_VERSION);
    out.patchU32(Header.fileSize, out.length);
    for (const name of ["bootAddress", "faultAddress", "firstInterface", "firstArray"] as const) {
      this.check("u32", image[name], () => `${name} in the header`);
      out.patchU32(Header[name], image[name]);
    }
    return out.finish();
  }

  private section(name: SectionName): void {
    const { image, out } = this;
    switch (name) {
      case "code":
        out.bytes(image.code);
        break;
      case "gcInfo":
        this.gcInfo(image.gcInfo);
        break;
      case "classTable":
        this.table(name, image.classTable, (entry) => [
          ["flags", "u16", entry.flags],
          ["last child", "u16", entry.lastChild],
          ["instance size", "u16", entry.size],
          ["component class", "u16", entry.component],
          ["method table base", "u32", entry.methodTableBase],
          ["interface bits index", "u32", entry.interfaceBits],
          ["interface row", "u32", entry.interfaceRow],
        ]);
        break;
      case "methodTable":
        this.table(name, image.methodTable, (address) => [["address", "u32", address]]);
        break;
      case "methodMetaTable":
        this.table(name, image.methodMetaTable, (entry) => [
          ["address", "u32", entry.address],
          ["handler count", "u16", entry.handlerCount],
          ["handler reference", "u16", entry.handlerReference],
        ]);
        break;
      case "exceptionTable":
        this.table(name, image.exceptionTable, (entry) => [
          ["start", "u32", entry.start],
          ["end", "u32", entry.end],
          ["handler", "u32", entry.handler],
          ["class index", "u16", entry.classIndex],
          ["frame size", "u16", entry.frameSize],
        ]);
        break;
      case "implementedInterfaces":
      case "interfaceTable":
      case "constantPool":
        this.table(name, image[name], (value) => [["value", "word", value]]);
        break;
      case "jumpTables":
        this.table(name, image.jumpTables, (entry) => [
          ["jump", "u32", entry.jump],
          ["pool index", "u32", entry.poolIndex],
          ["length", "u32", entry.length],
        ]);
        break;
      case "immortalHeap":
        this.nextObjectAddress = out.length;
        for (const object of image.objects) out.words(object.words);
        break;
      case "handleTable":
        this.table(name, image.objects, ({ classIndex, wide, words }) => {
          const address = this.nextObjectAddress;
          this.nextObjectAddress += words.byteLength;
          return [
            ["monitor", "u32", 0],
            ["class index", "u16", classIndex],
            ["flags", "u16", wide ? HandleFlag.wide : 0],
            ["size", "u32", wide ? words.length / 2 : words.length],
            ["address", "u32", address],
          ];
        });
        break;
    }
  }

  private table<Entry>(name: SectionName, entries: readonly Entry[], fieldsOf: (entry: Entry) => Field[]): void {
    entries.forEach((entry, index) => {
      for (const { 0: field, 1: type, 2: value } of fieldsOf(entry)) {
        const isSmall = (value & 0xffff) === value;
        if (!isSmall) this.check(type, value, () => `the ${field} of ${sectionTitle(name)} entry ${index}`);
        if (type === "u16") this.out.u16(value);
        else this.out.u32(value);
      }
    });
  }

  /** The number of maps, where each starts and the last ends, then the maps: the statics' first. */
  private gcInfo({ statics, classes }: GcInfo): void {
    const maps = [statics, ...classes].map((offsets, index) => {
      for (const offset of offsets) this.check("u32", offset, () => `an offset of GC info entry ${index}`);
      return bitMap(offsets);
    });
    this.out.u32(maps.length);
    let start = maps.length + 2;
    for (const map of maps) {
      this.out.u32(start);
      start += map.length;
    }
    this.out.u32(start);
    for (const map of maps) for (const word of map) this.out.u32(word);
  }

  private check(type: FieldType, value: number, describe: () => string): void {
    const { min, max } = FIELD_TYPES[type];
    if (Number.isInteger(value) && value >= min && value <= max) return;
    const limit = value > max ? `at most ${max}` : `whole numbers from ${min} to ${max}`;
    throw inputError(this.path, `${describe()} is ${value}, but a NAX image holds ${limit}`);
  }
}

function bitMap(offsets: readonly number[]): Int32Array {
  const bits = offsets.reduce((most, offset) => Math.max(most, offset + 1), 0);
  const words = new Int32Array(Math.ceil(bits / 32));
  for (const offset of offsets) words[offset >>> 5] |= 1 << (offset & 31);
  return words;
}
