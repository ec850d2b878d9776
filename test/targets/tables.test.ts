// Keeps the instruction tables of the target pages true. UPDATE_GOLDEN=1 rewrites them.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openTarget } from "../../src/host/descriptions.ts";
import { projectRoot } from "../support/files.ts";
import { instructionTables } from "./instruction-tables.ts";

const TARGET_OF_PAGE = {
  isa34: "isa34",
  piculet: "piculet",
  "qupls-copro": "qupls-copro",
  "qupls-scp": "qupls-scp",
  safa: "safa",
  srm: "srm64m",
  wpm: "wpm",
  zen: "zen",
};
const GENERATED = /(?<=<!-- instructions -->\n)[\s\S]*(?=<!-- \/instructions -->)/;

/** The formatter pads the cells of some tables, and not of others. */
const unpadded = (text = "") => text.replace(/ *\| */g, "|").replace(/-{3,}/g, "---");

for (const [name, target] of Object.entries(TARGET_OF_PAGE)) {
  test(`docs/${name}.md lists the instructions of ${target}`, () => {
    const path = join(projectRoot, "docs", `${name}.md`);
    const page = () => readFileSync(path, "utf8");
    const shown = () => unpadded(GENERATED.exec(page())?.[0]);
    const tables = `\n${instructionTables(openTarget(target).isa)}\n\n`;
    if (process.env.UPDATE_GOLDEN && shown() !== unpadded(tables)) {
      const updated = page().replace(GENERATED, () => tables);
      writeFileSync(path, updated);
    }
    expect(shown()).toBe(unpadded(tables));
  });
}
