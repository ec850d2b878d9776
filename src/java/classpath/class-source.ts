import type { ClassDef } from "../classfile/model.ts";

/** A jar, a folder, or a set of single classes. */
export interface ClassSource {
  /** For messages. */
  readonly path: string;
  /** Every class it holds, sorted. */
  names(): readonly string[];
  /** Reads a class, anew at each call. A damaged or misplaced file is an `InputError`. */
  load(name: string): ClassDef | undefined;
  /** The Main-Class of a jar's manifest. */
  readonly mainClass?: string;
}
