import type { ClassDef } from "../classfile/model.ts";
import type { ClassSource } from "./class-source.ts";

/** A source over classes that are already read. Of two with one name, the first counts. */
export function classesSource(path: string, classes: readonly ClassDef[]): ClassSource {
  const byName = new Map(classes.toReversed().map((classDef) => [classDef.name, classDef]));
  return { path, names: () => [...byName.keys()].sort(), load: (name) => byName.get(name) };
}
