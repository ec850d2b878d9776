// The methods of an image one by one, and how a user names them.
import { displayClass, displayMember } from "../../java/classfile/descriptor.ts";
import type { DebugClass, DebugData } from "../../java/debug/debug-data.ts";
import { formatName } from "../asm/format-symbol.ts";
import type { MethodCode } from "../isa/method-code.ts";
import type { DojaConfig } from "../isa/operation.ts";
import type { Image } from "../nax/image.ts";
import { type NamedMethod, nameImage } from "./image-names.ts";
import { MethodPrinter } from "./method-printer.ts";
import { OperandPrinter } from "./operands.ts";
import { recoverMethods } from "./recover-methods.ts";

export interface ListedMethod {
  readonly method: NamedMethod;
  /** Such as `a.B.m(int, long)`. */
  readonly title: string;
  readonly sourceFile: string | undefined;
  readonly address: number;
  readonly code: MethodCode;
  readonly printer: MethodPrinter;
  /** Of the image, by class index. */
  readonly classes: readonly DebugClass[];
}

export function listMethods(image: Image, debug: DebugData | undefined, config: DojaConfig): ListedMethod[] {
  const names = nameImage(image, debug);
  const { classes, methods } = names;
  const context = { names, operands: new OperandPrinter(image, names), config };
  const files = new Map(classes.map(({ name, sourceFile }) => [name, sourceFile]));
  return recoverMethods(image, methods, config).map((code, index) => {
    const method = methods[index];
    return {
      method,
      title: displayMember({ ...method, owner: method.className }),
      sourceFile: files.get(method.className),
      address: image.methodMetaTable[index].address,
      code,
      printer: new MethodPrinter(method, code, context),
      classes,
    };
  });
}

/** Without the tables, this does not assemble. */
export function printMethods(methods: readonly ListedMethod[]): string {
  const paragraphs = methods.map(({ method: { className }, printer, address }, index) => {
    const head = className === methods[index - 1]?.method.className ? "" : `.class ${formatName(className)}\n\n`;
    return `${head}${printer.print(address)}\n`;
  });
  return paragraphs.join("\n");
}

/** `a.B.m(I)V`, which no other method has. */
export const fullName = ({ method }: ListedMethod): string =>
  `${displayClass(method.className)}.${method.name}${method.descriptor}`;

/** `m`, `B.m` and `a.B.m`. */
export function shortNames({ method }: ListedMethod): string[] {
  const parts = [...method.className.split("/"), method.name];
  return parts.map((_, index) => parts.slice(-1 - index).join("."));
}

/** A name may have a descriptor or parameter types after it, or a `*`. One that is spelled out in full wins. */
export function methodsNamed(methods: readonly ListedMethod[], name: string): ListedMethod[] {
  const plain = (text: string) => text.replaceAll("/", ".").replaceAll(", ", ",");
  const wanted = plain(name);
  const fits = (spelling: string) =>
    wanted.endsWith("*") ? spelling.startsWith(wanted.slice(0, -1)) : spelling === wanted;
  const exact = methods.filter((listed) => plain(fullName(listed)) === wanted);
  if (exact.length > 0) return exact;
  return methods.filter((listed) => {
    const endings = ["", listed.method.descriptor, listed.title.slice(listed.title.lastIndexOf("("))].map(plain);
    return shortNames(listed).some((start) => endings.some((ending) => fits(start + ending)));
  });
}
