// The console and the files, as behaviours see them.
import { type Bits, toBits } from "./bits.ts";
import type { Runtime } from "./closures.ts";
import {
  FIRST_FILE,
  type GuestFiles,
  type MachineHost,
  OPEN_MODES,
  OutputBuffer,
  type OutputStream,
  SEEK_ORIGINS,
} from "./host.ts";
import type { SparseMemory } from "./memory.ts";

const MAX_TRANSFER_BYTES = 1 << 20;
const MAX_NAME_BYTES = 1024;
/** A call on a file takes the host as long as many rounds of a loop. */
const FILE_CALL_WORK = 256;
const NEWLINE = 10;
const STANDARD_INPUT = 0;
const OUTPUT_STREAMS: Readonly<Record<number, OutputStream | undefined>> = { 1: "output", 2: "error" };

/** The file calls give undefined on failure. */
export class GuestIo {
  readonly output: OutputBuffer;
  private peeked: number | undefined;

  constructor(
    private readonly host: MachineHost,
    private readonly granted: GuestFiles | undefined,
    private readonly memory: SparseMemory,
    private readonly runtime: Pick<Runtime, "spend" | "writes">,
  ) {
    this.output = new OutputBuffer(host);
  }

  peek(): number {
    if (this.peeked === undefined) {
      this.output.flush(); // A prompt must show before the wait.
      this.peeked = this.host.readInput();
    }
    return this.peeked;
  }

  input(): number {
    const byte = this.peek();
    this.peeked = undefined;
    return byte;
  }

  print(stream: OutputStream, bytes: Uint8Array): number {
    for (const byte of bytes) this.output.put(stream, byte);
    return bytes.length;
  }

  open(path: bigint, modeNumber: number): number | undefined {
    const bytes = this.bytesAt(path, this.countWithin(path, BigInt(MAX_NAME_BYTES + 1)) ?? 0);
    const length = bytes.indexOf(0);
    const mode = OPEN_MODES[modeNumber];
    if (length < 0 || !mode) return undefined;
    const name = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes.subarray(0, length));
    return name.includes("\ufffd") ? undefined : this.files()?.open(name, mode);
  }

  read(file: number, address: bigint, wanted: bigint): number | undefined {
    const count = this.countWithin(address, wanted);
    if (count === undefined) return undefined;
    const bytes = file === STANDARD_INPUT ? this.readLine(count) : this.files()?.read(file, count);
    if (!bytes) return undefined;
    const { memory, runtime } = this;
    const { unitBits } = memory.space;
    runtime.spend(bytes.length);
    bytes.forEach((byte, index) => {
      const at = address + BigInt(index);
      const unit: Bits = toBits(BigInt.asUintN(unitBits, BigInt(byte)), unitBits);
      memory.store(at, 1, unit);
      runtime.writes?.addStore(memory.space, at, 1, unit);
    });
    return bytes.length;
  }

  write(file: number, address: bigint, wanted: bigint): number | undefined {
    const count = this.countWithin(address, wanted);
    if (count === undefined) return undefined;
    const bytes = this.bytesAt(address, count);
    const stream = OUTPUT_STREAMS[file];
    return stream ? this.print(stream, bytes) : this.files()?.write(file, bytes);
  }

  seek(file: number, offset: bigint, whence: number): number | undefined {
    const origin = SEEK_ORIGINS[whence];
    return origin && this.files()?.seek(file, BigInt.asIntN(64, offset), origin);
  }

  /** The console stays open. */
  close(file: number): number | undefined {
    return (file >= 0 && file < FIRST_FILE) || this.files()?.close(file) ? 0 : undefined;
  }

  private files(): GuestFiles | undefined {
    this.runtime.spend(FILE_CALL_WORK);
    return this.granted;
  }

  /** As from a terminal, so that a program can answer a line without waiting for more. */
  private readLine(count: number): Uint8Array {
    const bytes: number[] = [];
    while (bytes.length < count && bytes.at(-1) !== NEWLINE) {
      const byte = this.input();
      if (byte < 0) break;
      bytes.push(byte);
    }
    return Uint8Array.from(bytes);
  }

  /** How much of a transfer is made. Undefined if it starts outside the memory. */
  private countWithin(address: bigint, wanted: bigint): number | undefined {
    const room = this.memory.space.size - address;
    return room > 0n ? Math.min(Number(wanted), Number(room), MAX_TRANSFER_BYTES) : undefined;
  }

  private bytesAt(address: bigint, count: number): Uint8Array {
    this.runtime.spend(count);
    return new Uint8Array(count).map((_, index) => Number(this.memory.unitAt(address + BigInt(index)) & 0xffn));
  }
}
