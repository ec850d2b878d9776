// cases/NAME/*.s is assembled for cases/NAME.isa, and cases/descriptions/*.isa is checked.
// Set UPDATE_GOLDEN to refresh the goldens.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { expect, test } from "vitest";
import { checkAssemblySyntax } from "../../src/asm/assemble.ts";
import { readObject, writeObject } from "../../src/elf/object.ts";
import { renderDiagnostic } from "../../src/support/diagnostics.ts";
import { assembleWith, CASES, errorOf, readCase, testTarget } from "./support.ts";

function formulaText(formula, symbols) {
  const inner = (part) => formulaText(part, symbols);
  if (formula.kind === "number") return `${formula.value}`;
  if (formula.kind === "leaf") return formula.leaf === "here" ? "here" : symbols[formula.leaf].name;
  if (formula.kind === "unary") return formula.operator + inner(formula.operand);
  if (formula.kind === "binary") return `(${inner(formula.left)} ${formula.operator} ${inner(formula.right)})`;
  return `(${inner(formula.condition)} ? ${inner(formula.ifTrue)} : ${inner(formula.ifFalse)})`;
}

function render({ object, listing, warnings }) {
  const { sections, symbols } = readObject(writeObject(object), "main.o");
  const lines = sections.flatMap(({ name, kind, memory, size, alignment, address, relocations }) => [
    `${name}: ${kind} in memory ${memory}, size ${size}, alignment ${alignment}, address ${address ?? "free"}`,
    ...relocations.map(({ offset, field, value, place }) => {
      const action = field.runs.length > 0 ? "put" : "check";
      return `  ${offset}: ${action} ${field.sign} ${field.width} ${formulaText(value, symbols)} from ${place}`;
    }),
  ]);
  return [listing, ...lines, ...warnings.map(renderDiagnostic)].join("\n");
}

function compare(path: string, text: string) {
  const actual = `${text.replaceAll(CASES + sep, "").replaceAll(`descriptions${sep}`, "")}\n`;
  const golden = join(CASES, `${path}.golden`);
  if (process.env.UPDATE_GOLDEN) writeFileSync(golden, actual);
  expect(actual).toBe(readFileSync(golden, "utf8"));
}

const namesIn = (folder: string, ending: string) =>
  readdirSync(join(CASES, folder))
    .filter((name) => name.endsWith(ending))
    .sort();

for (const target of namesIn(".", ".isa").map((name) => name.replace(".isa", ""))) {
  test(`${target}.isa is sound`, () => expect(() => checkAssemblySyntax(testTarget(target).isa)).not.toThrow());

  const files = Object.fromEntries(namesIn(target, ".inc").map((name) => [name, readCase(`${target}/${name}`)]));
  for (const name of namesIn(target, ".s")) {
    const path = `${target}/${name}`;
    const run = () => assembleWith(target, readCase(path), files, { listing: true });
    test(path, () => compare(path, name.startsWith("bad-") ? errorOf(run).message : render(run())));
  }
}

for (const name of namesIn("descriptions", ".isa")) {
  test(`descriptions/${name}`, () => {
    const { isa } = testTarget(`descriptions/${name.replace(".isa", "")}`);
    compare(`descriptions/${name}`, errorOf(() => checkAssemblySyntax(isa)).message);
  });
}
