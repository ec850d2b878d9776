// The stack as the compiler knows it: which words and flags differ from memory, and which words it has loaded.
//
// Offsets count words from the frame of the method that is being compiled. A write only changes this image. Memory is
// brought up to date before a call, a return and a loop's next lap, and by the host after an exit. A program can read
// what earlier frames left behind, so a dirty word stays dirty above the stack pointer. A flag means nothing there.
import { I32, I64, Type } from "../../../../wasm/opcodes.ts";
import { known, lazy, type Node } from "./nodes.ts";

/** A 64-bit value takes two words, the high half first. */
export const Half = { whole: 0, high: 1, low: 2 } as const;

export interface Word {
  readonly value: Node;
  readonly half: number;
  readonly isDirty: boolean;
}

/** A loop's header makes phis for the slots that are read, so that they stay in registers from lap to lap. */
export interface Loop {
  phiFor(offset: number, width: 32 | 64): Node;
}

/** The frame pointer before the method has made its frame. */
export const NO_FRAME = -1;

export class StackImage {
  /** Stands for what memory holds. Each flush starts a new one. */
  epoch: object = {};
  /** From this offset up, words have been stored within the epoch. */
  floor = Number.POSITIVE_INFINITY;
  /** The header at which the epoch began, while the code is within its loop. */
  loop: Loop | undefined = undefined;

  /** The arrays start at the lowest offset in reach, `-reach`. They hold nothing for what is only in memory. */
  constructor(
    readonly reach: number,
    public framePointer: number,
    public stackPointer: number,
    private readonly words: (Word | undefined)[] = [],
    private readonly flags: (Node | undefined)[] = [],
  ) {}

  copy(): StackImage {
    const copy = new StackImage(this.reach, this.framePointer, this.stackPointer, [...this.words], [...this.flags]);
    copy.epoch = this.epoch;
    copy.floor = this.floor;
    copy.loop = this.loop;
    return copy;
  }

  /** The image once memory is up to date. */
  emptied(): StackImage {
    return new StackImage(this.reach, this.framePointer, this.stackPointer);
  }

  /** It holds nothing from this offset on. */
  get end(): number {
    return Math.max(this.words.length, this.flags.length) - this.reach;
  }

  wordAt(offset: number): Word | undefined {
    return this.words[offset + this.reach];
  }

  setWord(offset: number, word: Word | undefined): void {
    while (this.words.length < offset + this.reach) this.words.push(undefined);
    this.words[offset + this.reach] = word;
  }

  /** Undefined unless the flag is dirty. */
  flagAt(offset: number): Node | undefined {
    return offset < this.stackPointer ? this.flags[offset + this.reach] : undefined;
  }

  setFlag(offset: number, flag: Node | undefined): void {
    const isStored = flag?.source?.kind === "flag" && flag.source.at === offset;
    while (this.flags.length < offset + this.reach) this.flags.push(undefined);
    this.flags[offset + this.reach] = isStored ? undefined : flag;
  }

  /** A flag in memory is loaded only where it is used. That is safe, since a flush first loads those it still needs. */
  readFlag(offset: number): Node {
    return this.flagAt(offset) ?? known({ kind: "flag", at: offset }, (out) => out.loadFlag(offset));
  }

  set(offset: number, value: Node, isDirty: boolean): void {
    const isWide = value.width === 64;
    this.setWord(offset, { value, half: isWide ? Half.high : Half.whole, isDirty });
    if (isWide) this.setWord(offset + 1, { value, half: Half.low, isDirty });
  }

  /** The value that fills exactly the words from this offset, if one does. */
  valueAt(offset: number, width: 32 | 64): Node | undefined {
    const first = this.wordAt(offset);
    if (width === 32) return first?.half === Half.whole ? first.value : undefined;
    const second = this.wordAt(offset + 1);
    const isPair = first?.half === Half.high && second?.half === Half.low && first.value === second.value;
    return isPair ? first.value : undefined;
  }

  /** True if the words from this offset are as they were when the epoch began. */
  isUntouched(offset: number, width: 32 | 64): boolean {
    const last = offset + width / 32 - 1;
    return last < this.floor && !this.wordAt(offset)?.isDirty && !this.wordAt(last)?.isDirty;
  }

  /** True if memory still holds a loaded value where it was loaded from. */
  isAtHome(value: Node): boolean {
    return value.epoch === this.epoch && value.home + value.width / 32 <= this.floor;
  }
}

/** The 32 bits that a word holds. */
export function bitsOf({ value, half }: Word): Node {
  if (half === Half.whole) return value;
  return lazy(Type.i32, [value], (out) => {
    out.bits(value);
    if (half === Half.high) out.code.i64(32).op(I64.shrU);
    out.code.op(I32.wrap);
  });
}
