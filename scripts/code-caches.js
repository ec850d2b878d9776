// Saves V8's bytecode for each command, by rehearsing the command in a process of its own.
// A cache holds only the functions that ran, so no command pays for loading another's.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { cachePath, loadBundle } from "../bin/bundle.js";
import { replaceFile } from "./replace-file.js";

const thisScript = fileURLToPath(import.meta.url);
const RV32IM = "../../samples/isa/rv32im.isa";

const JAR = "../../scripts/rehearsals/rehearsal.jar";
const HANOI = "../../samples/srm/hanoi.s";

/** Each has a program in scripts/rehearsals that runs long enough to be compiled. */
export const COMPILED_TARGETS = ["rv32im", "armv4", "ppc32", "m6502"];
const programFor = (target) => `../../scripts/rehearsals/${target}.s`;

/**
 * The command lines for each cache, in order: later ones read what earlier ones wrote. All run in a scratch folder
 * inside dist/. Only those that are likely to be the first to meet a user's description rehearse loading one.
 */
export const REHEARSALS = {
  as: [
    `as -t ${RV32IM} ../../samples/rv32im/factorial.s -o rv32im.o`,
    `as -t srm ${HANOI} -o srm.o`,
    "as -t wpm ../../samples/wpm/hello.asm -o wpm.o",
  ],
  ld: ["ld rv32im.o -o described.elf"],
  build: [
    `build -t ${RV32IM} ../../samples/rv32im/factorial.s -o built.elf`,
    `build -t srm ${HANOI} -o srm.elf`,
    ...COMPILED_TARGETS.map((target) => `build -t ${target} ${programFor(target)} -o ${target}.elf`),
    `build -t m6502 ${programFor("m6502")} -o m6502.hex`,
  ],
  transpile: [`transpile ${JAR} -o java.nax`, `transpile -t axt ${JAR} -o java.axt`],
  "run-source": [`run -t srm ${HANOI}`, `run -t ${RV32IM} ${programFor("rv32im")}`],
  "run-classes": [`run ${JAR}`],
  "run-doja": ["run java.nax"],
  "run-bytecode": ["run java.axt"],
  run: [
    "run described.elf --stats statistics.json",
    "run srm.elf",
    ...COMPILED_TARGETS.map((target) => `run -t ${target} ${target}.elf`),
    "run -t m6502 m6502.hex --max-steps 100",
  ],
};

export function writeCodeCaches(distFolder) {
  const scratch = mkdtempSync(join(distFolder, "scratch-"));
  try {
    for (const name of Object.keys(REHEARSALS)) {
      // Only `run` finds the descriptions that an earlier command has cached.
      const cache = join(scratch, name === "run" ? "build" : name);
      const env = { ...process.env, ISAFORGE_CACHE_DIR: cache, ISAFORGE_NO_CACHE: "" };
      execFileSync(process.execPath, [thisScript, name], { cwd: scratch, env, input: "", stdio: "pipe" });
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function rehearse(name) {
  const { main, createCache } = loadBundle();
  for (const line of REHEARSALS[name]) await main(line.split(" "));
  replaceFile(cachePath(name), createCache());
  // A rehearsal that fails, as for want of a JDK, leaves a smaller cache that is still right.
  process.exitCode = 0;
}

if (process.argv[1] === thisScript) await rehearse(process.argv[2]);
