// Prints image.doja: all of an image but its code.

import { NULL_HANDLE, STATICS_HANDLE } from "../../java/machine/abi.ts";
import { formatClassType } from "../asm/format-symbol.ts";
import { CLASS_ENTRY_FIELDS, IMAGE_SOURCE_VERSION, type WordTable } from "../asm/image-symbols.ts";
import { formatString } from "../isa/string-literal.ts";
import type { Image, ImmortalObject } from "../nax/image.ts";
import { jumpTableIndices } from "../nax/methods.ts";
import type { ImageNames } from "./image-names.ts";
import { withComment } from "./line-format.ts";

const WORDS_PER_LINE = 8;
const UNITS_PER_LINE = 64;
const MIN_REPEAT = 4;

type Words = ArrayLike<number>;

export function printTables(image: Image, names: ImageNames, definitions: readonly [string, number][]): string {
  const types = names.classes.map(({ name }) => formatClassType(name));
  const inJumpTables = jumpTableIndices(image);
  const wordTables: Record<WordTable, Words> = {
    constantPool: image.constantPool.map((word, index) => (inJumpTables.has(index) ? 0 : word)),
    implementedInterfaces: image.implementedInterfaces,
    interfaceTable: image.interfaceTable,
    staticHandles: image.gcInfo.statics,
  };
  const paragraphs = [
    [
      "; The tables of a whole image. Assemble this file together with those of its classes.",
      `.image ${IMAGE_SOURCE_VERSION}`,
      `.boot ${names.boot}`,
      `.fault ${names.fault}`,
      `.firstinterface ${image.firstInterface}`,
      `.firstarray ${image.firstArray}`,
    ],
    ["; The order of the code.", ...names.methods.map(({ spelling }) => `.code ${spelling}`)],
    ["; Symbols that the tables do not imply.", ...definitions.map(([name, value]) => `.define ${name} ${value}`)],
    [
      `; By class index: ${CLASS_ENTRY_FIELDS.join(", ")}.`,
      ...image.classTable.map((entry, index) => {
        const numbers = CLASS_ENTRY_FIELDS.map((field) => entry[field]).join(" ");
        return withComment(`.classentry ${types[index]} ${numbers}`, `${index}`);
      }),
    ],
    [
      "; By class index: the offsets of the fields that hold handles.",
      ...image.gcInfo.classes.map((offsets, index) => wordList(".handles", numberRows(offsets), types[index])),
    ],
    ["; By AMTI.", ...names.methodTable.map((target, index) => withComment(`.methodentry ${target}`, `${index}`))],
    ...Object.entries(wordTables).map(([name, words]) => [
      `.table ${name}`,
      ...numberRows(words).map(({ text, start }) => withComment(`.data ${text}`, `${start}`)),
    ]),
    ["; By handle.", ...image.objects.map((object, handle) => printObject(object, handle, types[object.classIndex]))],
  ];
  return `${paragraphs.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

const SPECIAL_HANDLES = new Map([
  [NULL_HANDLE, ", null"],
  [STATICS_HANDLE, ", the static fields"],
]);

function printObject({ wide, words }: ImmortalObject, handle: number, type: string): string {
  const rows = isText(words, type) ? textRows(words) : numberRows(words);
  return wordList(`${wide ? ".wideobject" : ".object"} ${type}`, rows, `${handle}${SPECIAL_HANDLES.get(handle) ?? ""}`);
}

function isText(words: Int32Array, type: string): boolean {
  if ((type !== "[C" && type !== "[B") || words.some((word) => word >>> 16 !== 0)) return false;
  const readable = words.reduce((count, word) => count + (word >= 0x20 && word < 0x7f ? 1 : 0), 0);
  return 2 * readable > words.length;
}

interface Row {
  /** The index of its first word. */
  readonly start: number;
  readonly text: string;
}

/** The first row shares the directive's line. */
function wordList(directive: string, [first, ...others]: readonly Row[], comment: string): string {
  const head = withComment(first ? `${directive} ${first.text}` : directive, comment);
  return [head, ...others.map(({ text }) => `.data ${text}`)].join("\n");
}

function textRows(words: Int32Array): Row[] {
  const rows: Row[] = [];
  for (let start = 0; start < words.length; start += UNITS_PER_LINE) {
    rows.push({ start, text: formatString(String.fromCharCode(...words.subarray(start, start + UNITS_PER_LINE))) });
  }
  return rows;
}

function numberRows(words: Words): Row[] {
  const rows: Row[] = [];
  for (let at = 0; at < words.length; ) {
    const start = at;
    const items: string[] = [];
    while (at < words.length && items.length < WORDS_PER_LINE) {
      let count = 1;
      while (words[at + count] === words[at]) count++;
      items.push(count < MIN_REPEAT ? `${words[at] | 0}` : `${words[at] | 0}*${count}`);
      at += count < MIN_REPEAT ? 1 : count;
    }
    rows.push({ start, text: items.join(" ") });
  }
  return rows;
}
