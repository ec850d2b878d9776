// What the translation of an operation is given.
import type { Datum } from "../graph/nodes.ts";
import type { Path } from "../graph/path.ts";
import type { Scope } from "../graph/scope.ts";

export interface Site {
  readonly path: Path;
  readonly scope: Scope;
  /** Makes sure that the stack has room up to this offset. */
  reserve(top: number): void;
  /** A translation may set this, to add code once the path has passed its instruction. */
  afterwards?: () => void;
}

/**
 * Adds an operation to the path, given its operands by port. The immediate stands in for a port 1 that is not used.
 * Gives the result, true if there is none, or false to leave the instruction to the interpreter.
 */
export type Translation = (site: Site, inputs: readonly Datum[]) => Datum | boolean;
export type Translations = Readonly<Record<string, Translation>>;

/** One that does not depend on the stack. */
export type PathTranslation = (site: Pick<Site, "path">, inputs: readonly Datum[]) => Datum | boolean;
export type PathTranslations = Readonly<Record<string, PathTranslation>>;
