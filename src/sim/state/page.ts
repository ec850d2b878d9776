// A page of a described processor's memory.
//
// Each unit has a mark: whether it was ever written, and whether a decoded instruction depends on it. A page that is
// allocated by a store counts as written throughout, so most pages share one array of marks, which never changes.
export const PAGE_BITS = 12;
export const PAGE_UNITS = 1 << PAGE_BITS;

/** In a large memory, the first store to a unit marks the whole of its group as written. */
export const GROUP_BITS = 6;
export const GROUP_UNITS = 1 << GROUP_BITS;

export const WRITTEN = 1;
export const WATCHED = 2;

export const ALL_WRITTEN: Uint8Array = new Uint8Array(PAGE_UNITS).fill(WRITTEN);

export class Page {
  view: DataView;

  /** `units` is less than a whole page where the memory ends. */
  constructor(
    readonly number: number,
    readonly units: number,
    unitBytes: number,
    public marks: Uint8Array,
  ) {
    this.view = new DataView(new ArrayBuffer(units * unitBytes));
  }

  /** Moves the contents to their place in a buffer that is still zero there. */
  moveTo(buffer: ArrayBuffer, address: number): void {
    const { bytes } = this;
    this.view = new DataView(buffer, address, bytes.length);
    this.bytes.set(bytes);
  }

  get bytes(): Uint8Array {
    return new Uint8Array(this.view.buffer, this.view.byteOffset, this.view.byteLength);
  }
}
