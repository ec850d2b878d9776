// What each package takes of an AXT image.
import { type BytecodeProgram, type MethodEntry, methodBodies } from "../../bytecode/model/bytecode-program.ts";
import { instructionsOf } from "../../bytecode/model/instructions.ts";
import { BadInstruction } from "../../bytecode/model/operands.ts";
import type { DebugData } from "../../java/debug-info/debug-data.ts";
import { type PackageSize, packageSizes } from "../../java/debug-info/package-sizes.ts";
import { CLASS_LAYOUT, HANDLE_LAYOUT, HANDLER_LAYOUT, METHOD_LAYOUT } from "./format.ts";

const bytesOf = (layout: Readonly<Record<string, number>>) => Object.values(layout).reduce((sum, size) => sum + size);

export function axtPackageSizes(program: BytecodeProgram, debug: DebugData, fileBytes: number): PackageSize[] {
  const entryCounts = new Map<number, number>();
  for (const { codeOffset, codeLength } of program.methods) {
    if (codeLength > 0) entryCounts.set(codeOffset, (entryCounts.get(codeOffset) ?? 0) + 1);
  }
  const methods = methodBodies(program).map((index) => {
    const method = program.methods[index];
    const entries = entryCounts.get(method.codeOffset) ?? 0;
    const tables = entries * bytesOf(METHOD_LAYOUT) + method.handlerCount * bytesOf(HANDLER_LAYOUT);
    return { code: method.codeLength, tables, constants: constantsOf(program, method) };
  });
  const entryBytes = { class: bytesOf(CLASS_LAYOUT), handle: bytesOf(HANDLE_LAYOUT) };
  const { objects, references } = program;
  return packageSizes({ fileBytes, entryBytes, methods, objects, references: references.classes }, debug);
}

function constantsOf({ code }: BytecodeProgram, method: MethodEntry): number[] {
  const handles: number[] = [];
  try {
    for (const [, { opcode, operands }] of instructionsOf(code, method)) {
      if (opcode.family === "ldc_string") handles.push(operands[0]);
    }
  } catch (error) {
    if (!(error instanceof BadInstruction)) throw error; // Damaged code is for `verify` to report.
  }
  return handles;
}
