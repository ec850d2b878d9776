// The described processors against QEMU, on the same ELF files.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { compare } from "./comparison.js";
import { prepare, root } from "./measure.js";
import { requirePackages } from "./packages.js";
import { calibrate, chosenDrivers, chosenFiles } from "./programs.js";

const STB = "/usr/include/stb";
const FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf";

const STB_DRIVERS = { jpeg: "images", png: "images", textures: "textures", truetype: "truetype", tables: "tables" };
const PICOLIBC_DRIVERS = { qsort: "libc", printf: "libc", regex: "libc", libm: "libc" };

function withPicolibc(triple, variant) {
  const home = `/usr/lib/picolibc/${triple}`;
  return {
    drivers: { ...STB_DRIVERS, ...PICOLIBC_DRIVERS },
    system: "picolibc",
    libraryFlags: ["-DPICOLIBC", "-isystem", `${home}/include`, `-L${home}/lib/release/${variant}`],
    packages: { [`picolibc-${triple}`]: home },
  };
}

const TARGETS = {
  rv32im: {
    qemu: "qemu-riscv32",
    triple: "riscv64-unknown-elf",
    flags: "-march=rv32im -mabi=ilp32 -mno-relax -Wl,--no-relax",
    ...withPicolibc("riscv64-unknown-elf", "rv32im/ilp32"),
  },
  armv4: {
    qemu: "qemu-arm",
    triple: "arm-none-eabi",
    flags: "-march=armv4 -Wl,--fix-v4bx",
    ...withPicolibc("arm-none-eabi", ""),
  },
  // Debian has no picolibc for PowerPC.
  ppc32: {
    qemu: "qemu-ppc",
    triple: "powerpc-linux-gnu",
    flags: "-mcpu=603 -fno-pie -no-pie -static -fno-stack-protector -Wa,-mregnames",
    drivers: STB_DRIVERS,
    system: "glibc",
    libraryFlags: ["-Wl,--entry=start_thread"],
    packages: { "libc6-dev-powerpc-cross": "/usr/powerpc-linux-gnu/lib/libm.a" },
  },
};

/** Links `run_DRIVER` from these files of drivers/c, each of which is compiled only once. */
function link(targetName, driver, sources, rounds, { folder, length }) {
  const { triple, flags, libraryFlags, system } = TARGETS[targetName];
  const gcc = [`${triple}-gcc`, ...flags.split(" "), ...libraryFlags];
  // Optimising would be most of the time of a tiny run.
  const level = length === "tiny" ? "-O0" : "-O2";
  const compile = [...gcc, level, "-ffunction-sections", "-DNDEBUG", `-DFONT="${FONT}"`, `-I${STB}`, "-c"];
  const objects = ["work", system, ...sources].map((source) => {
    const object = `${targetName}-${source}${level}.o`;
    if (!existsSync(join(folder, object))) {
      prepare([...compile, join(root, `bench/drivers/c/${source}.c`), "-o", object], folder);
    }
    return object;
  });
  const inputs = [join(root, "samples", targetName, "start.s"), ...objects];
  const libraries = ["-Wl,--start-group", "-lm", "-lc", "-lgcc", "-Wl,--end-group"];
  const symbols = `-Wl,--gc-sections,--defsym=driver=run_${driver},--defsym=rounds=${rounds}`;
  const output = `${targetName}-${driver}-${length}.elf`;
  prepare([...gcc, "-nostdlib", ...inputs, ...libraries, symbols, "-o", output], folder);
  return output;
}

function againstQemu(targetName, options) {
  const { qemu, triple, drivers, packages } = TARGETS[targetName];
  const chosen = chosenDrivers({ ...drivers, mixed: "mixed" }, options);
  const toBuild = { [`gcc-${triple}`]: `${triple}-gcc`, "libstb-dev": STB, "fonts-dejavu-core": FONT, ...packages };
  requirePackages({ "qemu-user": qemu }, chosen.length > 0 ? toBuild : {});

  const commands = (file) => ({ peerCommands: [[qemu, file]], runArguments: ["-t", targetName, file] });
  const buildDriver = (name, source) => {
    const sources = name === "mixed" ? [source, ...new Set(Object.values(drivers))] : [source];
    const linkWith = (rounds) => link(targetName, name, sources, rounds, options);
    const rounds = calibrate((trial) => [qemu, linkWith(trial)], options);
    return { rounds, ...commands(linkWith(rounds)) };
  };
  const programs = [
    ...chosenFiles(".elf", options).map(([name, path]) => ({ name, build: () => commands(path) })),
    ...chosen.map(([name, source]) => ({ name, build: () => buildDriver(name, source) })),
  ];
  compare(`\`${targetName}\``, [`\`${qemu}\``], programs, options);
}

export const rv32im = (options) => againstQemu("rv32im", options);
export const armv4 = (options) => againstQemu("armv4", options);
export const ppc32 = (options) => againstQemu("ppc32", options);
