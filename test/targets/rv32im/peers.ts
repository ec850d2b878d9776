// The GNU tools and QEMU, as the RV32IM tests use them.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { projectRoot, temporaryFolder } from "../../support/files.ts";
import { type Peer, peer } from "../../support/peer.ts";
import { run, succeed } from "../../support/process.ts";

export const RV32IM = join(projectRoot, "samples/isa/rv32im.isa");

export const gnuAs = peer("riscv64-unknown-elf-as", "binutils-riscv64-unknown-elf");
export const gcc = peer("riscv64-unknown-elf-gcc", "gcc-riscv64-unknown-elf");
export const qemu = peer("qemu-riscv32", "qemu-user");

/** The `test` for what needs all of these: that of one which is missing, if any is. */
export const testWith = (...peers: Peer[]) => (peers.find(({ path }) => !existsSync(path)) ?? peers[0]).test;

export const MACHINE_FLAGS = ["-march=rv32im", "-mabi=ilp32", "-mno-relax"];

/** Assembles and links with binutils, and gives the executable's path. */
export async function buildWithGnu(text: string, linkerFlags: readonly string[] = []): Promise<string> {
  const cwd = temporaryFolder({ "main.s": text });
  await succeed(run(gnuAs.path, [...MACHINE_FLAGS, "-march=rv32im_zifencei", "main.s", "-o", "main.o"], { cwd }));
  const flags = ["-m", "elf32lriscv", "--no-relax", ...linkerFlags];
  await succeed(run("riscv64-unknown-elf-ld", [...flags, "main.o", "-o", "main"], { cwd }));
  return join(cwd, "main");
}
