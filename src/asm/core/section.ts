// The contents of a section while it is assembled. Whatever has a known size goes straight into one buffer. A gap takes
// no room there, and ends the current fragment.

import { bytesPerUnit } from "../../support/bit-field.ts";
import { inputError } from "../../support/diagnostics.ts";
import { LimitError, MAX_CONTENT_BYTES, MAX_SECTION_UNITS } from "../errors/limits.ts";
import { type Fragment, type Position, type SectionHeader, SectionLayout } from "../values/section-layout.ts";
import { type Value, valueAt } from "../values/values.ts";
import type { Deferred, Gap } from "./gaps.ts";
import { LineTable } from "./line-table.ts";

/** Limits the bytes that the sections of one file hold together. */
export class ContentBudget {
  private bytes = 0;

  spend(bytes: number): void {
    this.bytes += bytes;
    if (this.bytes > MAX_CONTENT_BYTES) {
      const limit = `${MAX_CONTENT_BYTES} (${MAX_CONTENT_BYTES >> 20} MiB)`;
      throw new LimitError(undefined, `this makes ${this.bytes} bytes of contents, but the limit is ${limit}`);
    }
  }
}

export class Section extends SectionLayout {
  readonly unitBytes: number;
  /** Gap n follows fragment n. */
  readonly gaps: Gap[] = [];
  /** The deferred lines whose size is final, and which therefore have their room in the buffer. */
  readonly fixups: Deferred[] = [];
  readonly lines = new LineTable();
  buffer = new Uint8Array(0);
  /** How many units the buffer holds. */
  length = 0;
  /** Whether an address in it is used, so that it must be kept even if empty. */
  isReferenced = false;
  /** Set by the flag `R`. */
  isRetained = false;
  /** Whether the linker, in choosing the final addresses, has left it out. */
  isRemoved = false;
  /** The bits of the last unit that `.pack` may still fill. A label, or any other contents, ends that. */
  spareBits = 0;
  /** The last fragment, to which units are added. */
  current: Fragment;
  /** The address of the last fragment is known to be a multiple of this. */
  private knownAlignment = 0;
  private readonly capacity: number;

  constructor(
    header: SectionHeader,
    private readonly budget: ContentBudget,
  ) {
    super(header);
    this.unitBytes = bytesPerUnit(header.memory);
    this.capacity = Math.min(Number(header.memory.size - (header.address ?? 0n)), MAX_SECTION_UNITS);
    this.current = this.startFragment();
  }

  get isZeroed(): boolean {
    return this.header.contents === "zeroed";
  }

  get position(): Position {
    return { fragment: this.current, within: this.length - this.current.start };
  }

  /** The current address, if it is a plain number already. */
  get address(): bigint | undefined {
    const { address } = this.header;
    return address !== undefined && this.fragments.length === 1 ? address + BigInt(this.length) : undefined;
  }

  /** The current address, known or not. */
  here(): Value {
    return this.address ?? valueAt(this.current, BigInt(this.length - this.current.start));
  }

  /** The address of the first unit, known or not. */
  start(): Value {
    return this.header.address ?? valueAt(this.fragments[0], 0n);
  }

  /** The units from the current address to the next multiple of `alignment`, unless that must wait for relaxation. */
  knownPadding(alignment: number): number | undefined {
    if (this.fragments.length === 1) return this.paddingAt(this.length, alignment);
    if (this.knownAlignment % alignment !== 0) return undefined;
    return (alignment - ((this.length - this.current.start) % alignment)) % alignment;
  }

  /** Adds zeroed units, and returns their offset in the buffer. */
  extend(units: number): number {
    const at = this.length;
    this.checkRoom(at + units);
    this.length += units;
    this.spareBits = 0;
    if (this.isZeroed) return at;
    this.budget.spend(units * this.unitBytes);
    if (this.length * this.unitBytes > this.buffer.length) {
      const grown = new Uint8Array(Math.max(this.length * this.unitBytes, 2 * this.buffer.length));
      grown.set(this.buffer);
      this.buffer = grown;
    }
    return at;
  }

  checkRoom(units: number): void {
    if (units <= this.capacity) return;
    const { name, memory, address } = this.header;
    const room = `'${memory.name}' has room for ${this.capacity}${address ? ` from 0x${address.toString(16)} on` : ""}`;
    const limit = this.capacity === MAX_SECTION_UNITS ? `the limit is ${MAX_SECTION_UNITS}` : room;
    throw new LimitError(undefined, `this makes '${name}' ${units} units long, but ${limit}`);
  }

  /** Throws unless the section can hold something other than zeros. */
  requireContents(): void {
    if (this.isZeroed) throw inputError(undefined, `'${this.header.name}' holds only zeros; use .data or .text`);
  }

  /** `knownAlignment` divides the address after the gap, whatever its size turns out to be. */
  addGap(gap: Gap, knownAlignment: number): void {
    this.gaps.push(gap);
    this.spareBits = 0;
    this.current = this.startFragment();
    this.knownAlignment = knownAlignment;
  }

  private startFragment(): Fragment {
    const start = this.length;
    const firstLine = this.lines.length;
    const fragment: Fragment = { kind: "fragment", section: this, start, offset: start, firstLine };
    this.fragments.push(fragment);
    return fragment;
  }
}
