// Takes an assembly program and a Java program through the library. Nothing is written to disk.
import { fileURLToPath } from "node:url";
import { assemble, IsaforgeError, link, run, transpile, verify } from "isaforge";

/** @param {string} name */
const sample = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));

const object = assemble(sample("srm/hello.s"), { target: "srm" }).output;
console.log(run(link([object]).output, { maxSteps: 1000 }).stdout.trim());

const rom = link([object], { format: "bin" }).output;
console.log(`${rom.contents.length} bytes of ROM`);

const image = transpile([sample("java/running-example.jar")]).output;
console.log(`${verify(image).length} problems, and it prints ${run(image).stdout.trim()}`);

try {
  assemble({ path: "typo.s", contents: "\n  lid a0, 1\n" }, { target: "srm" });
} catch (error) {
  if (!(error instanceof IsaforgeError)) throw error;
  for (const { file, line, column, message } of error.diagnostics) console.log(`${file}:${line}:${column}: ${message}`);
}
