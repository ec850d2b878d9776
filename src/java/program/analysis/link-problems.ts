// Reports references that cannot be resolved, as errors or as warnings, with the chain of calls that leads to each.
import { type Diagnostic, Diagnostics, type Note } from "../../../support/diagnostics.ts";
import { displayMember } from "../../classfile/descriptor.ts";
import type { MethodDef } from "../../classfile/model.ts";
import { type ClassLoader, isPlatformName } from "../classes/class-loader.ts";
import { type LinkageError, MissingClassError } from "../classes/hierarchy.ts";
import { LINKED, RUNTIME_PACKAGE } from "../classes/runtime.ts";
import type { Site } from "../site.ts";

const MAX_CHAIN = 12;
const MAX_WARNINGS = 10;

export class LinkProblems {
  readonly diagnostics = new Diagnostics();
  /** For each method, the site through which it was first reached. */
  readonly firstCallers = new Map<MethodDef, Site | undefined>();
  private readonly errors = new Set<string>();
  private readonly tolerated = new Map<string, Diagnostic>();

  constructor(
    private readonly loader: ClassLoader,
    private readonly isStrict: boolean,
  ) {}

  /** ClassLoader code often names things that it needs only on paths which a given program never takes. */
  isTolerable(site: Site | undefined): boolean {
    if (site === undefined || site.place !== undefined) return false;
    return this.loader.provenanceOf(site.method.owner) !== "input" || this.isOnlyReflected(site.method);
  }

  /** A method that only reflection reaches is in the image on a guess, so it too may never run. */
  private isOnlyReflected(method: MethodDef): boolean {
    for (let at: MethodDef | undefined = method; at; at = this.firstCallers.get(at)?.method) {
      if (at.owner.name === LINKED && at.name.startsWith("invoke")) return true;
    }
    return false;
  }

  /** Each missing thing is reported once. */
  report(error: LinkageError, site: Site | undefined, isTolerable = this.isTolerable(site)): void {
    const subject = error instanceof MissingClassError ? error.className : error.message;
    const place = site?.place ?? site?.method.owner.origin ?? error.origin;
    if (isTolerable && !this.isStrict) {
      const message = `${error.message}, which ${site ? displayMember(site.method) : "it"} needs; that throws if it is reached`;
      if (!this.tolerated.has(subject)) this.tolerated.set(subject, { severity: "warning", place, message });
    } else if (!this.errors.has(subject)) {
      this.errors.add(subject);
      this.diagnostics.error(place, error.message + this.adviceFor(error), this.callChain(site));
    }
  }

  warnings(): Diagnostic[] {
    const all = [...this.tolerated.values()];
    if (all.length <= MAX_WARNINGS) return all;
    const message = `${all.length - MAX_WARNINGS} more things that only library code needs are missing; --strict shows the calls to each`;
    return [...all.slice(0, MAX_WARNINGS), { severity: "warning", message }];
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
