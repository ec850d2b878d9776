// Reads the files in which a jar tells GraalVM's Native Image what it looks up. "Reachability Metadata", in GraalVM's
// manual, describes both forms: the single reachability-metadata.json, and the older file for each kind of lookup.
import { inputError } from "../../../support/diagnostics.ts";
import { checkJson, flag, list, optional, record, type Schema, text } from "../../../support/json-schema.ts";
import type { Source } from "../../../support/source.ts";

const GRAAL_FOLDER = "META-INF/native-image/";

/** A class by its name, or a proxy class by its interfaces. One with neither is a lambda, which needs nothing. */
export interface TypeName {
  readonly name?: string;
  readonly proxy?: readonly string[];
}

export interface Conditional {
  /** The entry holds only if this class is in the program. */
  readonly condition?: { readonly typeReached?: TypeName; readonly typeReachable?: TypeName };
}

export interface MemberName {
  readonly name: string;
  /** If absent, any will do. */
  readonly parameterTypes?: readonly string[];
}

const FLAGS = [
  ...(["allDeclaredFields", "allDeclaredMethods", "allDeclaredConstructors"] as const),
  ...(["allPublicFields", "allPublicMethods", "allPublicConstructors"] as const),
  ...(["queryAllDeclaredMethods", "queryAllDeclaredConstructors"] as const),
  ...(["queryAllPublicMethods", "queryAllPublicConstructors"] as const),
  ...(["allRecordComponents", "unsafeAllocated", "serializable"] as const),
];

export interface TypeEntry extends Conditional, Partial<Record<(typeof FLAGS)[number], boolean>> {
  readonly name?: TypeName;
  /** The newer key. With it, all members can be listed. */
  readonly type?: TypeName;
  readonly fields?: readonly MemberName[];
  readonly methods?: readonly MemberName[];
  readonly queriedMethods?: readonly MemberName[];
}

export interface ResourceEntry extends Conditional {
  /** A regular expression of Java's. */
  readonly pattern?: string;
  readonly glob?: string;
  readonly bundle?: string;
}

export interface Metadata {
  readonly types?: readonly TypeEntry[];
  readonly resources?: readonly ResourceEntry[];
  readonly excludes?: readonly ResourceEntry[];
}

const mapped =
  <Given, Result>(schema: Schema<Given>, map: (given: Given) => Result): Schema<Result> =>
  (value) =>
    map(schema(value));

/** Several keys took a plain list at first, and an object later. */
const listOrObject =
  <Value>(ofList: Schema<Value>, ofObject: Schema<Value>): Schema<Value> =>
  (value) =>
    Array.isArray(value) ? ofList(value) : ofObject(value);

const typeName: Schema<TypeName> = (value) =>
  typeof value === "object" ? record<TypeName>({ proxy: optional(list(text)) })(value) : { name: text(value) };

const condition = optional(record({ typeReached: optional(typeName), typeReachable: optional(typeName) }));
const members = optional(list(record<MemberName>({ name: text, parameterTypes: optional(list(text)) })));

const typeEntry = record<TypeEntry>({
  ...Object.fromEntries(FLAGS.map((name) => [name, optional(flag)])),
  condition,
  name: optional(typeName),
  type: optional(typeName),
  fields: members,
  methods: members,
  queriedMethods: members,
});

const serialEntry = mapped(typeEntry, (entry): TypeEntry => ({ ...entry, serializable: true }));

const proxyEntry = listOrObject<TypeEntry>(
  mapped(list(text), (proxy) => ({ name: { proxy } })),
  mapped(record({ condition, interfaces: list(text) }), (entry) => ({ ...entry, name: { proxy: entry.interfaces } })),
);

const resourceEntries = list(
  record<ResourceEntry>({ condition, pattern: optional(text), glob: optional(text), bundle: optional(text) }),
);

const bundleEntries = list(mapped(record({ condition, name: text }), (entry) => ({ ...entry, bundle: entry.name })));

const resourceSection = listOrObject<Metadata>(
  mapped(resourceEntries, (resources) => ({ resources })),
  mapped(
    record({ includes: optional(resourceEntries), excludes: optional(resourceEntries) }),
    ({ includes, excludes }) => ({ resources: includes, excludes }),
  ),
);

/** resource-config.json has some of the keys of reachability-metadata.json, and `globs`. */
const sections: Schema<Metadata> = mapped(
  record({
    reflection: optional(list(typeEntry)),
    serialization: optional(list(serialEntry)),
    resources: optional(resourceSection),
    globs: optional(resourceEntries),
    bundles: optional(bundleEntries),
  }),
  ({
    reflection = [],
    serialization = [],
    resources: { resources = [], excludes } = {},
    globs = [],
    bundles = [],
  }) => ({
    types: [...reflection, ...serialization],
    resources: [...resources, ...globs, ...bundles],
    excludes,
  }),
);

const typesOf = (entry: Schema<TypeEntry>): Schema<Metadata> => mapped(list(entry), (types) => ({ types }));

const serializationConfig = listOrObject<Metadata>(
  typesOf(serialEntry),
  mapped(
    record({ types: optional(list(serialEntry)), proxies: optional(list(proxyEntry)) }),
    ({ types = [], proxies = [] }) => ({ types: [...types, ...proxies] }),
  ),
);

const SCHEMAS: ReadonlyMap<string, Schema<Metadata>> = new Map([
  ["reachability-metadata.json", sections],
  ["reflect-config.json", typesOf(typeEntry)],
  ["reflection-config.json", typesOf(typeEntry)],
  ["resource-config.json", sections],
  ["proxy-config.json", typesOf(proxyEntry)],
  ["serialization-config.json", serializationConfig],
]);

const schemaFor = (path: string) => SCHEMAS.get(path.slice(path.lastIndexOf("/") + 1));

export const isGraalFile = (path: string): boolean => path.startsWith(GRAAL_FOLDER) && schemaFor(path) !== undefined;

export function readGraalFile(source: Source): Metadata {
  const schema = schemaFor(source.path);
  if (!schema || source.text.trim() === "") return {};
  return checkJson(schema, parseJson(source), (cause) => inputError(source.path, cause));
}

function parseJson(source: Source): unknown {
  try {
    return JSON.parse(source.text);
  } catch (error) {
    // Each version of Node words this error differently, and only some of its messages have a position.
    const position = /position (\d+)/.exec(String(error))?.[1];
    const start = Number(position);
    throw inputError(position ? { source, start, end: start + 1 } : source.path, "this is not valid JSON");
  }
}
