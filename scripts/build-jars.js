// Compiles the runtime library and the Java sample into their committed jars. Needs javac 17 or later.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { strToU8, zipSync } from "fflate";
import { filesBelow, JARS, manifestOf, root } from "./jars.js";

const JAVAC_OPTIONS = ["-g", "-encoding", "UTF-8", "-source", "17", "-target", "17", "-Xlint:-options", "-proc:none"];
// A zip file holds local time, so a local date gives the same bytes in every time zone.
const ENTRY_TIME = new Date(2000, 0, 1);

function compile(jar, classes) {
  const sources = filesBelow(join(root, jar.sources), ".java").map((path) => `${jar.sources}/${path}`);
  const options = [...JAVAC_OPTIONS, ...jar.options(delimiter), "-d", classes];
  const { error, status } = spawnSync("javac", [...options, ...sources], { cwd: root, stdio: "inherit" });
  if (error) console.error(`cannot run javac (${error.code}): put a JDK 17 or later on the PATH`);
  return status === 0;
}

function pack(jar, classes) {
  const entries = { "META-INF/MANIFEST.MF": strToU8(manifestOf(jar)) };
  for (const path of filesBelow(classes, ".class")) entries[path] = readFileSync(join(classes, path));
  const target = join(root, jar.path);
  const temporary = `${target}.${process.pid}.tmp`;
  writeFileSync(temporary, zipSync(entries, { level: 9, mtime: ENTRY_TIME }));
  renameSync(temporary, target);
}

for (const jar of JARS) {
  const classes = mkdtempSync(join(tmpdir(), "isaforge-jar-"));
  try {
    if (compile(jar, classes)) pack(jar, classes);
    else process.exitCode = 1;
  } finally {
    rmSync(classes, { recursive: true });
  }
}
