// Reports references that cannot be resolved, as errors or as warnings, with the chain of calls that leads to each.
import { type Diagnostic, Diagnostics, type Note } from "../../../support/diagnostics.ts";
import { getOrCreate } from "../../../support/maps.ts";
import { displayMember } from "../../classfile/descriptor.ts";
import type { MethodDef } from "../../classfile/model.ts";
import { type ClassLoader, isPlatformName } from "../classes/class-loader.ts";
import { type LinkageError, MissingClassError } from "../classes/hierarchy.ts";
import { LINKED, RUNTIME_PACKAGE } from "../classes/runtime.ts";
import type { Program } from "../closed-program.ts";
import type { Site } from "../site.ts";
import { findLikelyFailures } from "./likely-failures.ts";

const MAX_CHAIN = 12;

/** One reference to something that is missing. */
interface Need {
  readonly error: LinkageError;
  readonly site: Site | undefined;
  readonly place: Diagnostic["place"];
  readonly bodiless: MethodDef | undefined;
}

export class LinkProblems {
  readonly diagnostics = new Diagnostics();
  /** For each method, the site through which it was first reached. */
  readonly firstCallers = new Map<MethodDef, Site | undefined>();
  private readonly errors = new Set<string>();
  private readonly tolerated = new Map<string, Need[]>();

  constructor(
    private readonly loader: ClassLoader,
    private readonly isStrict: boolean,
  ) {}

  /** Library code often names things that it needs only on paths which a given program never takes. */
  isTolerable(site: Site | undefined): boolean {
    if (site === undefined || site.place !== undefined) return false;
    return this.loader.provenanceOf(site.method.owner) !== "input" || this.isOnlyReflected(site.method);
  }

  /** A method that only reflection reaches is in the image on a guess, so it too may never run. */
  private isOnlyReflected(method: MethodDef): boolean {
    for (let at: MethodDef | undefined = method; at; at = this.firstCallers.get(at)?.method) {
      if (at.owner.name === LINKED && /^(invoke|newSerializable)/.test(at.name)) return true;
    }
    return false;
  }

  /** True if reflection leads to a method of a library with no code of the inputs in between. */
  isGuessedLibraryCode(method: MethodDef): boolean {
    if (this.loader.provenanceOf(method.owner) !== "classPath") return false;
    for (let at: MethodDef | undefined = method; at; at = this.firstCallers.get(at)?.method) {
      if (this.loader.provenanceOf(at.owner) === "input") return false;
      if (at.owner.name === LINKED) return at.name !== "main";
    }
    return false;
  }

  /** Each missing thing is reported once. `bodiless` is the method, if what is missing is its body. */
  report(
    error: LinkageError,
    site: Site | undefined,
    isTolerable = this.isTolerable(site),
    bodiless?: MethodDef,
  ): void {
    const subject = error instanceof MissingClassError ? error.className : error.message;
    const place = site?.place ?? site?.method.owner.origin ?? error.origin;
    if (isTolerable && !this.isStrict) {
      getOrCreate(this.tolerated, subject, () => []).push({ error, site, place, bodiless });
    } else if (!this.errors.has(subject)) {
      this.errors.add(subject);
      this.diagnostics.error(place, error.message + this.adviceFor(error), this.callChain(site));
    }
  }

  /** What will probably fail comes with its calls. The rest is counted, or listed if `listsAll` is set. */
  warnings(program: Program, listsAll: boolean): Diagnostic[] {
    if (this.tolerated.size === 0) return [];
    const inputs = [...program.code.keys()].filter((method) => !this.isTolerable({ method }));
    const { lines, methods } = findLikelyFailures(program, inputs);
    const isLikely = ({ site, bodiless }: Need) =>
      bodiless ? methods.has(bodiless) : site !== undefined && lines.get(site.method)?.has(site.line ?? 0);
    const likely: Diagnostic[] = [];
    const others: Diagnostic[] = [];
    for (const needs of this.tolerated.values()) {
      const need = needs.find(isLikely);
      const { error, site, place } = need ?? needs[0];
      if (need) {
        const message = `the program will probably fail: ${error.message}${this.adviceFor(error)}`;
        likely.push({ severity: "warning", place, message, notes: this.callChain(site) });
      } else {
        const user = site ? displayMember(site.method) : "it";
        const message = `${error.message}, which ${user} needs; that throws if it is reached`;
        others.push({ severity: "warning", place, message });
      }
    }
    if (listsAll || others.length === 0) return [...likely, ...others];
    const things = others.length === 1 ? "1 missing thing" : `${others.length} missing things`;
    const message = `library code names ${things} on paths that may never run; --list-missing shows which`;
    return [...likely, { severity: "warning", message }];
  }

  callChain(start: Site | undefined, limit = MAX_CHAIN): Note[] {
    const chain: string[] = [];
    for (let site = start; site; site = this.firstCallers.get(site.method)) {
      const { owner, generated } = site.method;
      if (generated || (site !== start && owner.name.startsWith(RUNTIME_PACKAGE))) continue;
      const source = site.line && owner.sourceFile ? ` (${owner.sourceFile}:${site.line})` : "";
      chain.push(`${chain.length === 0 ? "in" : "called from"} ${displayMember(site.method)}${source}`);
    }
    const skipped = chain.length - limit;
    if (skipped > 1) chain.splice(limit / 2, skipped, `through ${skipped} more calls`);
    return chain.map((message) => ({ message }));
  }

  private adviceFor(error: LinkageError): string {
    if (!(error instanceof MissingClassError)) return "";
    if (!isPlatformName(error.className)) return "; add its jar or folder to --classpath";
    const jdk = this.loader.sources.jdk();
    return jdk
      ? `; it is not in ${jdk.path}`
      : "; it is part of the JDK, and none was found: give --jdk, or set JAVA_HOME";
  }
}
