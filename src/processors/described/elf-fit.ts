// Checks that an ELF file was built for the processor that a description gives.
//
// Another machine, class or byte order is always misread. A feature that the processor lacks may be one that the
// program never uses, so that is refused only where the program starts with it, and is otherwise a warning.
import { readAttributes } from "../../elf/attributes.ts";
import type { Ident } from "../../elf/container.ts";
import type { Executable, ObjectFile } from "../../elf/model.ts";
import { Container } from "../../elf/read-container.ts";
import type { NamedBytes } from "../../host/files.ts";
import type { Isa } from "../../isa/model.ts";
import type { ElfSign } from "../../isa/options.ts";
import { hex } from "../../support/bytes.ts";
import { InputError, inputError, type Note } from "../../support/diagnostics.ts";
import type { Job } from "../common/job-options.ts";
import defer * as opening from "./opening-code.ts";

export function checkFit(isa: Isa, program: Executable | ObjectFile, { path, bytes }: NamedBytes, job: Job): void {
  const { elfMachine, compilerFlags } = isa.options;
  const machine = "entry" in program ? program.elfMachine : program.target.elfMachine;
  // Machine 0 is none: it stands for any description that gives no number.
  if (machine !== elfMachine && machine !== 0 && elfMachine !== 0) {
    throw inputError(path, `it is for ELF machine ${machine}, but '${isa.name}' is machine ${elfMachine}`);
  }
  if (program.target || !("entry" in program)) return;

  const advice = compilerFlags
    ? `compile and link it with ${compilerFlags}`
    : "a compiler builds for its default processor unless an option such as -march names another";
  const notes: Note[] = [{ message: advice }];
  const container = new Container(bytes, path);
  const difference = identDifference(isa, container.header);
  if (difference) throw inputError(path, difference, notes);

  const lacked = isa.options.elfLacks.filter(({ sign }) => shows(sign, container, program));
  if (lacked.length === 0) return;
  const names = [...new Set(lacked.map(({ name }) => name))];
  const list = names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names[0];
  const message = `it was built to use ${list}, which '${isa.name}' lacks`;
  const use = lacked.some(({ sign }) => sign.kind === "entry") ? program.entry : opening.undefinedAtStart(isa, program);
  if (use === undefined) {
    job.warn([{ severity: "warning", place: path, message, notes }]);
    return;
  }
  const proof = { message: `it starts with code that cannot run, at ${hex(use)}` };
  throw new InputError([{ severity: "error", place: path, message, notes: [proof, ...notes] }]);
}

function identDifference(isa: Isa, { is64, isLittle }: Ident): string | undefined {
  const { name, codeMemory, dataMemory } = isa;
  const widths = widthsOf(isa);
  const [bits, otherBits] = [is64 ? 64 : 32, Math.max(...widths)];
  const [order, otherOrder] = isLittle ? ["little", "big"] : ["big", "little"];
  const traits = [
    { fits: widths.some((width) => is64 === width > 32), file: `${bits}-bit`, processor: `${otherBits}-bit` },
    {
      fits: codeMemory.endian === order || dataMemory.endian === order,
      file: `${order}-endian`,
      processor: `${otherOrder}-endian`,
    },
  ].filter(({ fits }) => !fits);
  if (traits.length === 0) return undefined;
  const [file, processor] = [traits.map((each) => each.file), traits.map((each) => each.processor)];
  return `it is a ${file.join(", ")} ELF file, but '${name}' is ${processor.join(" and ")}`;
}

/** A processor of 64 bits may be described with fewer address bits, so its first file of registers counts too. */
function widthsOf({ codeMemory, registers }: Isa): number[] {
  const general = registers.find(({ count }) => count !== undefined && count > 1);
  return general ? [codeMemory.addressBits, general.width] : [codeMemory.addressBits];
}

function shows(sign: ElfSign, container: Container, { entry, symbols, mappingSymbols = [] }: Executable): boolean {
  switch (sign.kind) {
    case "flags":
      return (BigInt(container.header.flags) & sign.mask) !== 0n;
    case "entry":
      return (entry & sign.mask) !== 0n;
    case "symbol":
      return [...mappingSymbols, ...symbols].some(({ name }) => name.split(".")[0] === sign.name);
    case "above":
      return Number(readAttributes(container).get(sign.tag)) > sign.limit;
    case "has":
      return `${readAttributes(container).get(sign.tag) ?? ""}`.includes(sign.text);
  }
}
