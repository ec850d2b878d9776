// Files that could be taken for something that they are not.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { decodeSource } from "../../src/support/source.ts";
import { temporaryFolder } from "../support/files.ts";
import { inProcess } from "../support/in-process.ts";
import { peer } from "../support/peer.ts";
import { run, succeed } from "../support/process.ts";
import { gcc, RV32IM } from "../targets/rv32im/peers.ts";

const EXIT_42 = ".globl _start\n_start: li a0, 21\nadd a0, a0, a0\nli a7, 93\necall\n";
const RV32 = "-march=rv32im -mabi=ilp32";

async function compiled(compiler: string, flags: string, text = EXIT_42): Promise<string> {
  const cwd = temporaryFolder({ "main.s": text });
  await succeed(run(compiler, ["-nostdlib", "main.s", ...flags.split(" "), "-o", "main.elf"], { cwd }));
  return cwd;
}

describe("an ELF file for another processor", () => {
  for (const [flags, message] of [
    ["-march=rv64im -mabi=lp64", "it is a 64-bit ELF file, but 'rv32im' is 32-bit"],
    [`${RV32} -mbig-endian`, "it is a big-endian ELF file, but 'rv32im' is little-endian"],
    ["-march=rv32imc -mabi=ilp32", "it was built to use compressed instructions, which 'rv32im' lacks"],
  ]) {
    gcc.test(`is refused if built with ${flags}`, async () => {
      const cwd = await compiled(gcc.path, flags);
      for (const command of ["run", "debug", "dis", "verify"]) {
        const { status, stdout, stderr } = await inProcess(`${command} -t ${RV32IM} main.elf`, { cwd });
        expect([status === 0, stdout]).toEqual([false, ""]);
        expect(stderr).toContain(`main.elf: error: ${message}`);
        expect(stderr).toContain(`compile and link it with ${RV32}`);
      }
    });
  }

  gcc.test("runs with a warning if it may not use what the processor lacks", async () => {
    const cwd = await compiled(gcc.path, "-march=rv32imafd -mabi=ilp32d", `${EXIT_42}fadd.d f0, f1, f2\n`);
    const { status, stderr } = await inProcess(`run -t ${RV32IM} main.elf`, { cwd });
    expect(status).toBe(42);
    expect(stderr).toContain("warning: it was built to use floating-point registers and atomic instructions, which");
  });

  gcc.test("the width of the registers counts, where a description has fewer address bits", async () => {
    const cwd = await compiled(gcc.path, "-march=rv64im -mabi=lp64");
    const wide =
      "isa wide\nmemory mem: unit 8, address 32, little\nregister x[32]: u64\nformat F = a:32\nop e F a = 0x73\n";
    writeFileSync(join(cwd, "wide.isa"), wide);
    expect(await inProcess("dis -t wide.isa main.elf", { cwd })).toMatchObject({ status: 0, stderr: "" });
  });

  const arm = peer("arm-none-eabi-gcc", "gcc-arm-none-eabi");
  const armExit = ".globl _start\n_start: movs r0, #42\nmovs r7, #1\nsvc 0\n";
  for (const [flags, text, message] of [
    ["-march=armv4t", `.thumb\n.thumb_func\n${armExit}`, "error: it was built to use Thumb code"],
    ["-march=armv4t", `${armExit}.thumb\nnop\n`, "warning: it was built to use Thumb code"],
    ["-march=armv7-a", armExit, "warning: it was built to use the instructions of ARMv5 or later"],
  ]) {
    arm.test(
      `${flags} on armv4 gives ${message}`,
      async () => {
        const { status, stderr } = await inProcess("run -t armv4 main.elf", {
          cwd: await compiled(arm.path, flags, text),
        });
        expect(stderr).toContain(message);
        expect(status === 42).toBe(message.startsWith("warning"));
      },
      { tags: "slow" },
    );
  }

  test("'bx' on armv4 says which option avoids it", async () => {
    const cwd = temporaryFolder({ "main.s": ".word 0xe12fff1e\n" });
    const { stderr } = await inProcess("run -t armv4 main.s", { cwd });
    expect(stderr).toContain("0xe12fff1e: 'bx' needs ARMv4T, so compile and link with -march=armv4");
  });

  const powerpc = peer("powerpc-linux-gnu-gcc", "gcc-powerpc-linux-gnu");
  powerpc.test("is refused if it needs a library, even where it names no loader", async () => {
    const text = ".globl _start\n_start: sc\n";
    const library = join(await compiled(powerpc.path, "-shared", text), "main.elf");
    const cwd = await compiled(powerpc.path, `-no-pie -Wl,--no-dynamic-linker,--no-as-needed ${library}`, text);
    expect((await inProcess("run -t ppc32 main.elf", { cwd })).stderr).toContain("needs shared libraries");
  });

  test("is refused if it is ours, though the memories are alike", async () => {
    const cwd = temporaryFolder({ "main.s": EXIT_42, "hack.s": "@1\n" });
    await succeed(inProcess(`build -t ${RV32IM} main.s -o main.elf`, { cwd }));
    for (const command of ["run", "dis"]) {
      const { stderr } = await inProcess(`${command} -t armv4 main.elf`, { cwd });
      expect(stderr).toContain("error: it is for ELF machine 243, but 'armv4' is machine 40");
    }
    await succeed(inProcess("build -t hack hack.s -o hack.elf", { cwd }));
    const { stderr } = await inProcess("dis -t armv4 hack.elf", { cwd });
    expect(stderr).toContain("'hack', which is big-endian, but 'armv4' is little-endian");
  });
});

describe("a memory file that is cut short", () => {
  const complaintsOf = async (name: string, text: string) =>
    (await inProcess(`dis -t ${RV32IM} ${name}`, { cwd: temporaryFolder({ [name]: text }) })).stderr;

  test.each(["srec", "hex"])("is reported at whichever line a .%s file loses data", async (extension) => {
    const [name, cwd] = [`a.${extension}`, temporaryFolder({ "a.s": `${EXIT_42}.data\n.word 1` })];
    await succeed(inProcess(`build -t ${RV32IM} a.s -o ${name}`, { cwd }));
    const lines = readFileSync(join(cwd, name), "utf8").split(/(?<=\n)/);
    for (let count = 1; count <= lines.length; count++) {
      const isWhole = count === lines.length || lines[count - 1].startsWith("S5");
      expect(await complaintsOf(name, lines.slice(0, count).join(""))).toMatch(isWhole ? /^$/ : "may be cut short");
    }
  });

  test.each([
    ["00000013\n00000013\n0000", /warning: all words but this last one have 8 digits: the file may be cut short/],
    ["@0\n13 00 00 00\n@10\n", /warning: no word follows this address: the file may be cut short/],
    ["13 00 00 00", /^$/],
    ["13 00 00 0\n", /^$/],
  ])("the $readmemh text %j gives %s", async (text, complaint) => {
    expect(await complaintsOf("a.memh", text)).toMatch(complaint);
  });
});

describe("Windows-1252", () => {
  test("assembles to UTF-8", async () => {
    const cwd = temporaryFolder({ "a.s": Buffer.from('.ascii "\x80\x93"\n', "latin1") });
    await succeed(inProcess(`build -t ${RV32IM} a.s -o a.bin`, { cwd }));
    expect(readFileSync(join(cwd, "a.bin"), "hex")).toMatch(/^e282ace2809c(00)*$/);
  });

  const iconv = peer("iconv", "libc-bin");
  iconv.test("has the characters that iconv gives it", async () => {
    const unassigned = [0x81, 0x8d, 0x8f, 0x90, 0x9d];
    const input = Uint8Array.from({ length: 128 }, (_, at) => 128 + at).filter((byte) => !unassigned.includes(byte));
    const { stdout } = await succeed(run(iconv.path, ["-f", "CP1252", "-t", "UTF-8"], { input }));
    expect(decodeSource("", input).text).toBe(stdout);
    expect(decodeSource("", Uint8Array.from(unassigned)).text).toBe(String.fromCharCode(...unassigned));
  });
});
