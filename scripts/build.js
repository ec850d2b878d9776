// Builds dist/ from the sources. Grammars and the default DOJA configuration become JSON first,
// so that no run pays for parsing them.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { parse as parseYaml } from "yaml";
import { BUNDLE, loadBundle } from "../bin/bundle.js";
import { buildLibrary } from "./build-library.js";
import { writeCodeCaches } from "./code-caches.js";
import { compileGrammar } from "./compile-grammar.js";
import { deferredImports } from "./deferred-imports.js";
import { replaceFile } from "./replace-file.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = dirname(BUNDLE);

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

/** These take milliseconds to load, and few runs call them. */
const lazyNodeModules = {
  name: "lazy-node-modules",
  setup(bundler) {
    const namespace = "lazy";
    bundler.onResolve({ filter: /^node:(child_process|tty)$/ }, (request) =>
      request.namespace === namespace ? { external: true } : { path: request.path, namespace },
    );
    bundler.onLoad({ filter: /./, namespace }, async ({ path }) => {
      const exported = Object.entries(await import(path)).filter(([, value]) => typeof value === "function");
      const forward = ([name]) => `export const ${name} = (...args) => require("${path}").${name}(...args);`;
      return {
        contents: exported
          .filter(([name]) => /^[a-z]/.test(name))
          .map(forward)
          .join("\n"),
      };
    });
  },
};

/** Node warns of `new Buffer` on standard error once the caller lies outside node_modules. */
const currentBufferCalls = {
  name: "current-buffer-calls",
  setup(bundler) {
    const replacement = `
      /*! Changed for isaforge: calls of the Buffer constructor go through this function. */
      function newBuffer(from, encoding) {
        return typeof from === "number" ? Buffer.alloc(from) : Buffer.from(from, encoding);
      }`;
    bundler.onLoad({ filter: /bytebuffer-node\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replaceAll("new Buffer(", "newBuffer(") + replacement,
    }));
  },
};

const ENTRY = `
  export { main } from "./src/cli/main.ts";
  export { endProcess, tuneProcess } from "./src/host/engine-tuning.ts";
  export const serveCompiler = () => require("./src/processors/doja/helper.ts").serveCompiler();
  export const library = () => require("./src/library/index.ts");
  export const descriptions = () => require("./src/host/described/descriptions.ts");`;

/** One file, in which a module that is imported on demand still starts only then. */
async function bundle() {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    stdin: { contents: ENTRY, resolveDir: root },
    bundle: true,
    format: "cjs",
    platform: "node",
    target: "node20",
    alias: { fflate: "fflate/browser" }, // The build for Node differs only in loading worker threads.
    plugins: [deferredImports, lazyNodeModules, currentBufferCalls],
    define: { "import.meta.url": "bundleUrl" },
    banner: { js: '(function (module, require, bundleUrl, bundleHash) {\n"use strict";' },
    footer: { js: "})" },
    // Every run reads all of the text. Names stay, for the sake of profiles and stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 500,
    outfile: BUNDLE,
    sourcemap: "external",
    sourcesContent: false,
    metafile: true,
    write: false,
  });
  const textOf = (ending) => outputFiles.find(({ path }) => path.endsWith(ending)).text;
  // The loader reads Latin-1, which is quickest; esbuild leaves other characters in patterns and comments.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const code = textOf(".cjs").replace(/[\u0080-\uffff]/g, escaped);
  replaceFile(BUNDLE, `// ${createHash("sha256").update(code).digest("hex")}\n${code}`);
  replaceFile(`${BUNDLE}.map`, shippedMap(JSON.parse(textOf(".map"))));
  replaceFile(join(dist, "LICENSES.txt"), licencesOf(Object.keys(metafile.inputs)));
}

function shippedMap(map) {
  // A node_modules that is a link would show where the package was built.
  const sources = map.sources.map((path) => path.replace(/^.*?node_modules\//, "../node_modules/"));
  // The semicolon stands for the line that holds the hash.
  return JSON.stringify({ ...map, sources, mappings: `;${map.mappings}` });
}

function licencesOf(bundledFiles) {
  const packages = new Set(bundledFiles.flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const notices = [...packages].sort().map((folder) => {
    const licence = readdirSync(join(root, folder)).find((name) => /^licen[cs]e/i.test(name));
    if (!licence) throw new Error(`${folder} is bundled, but has no licence file`);
    return `== ${basename(folder)} ==\n\n${readFileSync(join(root, folder, licence), "utf8").trim()}\n`;
  });
  return [`${basename(BUNDLE)} includes these packages.\n`, ...notices].join("\n");
}

generateData();
mkdirSync(dist, { recursive: true });
await bundle();
const { library, descriptions } = loadBundle();
buildLibrary(root, Object.keys(library()));
descriptions().saveBuiltInModels(replaceFile);
// Without the caches, commands only start more slowly.
if (!process.argv.includes("--no-caches")) writeCodeCaches(dist);
