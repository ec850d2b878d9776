import { inputError } from "../../support/diagnostics.ts";
import { describeForeignFile, readClass } from "../classfile/read-class.ts";
import type { ClassSource } from "./class-source.ts";
import { CLASS_SUFFIX, classNameOfPath, misplacedClass } from "./placement.ts";
import { findZipEnd, startsLikeZip, type ZipEntry, ZipFile } from "./zip.ts";

const MANIFEST = "META-INF/MANIFEST.MF";

/** True of a truncated jar too, and of one behind a launcher script. */
export const looksLikeJar = (bytes: Uint8Array): boolean => startsLikeZip(bytes) || findZipEnd(bytes) >= 0;

/** Only the directory and the manifest are read at once. */
export function openJar(path: string, bytes: Uint8Array): ClassSource {
  if (!looksLikeJar(bytes)) throw inputError(path, describeForeignFile(bytes, path, "a jar"));
  const zip = new ZipFile(path, bytes);
  const classes = new Map<string, ZipEntry>();
  for (const entry of zip.entries) {
    const name = classNameOfPath(entry.name.replaceAll("\\", "/")); // Some Windows archivers write backslashes.
    if (name !== undefined) classes.set(name, entry);
  }
  const manifest = zip.entries.find(({ name }) => name.toUpperCase() === MANIFEST);
  return {
    path,
    mainClass: manifest && readMainClass(zip.unpack(manifest)),
    names: () => [...classes.keys()].sort(),
    load(name) {
      const entry = classes.get(name);
      if (!entry) return undefined;
      const classDef = readClass(zip.unpack(entry), `${path}!/${entry.name}`);
      if (classDef.name === name) return classDef;
      throw misplacedClass(
        classDef,
        name.endsWith(`/${classDef.name}`)
          ? `unpack the jar and give its folder ${name.slice(0, -classDef.name.length - 1)} instead`
          : `in a jar it must be the entry ${classDef.name}${CLASS_SUFFIX}`,
      );
    },
  };
}

/** With slashes, like every class name. */
function readMainClass(manifest: Uint8Array): string | undefined {
  // Lines are wrapped by bytes, even inside a character, so they are joined before they are decoded.
  const byteText = Array.from(manifest, (byte) => String.fromCharCode(byte)).join("");
  const [mainSection] = byteText.replace(/\r\n?/g, "\n").replaceAll("\n ", "").split("\n\n", 1);
  const text = new TextDecoder().decode(Uint8Array.from(mainSection, (character) => character.charCodeAt(0)));
  return /^Main-Class:[ \t]*(\S+)/im.exec(text)?.[1].replaceAll(".", "/");
}
