#!/usr/bin/env node
// This folder is CommonJS because Node's loader of ES modules is slow to start.
const { cacheFor, loadBundle, mapStack } = require("./bundle.js");

const args = process.argv.slice(2);
const kind = cacheFor(args);
const { main, tuneProcess, endProcess } = loadBundle(kind);

// After loading, because a code cache holds only for the flags that it was made with.
tuneProcess(kind);
main(args, mapStack).then(() => endProcess(kind));
