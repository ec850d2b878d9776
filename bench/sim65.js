// The 6502 against cc65's simulator, on the same files.
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { compare } from "./comparison.js";
import { BenchError, prepare, root } from "./measure.js";
import { requirePackages } from "./packages.js";
import { calibrate, chosenDrivers, chosenFiles } from "./programs.js";

const DRIVERS = { qsort: "qsort.c", printf: "printf.c", checksums: "checksums.c" };

const MEMORY_BYTES = 0x10000;
const STACK_PAGE = 0x100;
/** From here to the vectors, sim65 has its devices and host calls, and loads nothing. */
const HOST_AREA = 0xffc0;
const EXIT = 0xfff9;
const VECTORS = 0xfffa;

const word = (value) => [value & 0xff, value >> 8];
const lda = (value) => [0xa9, value];
const sta = (address) => [0x8d, ...word(address)];
const jmp = (address) => [0x4c, ...word(address)];

/**
 * Makes a program for sim65 from an image of all memory. Code at the bottom of the stack's page sets the vectors and
 * jumps to `entry`, and the code at `success` is replaced by an exit.
 */
function wrapImage({ image, entry, success, folder }) {
  const memory = readFileSync(image);
  if (memory.length !== MEMORY_BYTES) throw new BenchError(`${image} has ${memory.length} bytes, not ${MEMORY_BYTES}`);
  if (success + 5 > HOST_AREA) throw new BenchError(`--success must be below 0x${(HOST_AREA - 4).toString(16)}`);
  const setVectors = [...memory.subarray(VECTORS)].flatMap((byte, index) => [...lda(byte), ...sta(VECTORS + index)]);
  memory.set([...setVectors, ...jmp(entry)], STACK_PAGE);
  memory.set([...lda(0), ...jmp(EXIT)], success);
  const [version, processor, stackPointer, loadAddress] = [2, 0, 0, 0];
  const header = [...Buffer.from("sim65"), version, processor, stackPointer, ...word(loadAddress), ...word(STACK_PAGE)];
  writeFileSync(join(folder, "image.sim"), Buffer.concat([Buffer.from(header), memory.subarray(0, HOST_AREA)]));
  return "image.sim";
}

function compile(name, source, rounds, { folder, length }) {
  const output = `m6502-${name}-${length}.sim`;
  const path = join(root, "bench/drivers/cc65", source);
  // In two steps, or cl65 would leave its files beside the source.
  prepare(["cc65", "-t", "sim6502", "-O", `-DROUNDS=${rounds}`, path, "-o", "driver.s"], folder);
  prepare(["cl65", "-t", "sim6502", "driver.s", "-o", output], folder);
  return output;
}

export function m6502(options) {
  requirePackages({ cc65: "sim65" });
  const commands = (file) => ({ peerCommands: [["sim65", file]], runArguments: ["-t", "m6502", file] });
  const buildDriver = (name, source) => {
    const rounds = calibrate((trial) => ["sim65", compile(name, source, trial, options)], options);
    return { rounds, ...commands(compile(name, source, rounds, options)) };
  };
  const programs = [
    ...(options.image ? [{ name: basename(options.image), build: () => commands(wrapImage(options)) }] : []),
    ...chosenFiles(".sim", options).map(([name, path]) => ({ name, build: () => commands(path) })),
    ...chosenDrivers(DRIVERS, options).map(([name, source]) => ({ name, build: () => buildDriver(name, source) })),
  ];
  compare("`m6502`", ["`sim65`"], programs, options);
}
