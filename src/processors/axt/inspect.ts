// What `inspect` shows of an AXT image.

import { methodBodies } from "../../bytecode/model/bytecode-program.ts";
import type { Names } from "../../bytecode/model/listing.ts";
import { type PackageSize, packageLines } from "../../java/debug-info/package-sizes.ts";
import { hex } from "../../support/bytes.ts";
import { printable } from "../../support/diagnostics.ts";
import type { AxtFile } from "./read-axt.ts";

export function inspectAxt({ program, sections }: AxtFile, names: Names, packages: readonly PackageSize[] | undefined) {
  const { mainMethod, threadMethod, faultMethod, firstInterface, firstArray, runtimeVersion } = program;
  const data = {
    format: "axt",
    header: { mainMethod, threadMethod, faultMethod, firstInterface, firstArray, runtimeVersion },
    sections,
    classes: program.classes.map((entry, index) => ({ index, name: names.classes.at(index), ...entry })),
    methods: methodBodies(program).map((index) => ({
      index,
      name: names.methods.at(index),
      ...program.methods[index],
    })),
    methodEntries: program.methods.length,
    objects: program.objects.length,
    ...(packages && { packages }),
  };
  const row = (...cells: (string | number)[]) => cells.map((cell) => String(cell).padStart(10)).join("");
  const named = (cells: string, name: string | undefined) => printable(`${cells}  ${name ?? ""}`.trimEnd());
  const library = runtimeVersion === undefined ? "a class library of its own" : `runtime version ${runtimeVersion}`;
  const lines = [
    `AXT image for ${library}, with ${data.methodEntries} method entries and ${data.objects} handles`,
    named(`main is method ${mainMethod}`, names.methods.at(mainMethod)),
    `\nSections:\n${row("offset", "bytes")}`,
    ...sections.map(({ name, offset, size }) => named(row(hex(offset, 6), size), name)),
    `\nClasses (interfaces from ${firstInterface}, arrays from ${firstArray}):\n${row("index", "size", "super", "methods")}`,
    ...data.classes.map((type) => named(row(type.index, type.size, type.superclass, type.firstMethod), type.name)),
    `\nMethods:\n${row("index", "code", "bytes", "locals", "stack")}`,
    ...data.methods.map(({ index, codeOffset, codeLength, maxLocals, maxStack, name }) =>
      named(row(index, hex(codeOffset, 6), codeLength, maxLocals, maxStack), name),
    ),
    ...(packages ? ["", ...packageLines(packages).map(printable)] : []),
  ];
  return { data, text: `${lines.join("\n")}\n` };
}
