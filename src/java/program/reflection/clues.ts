// Gathers what the application's code says about the classes and members that reflection may want.
import type { Bytecode, Code, MemberRef } from "../../classfile/bytecode.ts";
import { Access, has, type MethodDef } from "../../classfile/model.ts";
import { heavyPartOf, libraryOf } from "./libraries.ts";
import { classOf, type Lookup, type Lookups, lookupBy, SCANS, stringOf } from "./lookups.ts";

const WORD = /[\p{L}_$][\p{L}\p{N}_$]*/gu;
const CLASS_IN_TEXT = /\b(?:[a-z]\w*\.)+[A-Z][\w$]*/g;
const COMPARISON = /^java\/(lang\/String\.(equals|startsWith|endsWith|contains)|util\/(Hash)?Set\.(add|contains))$/;

/** What one method of the application holds. */
export interface MethodClues extends Lookups {
  readonly method: MethodDef;
  /** The methods of other classes that it calls, and the fields that it reads. */
  readonly references: readonly MemberRef[];
  /** The classes that it creates or casts to. */
  readonly handled: readonly string[];
  /** Its class constants, but for those that it only compares, passes on or puts in an array. */
  readonly receivers: readonly string[];
  /** Its strings that are only compared, or put in a set for that, as are the names in a list of forbidden classes. */
  readonly compared: ReadonlySet<string>;
  /** True if it calls `this.getClass()`. */
  readonly usesOwnClass: boolean;
}

export const keyOf = ({ name, descriptor }: Omit<MemberRef, "owner">): string => name + descriptor;

export class Clues {
  /** A method's entry is replaced when more of its code is found to run. */
  readonly methods = new Map<MethodDef, MethodClues>();
  /** The lookups that are made anywhere. Their arguments may be constants of any other method. */
  readonly lookups = new Set<Lookup>();
  /** The libraries that scan classes which they are given, and the keys of the methods that do so. */
  readonly scanningLibraries = new Set<string>();
  readonly scanners = new Set<string>();
  hasLookups = false;

  add(method: MethodDef, code: Code, found: Lookups): void {
    this.methods.set(method, { ...found, method, ...readClues(method, code) });
    this.hasLookups ||= found.lookups.size > 0;
    for (const lookup of found.openLookups) this.lookups.add(lookup);
    if (!found.openLookups.has("fields") && !found.openLookups.has("methods")) return;
    this.scanningLibraries.add(libraryOf(method.owner.name));
    this.scanners.add(keyOf(method));
  }

  get hasScans(): boolean {
    return SCANS.some((lookup) => this.lookups.has(lookup));
  }

  /** True if the method hands its work to a library, other than its own, that scans classes. */
  callsScanningLibrary({ method, references }: MethodClues): boolean {
    const own = libraryOf(method.owner.name);
    return references.some(({ owner }) => libraryOf(owner) !== own && this.scanningLibraries.has(libraryOf(owner)));
  }
}

/** The identifiers in a text, which may be a script or a template that names members. */
export const wordsIn = (text: string): string[] => text.match(WORD) ?? [];

export const classNamesIn = (text: string): string[] => text.match(CLASS_IN_TEXT) ?? [];

export const heavyPartsIn = ({ references }: MethodClues): string[] =>
  references.flatMap(({ owner }) => heavyPartOf(owner) ?? []);

function readClues(method: MethodDef, { instructions }: Code) {
  const references: MemberRef[] = [];
  const handled: string[] = [];
  const receivers: string[] = [];
  const compared = new Set<string>();
  let usesOwnClass = false;
  instructions.forEach((bytecode, index) => {
    const next = instructions.at(index + 1);
    if (bytecode.op === "invoke") references.push(bytecode.method);
    if (bytecode.op === "getfield" || bytecode.op === "getstatic") references.push(bytecode.field);
    if (bytecode.op === "new" || bytecode.op === "checkcast") handled.push(bytecode.className);
    const [className, text] = [classOf(bytecode), stringOf(bytecode)];
    if (className !== undefined && mayBeReceiver(next)) receivers.push(className);
    if (text !== undefined && isComparison(next?.op === "load" ? instructions.at(index + 2) : next)) compared.add(text);
    const loadsThis = bytecode.op === "load" && bytecode.local === 0 && !has(method, Access.static);
    usesOwnClass ||= loadsThis && next?.op === "invoke" && next.method.name === "getClass";
  });
  return { references, handled, receivers, compared, usesOwnClass };
}

/** Judges a class constant by the instruction after it. */
function mayBeReceiver(next: Bytecode | undefined): boolean {
  if (next?.op === "invoke") return lookupBy(next.method) !== undefined;
  return next?.op !== "arraystore" && next?.op !== "if";
}

const isComparison = (bytecode: Bytecode | undefined): boolean =>
  bytecode?.op === "invoke" && COMPARISON.test(`${bytecode.method.owner}.${bytecode.method.name}`);
