#!/usr/bin/env node
// This folder is CommonJS because Node's loader of ES modules is slow to start.
const { cacheFor, loadBundle, mapStack } = require("./bundle.js");

const args = process.argv.slice(2);
const { main } = loadBundle(cacheFor(args));

// V8 starts with a tiny young heap and collects it a dozen times while doubling it. This comes after loading, because a
// code cache holds only for the flags that it was made with, and is left out where V8 may not know the flag.
if (Number.parseInt(process.versions.v8, 10) <= 12) {
  require("node:v8").setFlagsFromString("--semi-space-growth-factor=16");
}
main(args, mapStack);
