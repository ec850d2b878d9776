// Rewrites a class into the subset of bytecode that every target handles.
import type { Code } from "../classfile/bytecode.ts";
import { displayMember } from "../classfile/descriptor.ts";
import type { ClassDef, MethodDef } from "../classfile/model.ts";
import { useLightOverloads } from "./constant-arguments.ts";
import { type RewriteOptions, type SiteKind, SiteRewriter } from "./dynamic-sites.ts";
import { lambdas } from "./lambdas.ts";
import { handleCalls, handleConstants, lookups, typeConstants } from "./method-handles.ts";
import { patternSwitches } from "./pattern-switches.ts";
import { recordMethods } from "./record-methods.ts";
import { stringConcat } from "./string-concat.ts";
import { inlineSubroutines } from "./subroutines.ts";
import { wrapSynchronized } from "./synchronized.ts";
import { varHandles } from "./var-handles.ts";

const SITE_KINDS: readonly SiteKind[] = [
  stringConcat,
  lambdas,
  recordMethods,
  patternSwitches,
  varHandles,
  lookups,
  handleCalls,
  handleConstants,
  typeConstants,
];

/**
 * Gives a class whose code has no subroutines, no implicit locking and none of the dynamic call sites that javac emits.
 * No code is decoded until it is asked for, and loading a method's code may append generated methods to `methods`.
 */
export function prepareClass(original: ClassDef, options: RewriteOptions): ClassDef {
  const owner: ClassDef = { ...original, fields: [], methods: [] };
  const sites = new SiteRewriter(SITE_KINDS, original, owner, options);

  function prepare(method: MethodDef, loaded: Code): Code {
    const linked = sites.rewrite(method, loaded); // First, as it goes by the original instruction indices.
    const flat = inlineSubroutines(useLightOverloads(linked), () => `${original.origin}: ${displayMember(method)}`);
    return wrapSynchronized(method, flat);
  }

  for (const field of original.fields) owner.fields.push({ ...field, owner });
  for (const method of original.methods) {
    const { loadCode } = method;
    owner.methods.push({ ...method, owner, loadCode: loadCode && (() => prepare(method, loadCode())) });
  }
  return owner;
}
