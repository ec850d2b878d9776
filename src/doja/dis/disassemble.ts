// Prints an image as the source of a whole image, which `assembleImage` turns back into the same bytes.

import type { DebugClass, DebugData } from "../../java/debug-info/debug-data.ts";
import { OBJECT } from "../../java/program/classes/runtime.ts";
import { formatDescriptor, formatName, formatSymbol } from "../asm/format-symbol.ts";
import { isClassName, isMemberName, MODIFIERS } from "../asm/names.ts";
import type { DojaConfig } from "../isa/operation.ts";
import { formatString } from "../isa/string-literal.ts";
import type { Image } from "../nax/image.ts";
import { FileNames, TABLES_FILE } from "./file-names.ts";
import { bareClass, nameImage } from "./image-names.ts";
import { modifierWords, withComment } from "./line-format.ts";
import { MethodPrinter } from "./method-printer.ts";
import { OperandPrinter } from "./operands.ts";
import { printTables } from "./print-tables.ts";
import { recoverMethods } from "./recover-methods.ts";

interface AssemblyFile {
  /** A relative path, with forward slashes. */
  readonly path: string;
  readonly text: string;
}

/** A file for each class, then one with the tables. Joined in any order, they are one valid source as well. */
export function disassemble(image: Image, debug: DebugData | undefined, config: DojaConfig): AssemblyFile[] {
  const names = nameImage(image, debug);
  const codes = recoverMethods(image, names.methods, config);
  const operands = new OperandPrinter(image, names);

  // The paragraphs of each class's file. Arrays and nameless classes get one only if they have code.
  const classes = new Map<string, string[]>();
  for (const described of debug ? names.classes : []) {
    if (!described.name.startsWith("[")) classes.set(described.name, [printClassHead(described, operands)]);
  }
  names.methods.forEach((method, index) => {
    const paragraphs = classes.get(method.className) ?? [printClassHead(bareClass(method.className), operands)];
    classes.set(method.className, paragraphs);
    const printer = new MethodPrinter(method, codes[index], { names, operands, config });
    paragraphs.push(printer.print(image.methodMetaTable[index].address));
  });

  const fileNames = new FileNames();
  const files = [...classes].map(([name, paragraphs]) => {
    return { path: fileNames.pathFor(name), text: `${paragraphs.join("\n\n")}\n` };
  });
  return [...files, { path: TABLES_FILE, text: printTables(image, names, operands.definitions()) }];
}

function printClassHead(described: DebugClass, operands: OperandPrinter): string {
  const { name, access, superName = OBJECT, interfaces, sourceFile = "", fields } = described;
  const canInherit = (parent: string) => isClassName(parent) && !parent.startsWith("[") && parent !== name;
  const lines = [`.class ${modifierWords(MODIFIERS.class, access)}${formatName(name)}`];
  if (superName !== OBJECT && canInherit(superName)) lines.push(`.super ${formatName(superName)}`);
  for (const parent of new Set(interfaces.filter(canInherit))) lines.push(`.implements ${formatName(parent)}`);
  lines.push(`.source ${formatString(sourceFile)}`);

  const declared = new Set<string>();
  for (const field of fields) {
    const modifiers = modifierWords(MODIFIERS.field, field.access);
    const line = `.field ${modifiers}${formatName(field.name)} ${formatDescriptor(field.descriptor)}`;
    // Class files can tell fields apart by type alone; assembly cannot.
    const canDeclare = isMemberName(field.name) && !declared.has(field.name) && field.offset === (field.offset | 0);
    declared.add(field.name);
    if (canDeclare) operands.bind(formatSymbol({ kind: "OFF", owner: name, name: field.name }), field.offset);
    lines.push(withComment(canDeclare ? line : `; ${line}`, `offset ${field.offset}`));
  }
  return lines.join("\n");
}
