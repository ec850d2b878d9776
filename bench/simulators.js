// The simulators against QEMU and the JVM.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isaforge, prepare, RV32IM, race, root } from "./measure.js";
import { cost, geometricMean, ratio, row, table } from "./report.js";

/** Each with its SIZE, chosen so that QEMU takes a few seconds. */
const KERNELS = {
  sieve: 100_000_000,
  recursion: 43,
  matrix: 900,
  sort: 2_000_000,
  crc: 150_000_000,
  interpreter: 150_000,
};
const GCC = "riscv64-unknown-elf-gcc -march=rv32im -mabi=ilp32 -mno-relax -O2 -ffreestanding -nostdlib".split(" ");

const PROGRAMS = ["Calls", "Allocation", "Longs", "Floats", "Strings", "Containers"];

const billions = (folder) =>
  (JSON.parse(readFileSync(join(folder, "stats.json"), "utf8")).instructions / 1e9).toFixed(1);

export function rv32(options) {
  const { folder } = options;
  table("RV32IM", "Kernel", "Billion instructions", "qemu-riscv32", "isaforge", "Our speed over QEMU's");
  const speeds = Object.entries(KERNELS).map(([name, size]) => {
    const sources = ["start.s", "runtime.c", `${name}.c`].map((file) => join(root, "samples/rv32im", file));
    prepare([...GCC, `-DSIZE=${size}`, ...sources, "-lgcc", "-o", "kernel.elf"], folder);
    const ours = isaforge("run", "-t", RV32IM, "--stats", "stats.json", "kernel.elf");
    const [qemu, own] = race([["qemu-riscv32", "kernel.elf"], ours], { ...options, sameResult: true });
    row(name, billions(folder), cost(qemu), cost(own), ratio(qemu.seconds / own.seconds));
    return qemu.seconds / own.seconds;
  });
  row("Geometric mean", "", "", "", ratio(geometricMean(speeds)));
}

export function doja(options) {
  const { folder } = options;
  prepare(["javac", "-d", "classes", ...PROGRAMS.map((name) => join(root, "bench/java", `${name}.java`))], folder);
  table(
    "DOJA",
    "Program",
    "Billion instructions",
    "`java -Xint`",
    "`java`",
    "isaforge",
    "Our speed over `-Xint`'s",
    "Over `java`'s",
  );
  const speeds = PROGRAMS.map((name) => {
    prepare(isaforge("transpile", "classes", "-m", name, "-o", "program.nax"), folder);
    const java = (...flags) => ["java", ...flags, "-cp", "classes", name];
    const ours = isaforge("run", "--stats", "stats.json", "program.nax");
    const [interpreted, compiled, own] = race([java("-Xint"), java(), ours], { ...options, sameResult: true });
    const overPeers = [interpreted, compiled].map(({ seconds }) => seconds / own.seconds);
    row(name, billions(folder), cost(interpreted), cost(compiled), cost(own), ...overPeers.map(ratio));
    return overPeers;
  });
  row(
    "Geometric mean",
    "",
    "",
    "",
    "",
    ...[0, 1].map((peer) => ratio(geometricMean(speeds.map((each) => each[peer])))),
  );
}
