// Assembles, disassembles and runs text for a description that a test gives as text.
import { assemble, checkAssemblySyntax } from "../../src/asm/assemble.ts";
import { disassemble } from "../../src/dis/disassemble.ts";
import { link } from "../../src/link/link.ts";
import { IsaMachine } from "../../src/sim/machine.ts";
import { Source } from "../../src/support/source.ts";
import { errorsOf, loadText } from "./load.ts";

export function described(description: string) {
  const isa = loadText(description);
  checkAssemblySyntax(isa);
  const target = { name: isa.name, memories: isa.memories, origin: isa.options.origin, elfMachine: 0, elfFlags: 0 };
  const objectOf = (text: string) => assemble(new Source("test.s", text), { isa, target }).object;
  const build = (...texts: string[]) =>
    link(texts.map((text) => ({ path: "test.s", object: objectOf(text) }))).executable;
  const linesOf = (file) =>
    [...disassemble(isa, file).matchAll(/^ +(\S.*?) +(?:;|@|#|\/\/) [\da-f]+(?::.*)?$/gm)].map(([, text]) => text);
  return {
    isa,
    objectOf,
    /** The code that the sources give once they are linked. */
    hex: (...texts: string[]) =>
      Buffer.from(build(...texts).sections.find(({ kind }) => kind === "code").contents).toString("hex"),
    errors: (...texts: string[]) => errorsOf(() => build(...texts)),
    /** The statements of the disassembly, of the executable and of the object. */
    dis: (text: string) => linesOf(build(text)),
    disObject: (text: string) => linesOf(objectOf(text)),
    run(texts: string | string[], steps: number) {
      const host = { writeOutput() {}, writeError() {}, readInput: () => -1, wallMillis: () => 0n };
      const machine = new IsaMachine(isa, build(...[texts].flat()), { path: "test.s", host });
      machine.run(steps);
      return machine;
    },
  };
}

/** A source that gives symbols their values only when it is linked. */
export const defining = (symbols: Record<string, number>): string =>
  Object.entries(symbols)
    .map(([name, value]) => `.globl ${name}\n${name} = ${value}\n`)
    .join("");
