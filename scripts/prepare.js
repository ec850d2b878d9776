// Builds, unless nothing that the build reads or writes has changed since this script last did so.
// npm prepares a package twice when it installs one from git, and again for each `npm pack`.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const RECORD = join(root, "dist/.fingerprint");
const WATCHED = ["package.json", "package-lock.json", "bin", "dist", "grammars", "scripts", "src"];

function filesAt(path) {
  if (!existsSync(path) || path === RECORD) return [];
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).sort();
  return names.flatMap((name) => filesAt(join(path, name)));
}

function fingerprint() {
  const hash = createHash("sha256").update(`${process.version} ${process.arch}`);
  for (const path of WATCHED.flatMap((name) => filesAt(join(root, name)))) {
    hash.update(`\0${path}\0`).update(readFileSync(path));
  }
  return hash.digest("hex");
}

if (!existsSync(RECORD) || readFileSync(RECORD, "utf8") !== fingerprint()) {
  await import("./build.js");
  writeFileSync(RECORD, fingerprint());
}
