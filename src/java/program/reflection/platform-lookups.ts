// Keeps what the JDK's own code loads by name.
//
// The XML code names its classes, bundles and files by constants, often far from the lookup, so each such constant in
// code that can run is taken as a use. A table has the names that are computed.
import type { Code } from "../../classfile/bytecode.ts";
import type { ClassDef, MethodDef } from "../../classfile/model.ts";
import type { Program } from "../closed-program.ts";
import { isConstructor, isPlainConstructor, isPublic, type Keeper } from "./keeper.ts";
import type { Lookups } from "./lookups.ts";
import { NAMED_BY_PLATFORM, type NamedByPlatform } from "./platform-table.ts";

const XML_FACTORY = /^(javax\/xml\/.*Factory|org\/xml\/sax\/helpers\/XMLReaderFactory|org\/w3c\/dom\/bootstrap\/\w+)$/;
const XML_IMPLEMENTATION = /^(com\/sun\/(org\/apache|xml\/internal)|jdk\/xml\/internal)\//;
const XML_NAME = /^\/?com[./]sun[./](org[./]apache|xml[./]internal)[./]/;
const PROPERTIES = ".properties";

export class PlatformLookups {
  /** The XML factories that are called in earnest. Each brings megabytes, and libraries often name them as an option. */
  private readonly wantedFactories = new Set<string>();
  private readonly namesInFactories = new Map<MethodDef, ReadonlySet<string>>();

  /** `isGuessed` tells whether a library's method is in the program only on a guess about reflection. */
  constructor(
    private readonly program: Program,
    private readonly keeper: Keeper,
    private readonly isGuessed: (method: MethodDef) => boolean,
  ) {}

  scan(method: MethodDef, code: Code, found: Lookups): void {
    const { owner } = method;
    for (const bytecode of code.instructions) {
      if (bytecode.op !== "invoke" || bytecode.kind !== "static") continue;
      const callee = bytecode.method.owner;
      if (callee !== owner.name && XML_FACTORY.test(callee) && !this.isGuessed(method))
        this.wantedFactories.add(callee);
    }
    if (this.program.loader.isApplication(owner)) return;
    if (XML_FACTORY.test(owner.name)) this.namesInFactories.set(method, found.strings);
    else if (XML_IMPLEMENTATION.test(owner.name)) this.addXmlNames(found.strings);
    const entry = NAMED_BY_PLATFORM.get(`${owner.name}.${method.name}`);
    if (entry) this.addEntry(entry, found);
  }

  update(): void {
    for (const [{ owner }, names] of this.namesInFactories) {
      if (this.wantedFactories.has(owner.name)) this.addXmlNames(names);
    }
  }

  private addXmlNames(strings: ReadonlySet<string>): void {
    for (const text of strings) {
      if (!XML_NAME.test(text)) continue;
      if (text.endsWith(PROPERTIES)) this.program.reflected.resourceNames.add(text.replace(/^\//, ""));
      else this.addClassOrBundle(text);
    }
  }

  /** A bundle is a class or a file, and its English form may be another. */
  private addClassOrBundle(name: string): void {
    for (const variant of [name, `${name}_en`]) {
      const type = this.keeper.tryName(variant);
      if (type) this.keeper.addMethods(type, isPlainConstructor);
      else this.program.reflected.resourceNames.add(variant.replaceAll(".", "/") + PROPERTIES);
    }
  }

  private addEntry(entry: NamedByPlatform, { classNames }: Lookups): void {
    const { keeper, program } = this;
    const { classes = [], extensible = [], bundles = [], resources = [], service } = entry;
    const named = classes.flatMap((name) => keeper.classNamedBy(name) ?? []);
    const constants = entry.createsConstants ? keeper.loadAll(classNames) : [];
    for (const type of [...named, ...constants, ...this.inputsExtending(extensible)]) {
      keeper.addNamed(type);
      // The factory of a provider may also pass it a seed.
      keeper.addMethods(type, service ? (method) => isConstructor(method) && isPublic(method) : isPlainConstructor);
    }
    if (service) program.reflected.services.set(service, new Set(named.map(({ name }) => name.replaceAll("/", "."))));
    for (const bundle of bundles) this.addClassOrBundle(bundle);
    for (const resource of resources) program.reflected.resourceNames.add(resource);
  }

  private inputsExtending(names: readonly string[]): ClassDef[] {
    const { keeper, program } = this;
    const bases = names.flatMap((name) => keeper.classNamedBy(name) ?? []);
    if (bases.length === 0) return [];
    const inputs = keeper.loadAll(program.loader.sources.inputs.flatMap((input) => input.names()));
    return inputs.filter((type) => [...program.hierarchy.supertypes(type)].some((base) => bases.includes(base)));
  }
}
