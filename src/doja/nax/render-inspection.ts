// Prints what `inspect` shows of a NAX image.

import { Access } from "../../java/classfile/model.ts";
import { packageLines } from "../../java/debug-info/package-sizes.ts";
import { STATICS_HANDLE } from "../../java/machine/abi.ts";
import { hex } from "../../support/bytes.ts";
import { printableParagraphs } from "../../support/diagnostics.ts";
import { sectionTitle } from "./format.ts";
import { ClassFlag } from "./image.ts";
import type { InspectedClass, InspectedMethod, InspectedObject, Inspection } from "./inspect.ts";

const WORDS_SHOWN = 8;
const CHARACTERS_SHOWN = 60;
const DETAIL = " ".repeat(10);

type ClassNamer = (index: number) => string;

const address = (value: number) => hex(value, 6);
const column = (value: number | string, width: number) => String(value).padStart(width);

export function renderInspection(data: Inspection): string {
  const { header } = data;
  const nameOf: ClassNamer = (index) => data.classes[index].name ?? `class ${index}`;
  const parts = [
    [
      `NAX image, version ${header.version}, ${header.fileSize} bytes`,
      `Boot address ${address(header.bootAddress)}, fault address ${address(header.faultAddress)}`,
    ],
    [
      "Sections (address, bytes, entries)",
      ...data.sections.map(
        ({ name, address: start, size, entries }) =>
          `  ${sectionTitle(name).padEnd(24)}${address(start)}${column(size, 10)}${column(entries, 10)}`,
      ),
    ],
    ["Classes (index, kind, name)", ...data.classes.flatMap((entry) => classLines(entry, nameOf))],
    ["Methods (address, bytes, name)", ...data.methods.flatMap((method) => methodLines(method, nameOf))],
    [
      "Constant pool (index, bits, value)",
      ...data.constantPool.map((word, index) => `${column(index, 8)}  ${hex(word, 8)}  ${word}`),
    ],
    ["Objects (handle, address, class, contents)", ...data.objects.map((object) => objectLine(object, nameOf))],
    ...(data.packages ? [packageLines(data.packages)] : []),
  ];
  return printableParagraphs(parts);
}

function classLines(entry: InspectedClass, nameOf: ClassNamer): string[] {
  const facts = [
    entry.kind === "class" && `${entry.size} words`,
    entry.superName !== undefined && `extends ${entry.superName}`,
    entry.interfaces?.length && `implements ${entry.interfaces.join(" ")}`,
    entry.flags & ClassFlag.referenceElements && `elements ${nameOf(entry.component)}`,
    entry.sourceFile !== undefined && `from ${entry.sourceFile}`,
  ].filter(Boolean);
  const fields = (entry.fields ?? []).map(({ name, descriptor, access, offset }) => {
    return `${DETAIL}${access & Access.static ? "static" : "field"} ${offset}: ${name} ${descriptor}`;
  });
  const summary = [nameOf(entry.index), ...facts].join(", ");
  return [`${column(entry.index, 8)}  ${entry.kind.padEnd(11)}${summary}`, ...fields];
}

function methodLines(method: InspectedMethod, nameOf: ClassNamer): string[] {
  const name =
    method.name === undefined ? `method ${method.index}` : `${method.className}/${method.name}${method.descriptor}`;
  const lines = (method.lines ?? []).filter(({ line }) => line > 0);
  const details = [
    ...(method.amtis.length > 0 ? [`AMTI ${abridged(method.amtis)}`] : []),
    ...method.handlers.map(({ start, end, handler, classIndex }) => {
      const caught = classIndex === 0 ? "all" : nameOf(classIndex);
      return `catch ${caught} from ${address(start)} to ${address(end)} using ${address(handler)}`;
    }),
    ...method.jumpTables.map(({ jump, poolIndex, targets }) => {
      return `jump at ${address(jump)} through pool index ${poolIndex} to ${targets.map(address).join(" ")}`;
    }),
    ...(lines.length > 0 ? [`lines ${lines.map((at) => `${at.line}@+${at.address - method.address}`).join(" ")}`] : []),
    ...(method.locals ?? []).map(({ slot, name, descriptor, start, end }) => {
      return `local ${slot}: ${name} ${descriptor} from ${address(start)} to ${address(end)}`;
    }),
  ];
  return [`  ${address(method.address)}${column(method.size, 8)}  ${name}`, ...details.map((line) => DETAIL + line)];
}

function objectLine({ handle, address: start, classIndex, words }: InspectedObject, nameOf: ClassNamer): string {
  const name = handle === STATICS_HANDLE ? "static fields" : nameOf(classIndex);
  const contents = name === "[C" ? quoted(words) : abridged(words);
  return `${column(handle, 8)}  ${address(start)}  ${name}, ${words.length} words${contents && `: ${contents}`}`;
}

function abridged(numbers: readonly number[]): string {
  return numbers.slice(0, WORDS_SHOWN).join(" ") + (numbers.length > WORDS_SHOWN ? " ..." : "");
}

function quoted(units: readonly number[]): string {
  const text = String.fromCharCode(...units.slice(0, CHARACTERS_SHOWN));
  return JSON.stringify(text) + (units.length > CHARACTERS_SHOWN ? " ..." : "");
}
