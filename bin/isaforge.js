#!/usr/bin/env node
// This folder is CommonJS because Node's loader of ES modules is slow to start.
const { loadBundle } = require("./bundle.js");

const args = process.argv.slice(2);
loadBundle(args[0]).main(args);
