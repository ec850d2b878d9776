// What class files allow in names, and the modifiers that assembly can spell.
import { isFieldDescriptor } from "../../java/classfile/descriptor.ts";
import { Access } from "../../java/classfile/model.ts";

/** Stands for the signature of a method in an image without debug data. */
export const UNKNOWN_SIGNATURE = "(?)";

export const isMemberName = (name: string): boolean => /^[^./;[]+$/.test(name);

export function isClassName(name: string): boolean {
  return name.startsWith("[") ? isFieldDescriptor(name) : name.split("/").every(isMemberName);
}

/** Above the 16 bits of a class file's flags. */
export const HIDDEN_FLAG = 0x10000;

function flagsNamed(...names: (keyof typeof Access)[]): Map<string, number> {
  return new Map(names.map((name) => [name, Access[name]]));
}

export const MODIFIERS = {
  class: flagsNamed("public", "final", "abstract", "interface"),
  field: flagsNamed("public", "private", "protected", "static", "final", "volatile", "transient"),
  method: flagsNamed("public", "private", "protected", "static", "final", "abstract").set("hidden", HIDDEN_FLAG),
} as const;
