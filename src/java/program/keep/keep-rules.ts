// The values of `--keep`, which are also the lines of a keep file. docs/java/reflection.md describes them.
import { inputError, type Place } from "../../../support/diagnostics.ts";
import type { Source } from "../../../support/source.ts";
import { didYouMean } from "../../../support/suggest.ts";
import { CLASS_PARTS, type ClassPart } from "../reflection/keeper.ts";

/** Classes are named with slashes. In a pattern, a final `*` stands for any ending. */
export type KeepRule = { readonly place?: Place } & (
  | { readonly kind: "class"; readonly pattern: string; readonly part?: ClassPart }
  | { readonly kind: "member"; readonly pattern: string; readonly name: string }
  /** The element may also be a primitive type, such as `int`. */
  | { readonly kind: "array"; readonly pattern: string; readonly dimensions: number }
  | { readonly kind: "proxy"; readonly interfaces: readonly string[] }
  | { readonly kind: "resource"; readonly pattern: string }
);

const PROXY = "proxy:";
const RESOURCE = "resource:";
const CLASS_RULE = /^([^#:[\]]+)(?:#(.+)|:(.*)|((?:\[\])+))?$/;
const COMMENT = /(^|\s)#.*/;

const withSlashes = (className: string): string => className.trim().replaceAll(".", "/");

export function parseKeepRule(text: string, place?: Place): KeepRule {
  if (text.startsWith(RESOURCE))
    return { kind: "resource", pattern: text.slice(RESOURCE.length).trim().replace(/^\//, ""), place };
  if (text.startsWith(PROXY)) {
    const interfaces = text.slice(PROXY.length).split(",").map(withSlashes);
    return { kind: "proxy", interfaces: interfaces.filter((name) => name !== ""), place };
  }
  const match = CLASS_RULE.exec(text);
  if (!match) {
    const forms = "CLASS, CLASS#MEMBER, CLASS:PART, CLASS[], proxy:INTERFACES or resource:PATH";
    throw inputError(place, `cannot keep '${text}': expected ${forms}`);
  }
  const [, className, member, partName, brackets] = match;
  const pattern = withSlashes(className);
  if (member !== undefined) return { kind: "member", pattern, name: member, place };
  if (brackets !== undefined) return { kind: "array", pattern, dimensions: brackets.length / 2, place };
  const part = CLASS_PARTS.find((known) => known === partName?.trim());
  if (partName !== undefined && part === undefined) {
    const hint = didYouMean(partName, CLASS_PARTS) || `; the parts are ${CLASS_PARTS.join(", ")}`;
    throw inputError(place, `cannot keep '${text}': a class has no part '${partName}'${hint}`);
  }
  return { kind: "class", pattern, part, place };
}

/** A line holds one rule. A `#` starts a comment, unless it stands within a word. */
export function parseKeepFile(source: Source): KeepRule[] {
  return [...source.text.matchAll(/^.+$/gm)].flatMap(({ 0: line, index }) => {
    const text = line.replace(COMMENT, "").trim();
    const start = index + line.indexOf(text);
    return text === "" ? [] : parseKeepRule(text, { source, start, end: start + text.length });
  });
}

export const matchesPattern = (pattern: string, name: string): boolean =>
  pattern.endsWith("*") ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
