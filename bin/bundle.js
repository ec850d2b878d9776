// Loads dist/isaforge.cjs, with the bytecode that the build saved for a command.
//
// V8 matches a code cache to its source by length alone. So a cache starts with a stamp of the bundle and of the Node
// that made it, and one that is missing or has another stamp is left out, which only costs time.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

const BUNDLE = join(__dirname, "../dist/isaforge.cjs");

const cachePath = (command) => join(__dirname, `../dist/${command}.cache`);

function readCache(command, stamp) {
  if (!/^[a-z]+$/.test(command)) return undefined;
  try {
    const cache = readFileSync(cachePath(command));
    return stamp.equals(cache.subarray(0, stamp.length)) ? cache.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

/** The bundle is one function expression, under a line that holds its hash. */
function loadBundle(command = "") {
  const source = readFileSync(BUNDLE, "latin1");
  const stamp = Buffer.from(`${source.slice(0, source.indexOf("\n"))} ${process.version} ${process.arch}`.padEnd(128));
  // The name goes into a cache, which must not tell where it was built.
  const script = new Script(source, { filename: "isaforge/dist/isaforge.cjs", cachedData: readCache(command, stamp) });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require, pathToFileURL(BUNDLE).href);
  return {
    ...bundle.exports,
    isCached: script.cachedDataRejected === false,
    /** Holds every function that has run so far. */
    createCache: () => Buffer.concat([stamp, script.createCachedData()]),
  };
}

module.exports = { BUNDLE, cachePath, loadBundle };
