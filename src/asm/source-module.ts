// A source file that has been read, on its way to a module: it is relaxed, built, and may then be listed.
import type { Module, ObjectSection, PlacedModule } from "../elf/model.ts";
import { once } from "../support/maps.ts";
import type { Assembler } from "./core/assembler.ts";
import type { Listing } from "./core/listing.ts";
import { ObjectSymbols } from "./core/object-symbols.ts";
import { findUses, referencesFor } from "./core/references.ts";
import type { Section } from "./core/section.ts";
import { ModuleBuilder } from "./module.ts";
import type { Pools } from "./pools/pools.ts";
import type { Relaxable } from "./relaxation.ts";
import type { FastPath } from "./stencils/fast-path.ts";
import { linkedBy, NOT_LINKED } from "./values/linked.ts";

const NO_CONTENTS = { contents: new Uint8Array(0), relocations: [], lines: [] };

export class SourceModule implements Relaxable {
  /** The sections of the module that was outlined or built last. */
  private sections: readonly Section[] = [];
  private isOutlined = false;
  private readonly uses = once(() => findUses(this.asm));

  constructor(
    readonly title: Pick<Module, "name" | "identity">,
    readonly asm: Assembler,
    readonly pools: Pools | undefined,
    public fastPath: FastPath | undefined,
    private readonly listing: Listing | undefined,
  ) {}

  /** Enough of the module for the linker to place it, with the sizes of the last round of relaxation. */
  outline(): Module {
    const symbols = new ObjectSymbols(this.asm);
    this.sections = symbols.sections;
    this.isOutlined = true;
    const sections = this.sections.flatMap(({ header, size, alignment, isRetained }): ObjectSection[] => {
      const { name, contents: kind, memory, address, group } = header;
      return kind === "discarded"
        ? []
        : [{ name, kind, memory: memory.index, alignment, size, address, isRetained, group, ...NO_CONTENTS }];
    });
    return { ...this.title, sections, symbols: symbols.outline(), references: this.references() };
  }

  /** Takes the addresses of the last outline. A second copy of an import has none, as it is not linked. */
  placeAt(placed: PlacedModule | undefined): void {
    this.asm.linked = placed ? linkedBy(placed, this.sections) : NOT_LINKED;
    if (!placed) return;
    for (const [index, section] of this.sections.entries()) section.isRemoved = placed.addresses[index] === undefined;
  }

  build(): Module {
    const builder = new ModuleBuilder(this.asm, this.pools, this.fastPath);
    this.sections = builder.symbols.sections;
    return { ...this.title, ...builder.build(), ...(this.isOutlined && { references: this.references() }) };
  }

  /** They are worked out only if the linker asks. */
  private references(): Module["references"] {
    const { asm, sections } = this;
    return once(() => referencesFor(asm, this.uses(), sections));
  }

  /** `module` is what `build` gave. Once it is linked, the listing shows the addresses and units of the program. */
  list(module: Module, placed?: PlacedModule): string | undefined {
    const { sections, asm } = this;
    const units = (index: number) => placed?.contents?.[index] ?? module.sections[index].contents;
    return this.listing?.render({
      module,
      placed,
      contents: new Map(sections.map((section, index) => [section, units(index)])),
      linked: placed ? linkedBy(placed, sections) : NOT_LINKED,
      addressBits: asm.set.addressBits,
    });
  }
}
