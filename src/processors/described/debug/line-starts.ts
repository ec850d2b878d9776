// The places at which a step or a breakpoint on a line stops.
import type { LineStart } from "../../../debug/debuggee.ts";
import { addressIndexOf, isStatement } from "../../../elf/address-index.ts";
import type { Executable, LineEntry } from "../../../elf/model.ts";

/** A compiler has a row for each part of a line. Of those that follow each other, only the first statement counts. */
export function lineStartsIn(executable: Executable, section: number): LineStart[] {
  const index = addressIndexOf(executable);
  const base = executable.sections[section].address;
  const startsFunction = (address: bigint) => {
    const label = index.labelIn(section, address);
    return label?.type === "function" && label.value === address;
  };
  const starts: LineStart[] = [];
  let begun: LineEntry | undefined;
  for (const entry of index.linesOf(section)) {
    const { offset, file, line, detail } = entry;
    if (begun?.line !== line || begun.file !== file) begun = undefined;
    if (line === 0 || !isStatement(entry)) continue;
    const address = base + BigInt(offset);
    if (!begun || !detail || (offset > begun.offset && startsFunction(address))) starts.push({ address, file, line });
    begun = entry;
  }
  return starts;
}
