// How the names of classes relate to their paths in a folder or jar.
import { InputError, inputError } from "../../support/diagnostics.ts";
import { displayClass } from "../classfile/descriptor.ts";
import type { ClassDef } from "../classfile/model.ts";
import type { ClassSource } from "./class-source.ts";

export const CLASS_SUFFIX = ".class";

/** Hidden names cover `..`, and the `._` companions that macOS leaves in archives. */
export const isHidden = (fileName: string): boolean => fileName.startsWith(".");

/** The class that a relative path with slashes should hold, or undefined if no class is ever loaded from it. */
export function classNameOfPath(path: string): string | undefined {
  if (!path.endsWith(CLASS_SUFFIX) || path.startsWith("META-INF/") || /[\\\0]/.test(path)) return undefined;
  const parts = path.split("/");
  if (parts.some((part) => part === "" || isHidden(part)) || parts.at(-1) === "module-info.class") return undefined;
  return path.slice(0, -CLASS_SUFFIX.length);
}

export const isResourcePath = (path: string): boolean =>
  !path.endsWith(CLASS_SUFFIX) && !path.split("/").some((part) => part === "" || isHidden(part));

/** The error for a class file whose path does not spell its name. */
export class MisplacedClass extends InputError {
  constructor(
    readonly classDef: ClassDef,
    advice: string,
  ) {
    const message = `wrong package folder: this is class ${displayClass(classDef.name)}; ${advice}`;
    super(inputError(classDef.origin, message).diagnostics);
  }
}

/** Reads a source's classes. The misplaced ones, which the JVM would never load, are added to `strays` instead. */
export function* placedClasses(source: ClassSource, strays: MisplacedClass[] = []): Generator<ClassDef, undefined> {
  for (const name of source.names()) {
    try {
      const classDef = source.load(name);
      if (classDef) yield classDef;
    } catch (error) {
      if (!(error instanceof MisplacedClass)) throw error;
      strays.push(error);
    }
  }
}
