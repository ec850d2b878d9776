// The size of a described processor's program, label by label.
import type { ElfSymbol, Executable } from "../../elf/model.ts";
import { storedRuns } from "../../elf/stored.ts";
import { fillsGaps, type ImageFormat } from "../../link/formats/formats.ts";
import type { LinkResult } from "../../link/link.ts";
import { getOrCreate } from "../../support/maps.ts";
import type { BuildJob } from "../common/job-options.ts";
import { checkBudget, type Part } from "../common/size-budget.ts";
import { imageFiles } from "./bank-files.ts";

/** What counts is what the memories must hold, not the text or the symbols of the file. */
export function checkLinkedSize(linked: LinkResult, format: ImageFormat | undefined, job: BuildJob): void {
  if (job.maxSize === undefined) return;
  const { executable } = linked;
  const stored =
    format && fillsGaps(format)
      ? imageFiles(linked, "bin", job)
      : storedRuns(executable.sections, executable.target?.memories ?? []);
  const size = stored.reduce((sum, { contents }) => sum + contents.length, 0);
  checkBudget(size, () => partsOf(executable), "gaps, which this format fills", job);
}

/** A label's part runs up to the next label. A local label, `owner.name`, counts for its owner. */
function partsOf({ sections, symbols }: Executable): Part[] {
  const names = new Set(symbols.map(({ name }) => name));
  const labels = symbols
    .filter(({ name, type }) => type !== "section" && !(name.includes(".", 1) && names.has(name.split(".")[0])))
    .sort((a, b) => Number(a.value - b.value));
  const bySection = new Map<ElfSymbol["section"], ElfSymbol[]>();
  for (const label of labels) getOrCreate(bySection, label.section, () => []).push(label);
  return sections.flatMap(({ name: section, address, size, contents }, index) => {
    const starts = (bySection.get(index) ?? []).map(({ name, value, place }) => ({
      name: `${name} in ${section}${place ? ` (${place})` : ""}`,
      offset: Math.min(Math.max(Number(value - address), 0), size),
    }));
    return [{ name: section, offset: 0 }, ...starts].map(
      ({ name, offset }, at): Part => [name, ((starts[at]?.offset ?? size) - offset) * (contents.length / size)],
    );
  });
}
