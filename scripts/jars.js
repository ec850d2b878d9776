// The committed jars, and how to tell that one no longer matches its sources.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

export const JARS = [
  {
    path: "runtime-lib/runtime.jar",
    sources: "runtime-lib/src",
    // The stubs let Java name assembly classes. javac reads them, but writes no class files for them.
    options: (separator) => [
      `--patch-module=java.base=runtime-lib/src${separator}runtime-lib/stubs`,
      "-implicit:none",
      "-XDstringConcat=inline",
    ],
    attributes: {},
  },
  {
    path: "runtime-lib/patches.jar",
    sources: "runtime-lib/patches",
    // A patch declares only part of its class, so no other patch may see it.
    compiledApart: true,
    options: (separator, folder) => [
      existsSync(join(folder, "java/util/logging"))
        ? `--patch-module=java.logging=${folder}`
        : `--patch-module=java.base=${folder}${separator}runtime-lib/runtime.jar`,
      "-XDstringConcat=inline",
    ],
    attributes: {},
  },
  {
    path: "samples/java/running-example.jar",
    sources: "samples/java",
    options: () => [],
    attributes: { "Main-Class": "app.RunningExample" },
  },
  {
    path: "scripts/rehearsals/rehearsal.jar",
    sources: "scripts/rehearsals",
    options: () => [],
    attributes: { "Main-Class": "Rehearsal" },
  },
];

/** Paths below a folder, with slashes and in the same order everywhere. */
export function filesBelow(folder, extension) {
  return readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith(extension))
    .map((path) => path.replaceAll("\\", "/"))
    .sort();
}

/** Depends on the sources alone, so it is the same whichever JDK is installed. */
export function manifestOf(jar) {
  const folder = join(root, jar.sources);
  const hash = createHash("sha256");
  for (const path of filesBelow(folder, ".java")) {
    hash.update(`${path}\0${readFileSync(join(folder, path), "utf8").replaceAll("\r\n", "\n")}\0`);
  }
  const attributes = { "Manifest-Version": "1.0", ...jar.attributes, "Source-Hash": hash.digest("base64") };
  const lines = Object.entries(attributes).map(([name, value]) => `${name}: ${value}\r\n`);
  return `${lines.join("")}\r\n`;
}
