// Builds dist/ from the sources. Grammars and the default DOJA configuration become JSON first,
// so that no run pays for parsing them.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { parse as parseYaml } from "yaml";
import { compileGrammar } from "./compile-grammar.js";

const root = fileURLToPath(new URL("..", import.meta.url));

/** Writes through a temporary name, so that a command running meanwhile never sees half a file. */
function replaceFile(path, contents) {
  const temporary = `${path}.${process.pid}.tmp`;
  writeFileSync(temporary, contents);
  renameSync(temporary, path);
}

function generateData() {
  const folder = join(root, "src/generated");
  mkdirSync(folder, { recursive: true });
  for (const file of readdirSync(join(root, "grammars")).filter((name) => name.endsWith(".ne"))) {
    const grammar = compileGrammar(join(root, "grammars", file));
    replaceFile(join(folder, `${basename(file, ".ne")}-grammar.json`), JSON.stringify(grammar));
  }
  const config = parseYaml(readFileSync(join(root, "src/doja/isa/doja.yaml"), "utf8"));
  replaceFile(join(folder, "doja-config.json"), JSON.stringify(config));
}

async function bundle() {
  const folder = join(root, "dist");
  const { outputFiles } = await build({
    entryPoints: [join(root, "src/cli/main.ts")],
    outdir: folder,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    packages: "external",
    write: false,
  });
  mkdirSync(folder, { recursive: true });
  for (const file of outputFiles) replaceFile(file.path, file.contents);
  const current = new Set(outputFiles.map((file) => basename(file.path)));
  for (const name of readdirSync(folder)) {
    if (name.endsWith(".js") && !current.has(name)) rmSync(join(folder, name), { force: true });
  }
}

generateData();
await bundle();
