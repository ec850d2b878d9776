// Loads dist/isaforge.cjs, with the bytecode that the build saved for a command.
//
// V8 matches a code cache to its source by length alone. So a cache starts with a stamp of the bundle and of the Node
// that made it, and one that is missing or has another stamp is left out, which only costs time.
const { closeSync, fstatSync, openSync, readFileSync, readSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

const BUNDLE = join(__dirname, "../dist/isaforge.cjs");

/** What stack traces call the bundle. The name goes into a cache, which must not tell where it was built. */
const SCRIPT_NAME = "isaforge/dist/isaforge.cjs";

const cachePath = (name) => join(__dirname, `../dist/${name}.cache`);

/** Loading a cache takes time in proportion to its size, so `run` has one for each kind of program. */
const RUN_CACHES = [
  ["run-bytecode", /(^|\.)(axt|jimg|mjava)$/],
  ["run-doja", /\.nax$/],
  ["run-classes", /(^|\.)(jar|class|doja)$/],
  ["run-source", /\.(s|asm)$/i],
];

/** A guess, from the names on a command line. */
function cacheFor([command, ...args]) {
  const kind = command === "run" && RUN_CACHES.find(([, pattern]) => args.some((arg) => pattern.test(arg)));
  return kind ? kind[0] : command;
}

/** `spare` is memory that has already been touched, which is much quicker to read into than new memory. */
function readCache(name, stamp, spare) {
  if (!/^[a-z-]+$/.test(name)) return undefined;
  let descriptor;
  try {
    descriptor = openSync(cachePath(name));
    const { size } = fstatSync(descriptor);
    const cache = size <= spare.length ? spare.subarray(0, size) : Buffer.allocUnsafe(size);
    const isWhole = readSync(descriptor, cache) === size;
    return isWhole && stamp.equals(cache.subarray(0, stamp.length)) ? cache.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The bundle is one function expression, under a line that holds its hash. */
function loadBundle(name = "") {
  const bytes = readFileSync(BUNDLE);
  const source = bytes.toString("latin1");
  const hash = source.slice("// ".length, source.indexOf("\n"));
  const stamp = Buffer.from(`${hash} ${process.version} ${process.arch}`.padEnd(128));
  const script = new Script(source, { filename: SCRIPT_NAME, cachedData: readCache(name, stamp, bytes) });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require, pathToFileURL(BUNDLE).href, hash);
  return {
    ...bundle.exports,
    hash,
    isCached: script.cachedDataRejected === false,
    /** Holds every function that has run so far. */
    createCache: () => Buffer.concat([stamp, script.createCachedData()]),
  };
}

/** Replaces each place in the bundle with its place in the sources. Only this reads the map, so good runs pay nothing. */
function mapStack(stack) {
  let map;
  try {
    map = new (require("node:module").SourceMap)(JSON.parse(readFileSync(`${BUNDLE}.map`, "utf8")));
  } catch {
    return stack; // The error being reported matters more than a lost map.
  }
  return stack.replace(new RegExp(`${SCRIPT_NAME}:(\\d+):(\\d+)`, "g"), (place, line, column) => {
    const { generatedLine, originalSource, originalLine, originalColumn } = map.findEntry(line - 1, column - 1);
    // esbuild's own helpers have no entries, and would be given the last one before them.
    if (generatedLine !== line - 1 || !originalSource) return place;
    return `${originalSource.replace("../", "")}:${originalLine + 1}:${originalColumn + 1}`;
  });
}

/** The library's exports. An error that is isaforge's own fault leaves its functions with a mapped stack. */
function loadLibrary() {
  const { IsaforgeError, ...functions } = loadBundle().library();
  const apply = (target, _, args) => {
    try {
      return target(...args);
    } catch (error) {
      if (error instanceof Error && !(error instanceof IsaforgeError)) error.stack &&= mapStack(error.stack);
      throw error;
    }
  };
  const guarded = Object.entries(functions).map(([name, each]) => [name, new Proxy(each, { apply })]);
  return { IsaforgeError, ...Object.fromEntries(guarded) };
}

module.exports = { BUNDLE, cacheFor, cachePath, loadBundle, loadLibrary, mapStack };
