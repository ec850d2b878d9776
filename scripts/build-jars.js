// Compiles the runtime library, the Java sample and the build's rehearsal into their committed jars: those that are
// stale, or with --force all. Needs JDK 17.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { filesBelow, JARS, manifestOf, root } from "./jars.js";
import { replaceFile } from "./replace-file.js";

const MANIFEST = "META-INF/MANIFEST.MF";
const JAVAC_OPTIONS = [
  "-g",
  "-encoding",
  "UTF-8",
  "-source",
  "17",
  "-target",
  "17",
  "-Xlint:-options,-removal",
  "-proc:none",
  "-XDignore.symbol.file",
];
// A zip file holds local time, so a local date gives the same bytes in every time zone.
const ENTRY_TIME = new Date(2000, 0, 1);

/** One list of javac's arguments for each compilation. */
function compilations(jar, scratch) {
  const paths = filesBelow(join(root, jar.sources), ".java");
  // javac also reads its output folder, so each compilation has its own.
  const common = (index) => [...JAVAC_OPTIONS, "-d", join(scratch, "apart", `${index}`)];
  if (!jar.compiledApart)
    return [[...common(0), ...jar.options(delimiter), ...paths.map((path) => `${jar.sources}/${path}`)]];
  return paths.map((path, index) => {
    const folder = join(scratch, `${index}`);
    cpSync(join(root, jar.sources, path), join(folder, path));
    return [...common(index), ...jar.options(delimiter, folder), join(folder, path)];
  });
}

function compile(jar, scratch) {
  const argumentFiles = compilations(jar, scratch).map((args, index) => {
    const path = join(scratch, `${index}.arguments`);
    writeFileSync(path, args.map((arg) => JSON.stringify(arg)).join("\n"));
    return path;
  });
  const args = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "runtime-lib/tools/RunJavac.java", ...argumentFiles];
  const { error, status } = spawnSync("java", args, { cwd: root, stdio: "inherit" });
  if (error) console.error(`cannot run java (${error.code}): put a JDK 17 on the PATH`);
  if (status !== 0) return false;
  for (const index of argumentFiles.keys())
    cpSync(join(scratch, "apart", `${index}`), join(scratch, "classes"), { recursive: true });
  return true;
}

function isFresh(jar) {
  const path = join(root, jar.path);
  const manifest =
    existsSync(path) && unzipSync(readFileSync(path), { filter: ({ name }) => name === MANIFEST })[MANIFEST];
  return manifest && strFromU8(manifest) === manifestOf(jar);
}

function pack(jar, classes) {
  const entries = { [MANIFEST]: strToU8(manifestOf(jar)) };
  for (const path of filesBelow(classes, ".class")) entries[path] = readFileSync(join(classes, path));
  replaceFile(join(root, jar.path), zipSync(entries, { level: 9, mtime: ENTRY_TIME }));
}

for (const jar of JARS.filter((each) => process.argv.includes("--force") || !isFresh(each))) {
  const scratch = mkdtempSync(join(tmpdir(), "isaforge-jar-"));
  mkdirSync(join(scratch, "classes"));
  try {
    if (compile(jar, scratch)) pack(jar, join(scratch, "classes"));
    else process.exitCode = 1;
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
