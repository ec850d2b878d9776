// Saves V8's bytecode for each command, by running the command on samples in a process of its own.
// A cache holds only the functions that ran, so no command pays for loading another's.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { cachePath, loadBundle } from "../bin/bundle.js";
import { replaceFile } from "./replace-file.js";

const thisScript = fileURLToPath(import.meta.url);
const RV32IM = "../../samples/isa/rv32im.isa";

/** In order: later commands read what earlier ones wrote. Each runs in a scratch folder inside dist/. */
const REHEARSALS = {
  as: [
    `-t ${RV32IM} ../../samples/rv32im/factorial.s -o rv32im.o`,
    "-t srm ../../samples/srm/hanoi.s -o srm.o",
    "-t wpm ../../samples/wpm/hello.asm -o wpm.o",
  ],
  ld: ["rv32im.o -o rv32im.elf"],
  build: [`-t ${RV32IM} ../../samples/rv32im/factorial.s -o built.elf`, "-t srm ../../samples/srm/hanoi.s -o srm.elf"],
  transpile: ["../../samples/java/running-example.jar -o example.nax"],
  run: ["rv32im.elf", "-t srm ../../samples/srm/hanoi.s", "example.nax"],
};

export function writeCodeCaches(distFolder) {
  const scratch = mkdtempSync(join(distFolder, "scratch-"));
  try {
    for (const command of Object.keys(REHEARSALS)) {
      execFileSync(process.execPath, [thisScript, command], { cwd: scratch, input: "", stdio: "pipe" });
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function rehearse(command) {
  const { main, createCache } = loadBundle();
  for (const line of REHEARSALS[command]) await main([command, ...line.split(" ")]);
  replaceFile(cachePath(command), createCache());
  // A rehearsal that fails, as for want of a JDK, leaves a smaller cache that is still right.
  process.exitCode = 0;
}

if (process.argv[1] === thisScript) await rehearse(process.argv[2]);
