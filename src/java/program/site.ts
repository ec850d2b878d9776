import type { Place } from "../../support/diagnostics.ts";
import type { MethodDef } from "../classfile/model.ts";

/** Where a reference stands: in a line of a Java method, or at a `place` in assembly source. */
export interface Site {
  readonly method: MethodDef;
  readonly line?: number;
  readonly place?: Place;
}
