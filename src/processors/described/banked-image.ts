// Reads a memory file for a board that starts in a window. Such a file is the ROM that the window shows.
import type { Executable, LoadedSection, TargetInfo } from "../../elf/model.ts";
import type { Target } from "../../host/described/descriptions.ts";
import type { Isa, Window } from "../../isa/model.ts";
import { bytesPerUnit } from "../../support/bit-field.ts";

/** The window that holds the reset vector or, without one, the origin. */
export function startWindow({ windows, options }: Isa): Window | undefined {
  const address = options.resetVector ?? options.origin;
  return windows.find(({ memory, start, end }) => memory.index === 0 && address >= start && address < end);
}

/** `read` takes the file for the contents of a target's first memory. A `base` is an address of the code memory. */
export function readImage(
  { isa, info }: Target,
  base: bigint | undefined,
  read: (target: TargetInfo) => Executable,
): Executable {
  const first = base === undefined ? startWindow(isa) : undefined;
  if (!first) return read(info);
  const stored = read({ ...info, memories: [info.memories[first.store.index]], origin: 0n });
  const sections = stored.sections.flatMap((section) => cutIntoBanks(section, first, isa));
  return { ...stored, target: info, entry: info.origin, sections };
}

/** The file does not say where a bank runs. One that no window shows at the start is given to a window that can. */
function cutIntoBanks(stored: LoadedSection, first: Window, { windows }: Isa): LoadedSection[] {
  const { store } = first;
  const others = windows.filter((each) => each !== first && each.memory === first.memory && each.store === store);
  const unitBytes = bytesPerUnit(store);
  const sections: LoadedSection[] = [];
  for (let done = 0; done < stored.size; ) {
    const loadAddress = stored.address + BigInt(done);
    const showsFirst = ({ size, register }: Window) => loadAddress / BigInt(size) === register.initial;
    const window = [first, ...others].find(showsFirst) ?? others.at(0) ?? first;
    const [bank, offset] = [Number(loadAddress / BigInt(window.size)), loadAddress % BigInt(window.size)];
    const size = Math.min(stored.size - done, window.size - Number(offset));
    const contents = stored.contents.subarray(done * unitBytes, (done + size) * unitBytes);
    const place = { address: window.start + offset, loadMemory: store.index, loadAddress, bank };
    sections.push({ ...stored, name: `.bank${bank}`, size, contents, ...place });
    done += size;
  }
  return sections;
}
