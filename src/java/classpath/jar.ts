import { inputError } from "../../support/diagnostics.ts";
import type { ClassDef } from "../classfile/model.ts";
import { describeForeignFile, readClass } from "../classfile/read-class.ts";
import type { ClassSource } from "./class-source.ts";
import { CLASS_SUFFIX, classNameOfPath, isResourcePath, MisplacedClass } from "./placement.ts";
import { type ZipEntry, ZipFile } from "./zip.ts";
import { findZipEnd, startsLikeZip } from "./zip-end.ts";

const MANIFEST = "META-INF/MANIFEST.MF";

/** True of a truncated jar too, and of one behind a launcher script. */
export const looksLikeJar = (bytes: Uint8Array): boolean => startsLikeZip(bytes) || findZipEnd(bytes) >= 0;

const JMOD_MAGIC = "JM";
const JMOD_ROOT = "classes/";
/** Where Spring Boot and web archives keep classes for a class loader of their own. */
const NESTED = /^(BOOT|WEB)-INF\//;
const VERSIONED = /^META-INF\/versions\/(\d{1,4})\/(.+)$/;

/**
 * Opens a jar or a jmod. Only the directory and the manifest are read at once.
 * `release` gives the Java release whose classes to take from a multi-release jar.
 */
export function openJar(path: string, bytes: Uint8Array, release?: () => number): ClassSource {
  if (!looksLikeJar(bytes)) throw inputError(path, describeForeignFile(bytes, path, "a jar"));
  const zip = new ZipFile(path, bytes);
  const manifestEntry = zip.entries.find(({ name }) => name.toUpperCase() === MANIFEST);
  const manifest = readManifest(manifestEntry ? zip.unpack(manifestEntry) : new Uint8Array(0));
  const root = String.fromCharCode(bytes[0], bytes[1]) === JMOD_MAGIC ? JMOD_ROOT : "";
  const isMultiRelease = manifest.get("multi-release")?.toLowerCase() === "true";
  const files = listFiles(zip.entries, root, isMultiRelease ? release : undefined);
  const classes = new Map<string, ZipEntry>();
  for (const [file, entry] of files) {
    const name = classNameOfPath(file);
    if (name !== undefined) classes.set(name, entry);
  }
  const classIn = (attribute: string) => manifest.get(attribute)?.replaceAll(".", "/");
  const mainClass = classIn("main-class");

  function load(name: string): ClassDef | undefined {
    const entry = classes.get(name);
    if (!entry) return undefined;
    // Spring Boot's launcher needs class loaders. The real main class is misplaced, and its error says what to do.
    if (name === mainClass && !NESTED.test(name)) load(`BOOT-INF/classes/${classIn("start-class")}`);
    const classDef = readClass(zip.unpack(entry), `${path}!/${entry.name}`);
    if (classDef.name === name) return classDef;
    throw new MisplacedClass(
      classDef,
      name.endsWith(`/${classDef.name}`)
        ? `unpack the jar and give its folder ${name.slice(0, -classDef.name.length - 1)} instead`
        : `in a jar it must be the entry ${classDef.name}${CLASS_SUFFIX}`,
    );
  }

  return {
    path,
    mainClass,
    classPath: manifest.get("class-path")?.split(/ +/),
    names() {
      const all = [...classes.keys()].sort();
      const own = all.filter((name) => !NESTED.test(name));
      return own.length > 0 ? own : all;
    },
    resourceNames: () => [...files.keys()].filter(isResourcePath).sort(),
    resource(name) {
      const entry = files.get(name);
      return entry && zip.unpack(entry);
    },
    load,
  };
}

/** Gives the entries by their path below `root`. Of a file's versions, the newest up to `release` wins. */
function listFiles(entries: readonly ZipEntry[], root: string, release?: () => number): Map<string, ZipEntry> {
  const files = new Map<string, ZipEntry>();
  const versioned: { version: number; file: string; entry: ZipEntry }[] = [];
  for (const entry of entries) {
    const file = entry.name.replaceAll("\\", "/"); // Some Windows archivers write backslashes.
    const match = VERSIONED.exec(file);
    if (match) versioned.push({ version: Number(match[1]), file: match[2], entry });
    else if (file.startsWith(root)) files.set(file.slice(root.length), entry);
  }
  for (const { version, file, entry } of versioned.sort((a, b) => a.version - b.version)) {
    if (release && !file.endsWith("module-info.class") && version <= release()) files.set(file, entry);
  }
  return files;
}

/** The attributes of the main section, by name in lower case. */
function readManifest(manifest: Uint8Array): Map<string, string> {
  // Lines are wrapped by bytes, even inside a character, so they are joined before they are decoded.
  const byteText = Array.from(manifest, (byte) => String.fromCharCode(byte)).join("");
  const [mainSection] = byteText.replace(/\r\n?/g, "\n").replaceAll("\n ", "").split("\n\n", 1);
  const text = new TextDecoder().decode(Uint8Array.from(mainSection, (character) => character.charCodeAt(0)));
  return new Map(
    [...text.matchAll(/^([\w-]+):[ \t]*(\S.*)$/gm)].map(([, name, value]) => [name.toLowerCase(), value.trim()]),
  );
}
