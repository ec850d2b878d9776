// The console and the files, as behaviours see them.

import {
  FILE_FAILURES,
  FILE_KINDS,
  FIRST_FILE,
  type GuestFolder,
  type MachineHost,
  OPEN_MODES,
  OutputBuffer,
  type OutputStream,
  SEEK_ORIGINS,
} from "../../machine/host.ts";
import type { Runtime } from "../interpreter/closures.ts";
import { toBits } from "../state/bits.ts";
import type { SparseMemory } from "../state/memory.ts";

const MAX_TRANSFER_BYTES = 1 << 20;
const MAX_NAME_BYTES = 1024;
/** What a file call counts towards an instruction's limit of work: it takes as long as many loop iterations. */
const FILE_CALL_WORK = 256;
const NEWLINE = 10;
const STANDARD_INPUT = 0;
const OUTPUT_STREAMS: Readonly<Record<number, OutputStream | undefined>> = { 1: "output", 2: "error" };

/** Each file call gives undefined if it fails. */
export class GuestIo {
  readonly output: OutputBuffer;
  private peeked: number | undefined;
  private listed: { readonly name: string; readonly entries: readonly string[] | undefined } | undefined;

  constructor(
    readonly host: MachineHost,
    private readonly granted: GuestFolder | undefined,
    private readonly memory: SparseMemory,
    private readonly runtime: Pick<Runtime, "countWork" | "writes" | "onAccess">,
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
    const mode = OPEN_MODES[modeNumber];
    return mode && this.withName(path, (folder, name) => folder.open(name, mode));
  }

  read(file: number, address: bigint, wanted: bigint): number | undefined {
    const count = this.countWithin(address, wanted);
    if (count === undefined) return undefined;
    const bytes = file === STANDARD_INPUT ? this.readLine(count) : this.files()?.read(file, count);
    return bytes && this.store(address, bytes);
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

  /** Closing a stream of the console succeeds, but it stays open. */
  close(file: number): number | undefined {
    return (file >= 0 && file < FIRST_FILE) || this.files()?.close(file) ? 0 : undefined;
  }

  /** The number of the reason why the folder last refused a call. */
  get failure(): number {
    return FILE_FAILURES.indexOf(this.granted?.failure ?? "notGranted") + 1;
  }

  kind(path: bigint): number | undefined {
    const status = this.withName(path, (folder, name) => folder.status(name, false));
    return status && FILE_KINDS.indexOf(status.kind);
  }

  size(path: bigint): number | undefined {
    return this.withName(path, (folder, name) => folder.status(name, true)?.size);
  }

  resize(file: number, size: bigint): boolean | undefined {
    return this.files()?.resize(file, Number(size));
  }

  remove(path: bigint): boolean | undefined {
    return this.withName(path, (folder, name) => folder.remove(name));
  }

  rename(path: bigint, newPath: bigint): boolean | undefined {
    return this.withName(path, (folder, name) => this.withName(newPath, (_, newName) => folder.rename(name, newName)));
  }

  makeFolder(path: bigint): boolean | undefined {
    return this.withName(path, (folder, name) => folder.makeFolder(name));
  }

  /** Stores the name of a folder's entry with a zero after it, and gives its length. Entry 0 rereads the folder. */
  entry(path: bigint, index: number, address: bigint): number | undefined {
    const found = this.withName(path, (folder, name) => {
      if (index === 0 || this.listed?.name !== name) {
        this.listed = { name, entries: folder.list(name) };
        this.runtime.countWork(this.listed.entries?.length ?? 0);
      }
      return this.listed.entries?.[index];
    });
    if (found === undefined) return undefined;
    const bytes = new TextEncoder().encode(`${found}\0`);
    const fits = this.countWithin(address, BigInt(bytes.length)) === bytes.length;
    return fits ? this.store(address, bytes) - 1 : undefined;
  }

  private withName<Result>(path: bigint, use: (folder: GuestFolder, name: string) => Result): Result | undefined {
    const most = this.countWithin(path, BigInt(MAX_NAME_BYTES + 1)) ?? 0;
    let length = 0;
    while (length < most && (this.memory.unitAt(path + BigInt(length)) & 0xffn) !== 0n) length++;
    const bytes = this.bytesAt(path, length);
    const name = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
    const folder = this.files();
    return folder && length < most && !name.includes("\ufffd") ? use(folder, name) : undefined;
  }

  private store(address: bigint, bytes: Uint8Array): number {
    const { memory, runtime } = this;
    const { unitBits } = memory.space;
    runtime.countWork(bytes.length);
    this.noteAccess(address, bytes.length, "write");
    bytes.forEach((byte, index) => {
      const at = address + BigInt(index);
      const unit = toBits(BigInt.asUintN(unitBits, BigInt(byte)), unitBits);
      memory.store(at, 1, unit);
      runtime.writes?.addStore(memory.space, at, 1, unit);
    });
    return bytes.length;
  }

  private noteAccess(address: bigint, units: number, verb: "read" | "write"): void {
    if (units > 0) this.runtime.onAccess?.(this.memory.space, address, units, verb);
  }

  private files(): GuestFolder | undefined {
    this.runtime.countWork(FILE_CALL_WORK);
    return this.granted;
  }

  /** Reads up to a newline, like a terminal, so that a program can answer a line without waiting for more. */
  private readLine(count: number): Uint8Array {
    const bytes: number[] = [];
    while (bytes.length < count && bytes.at(-1) !== NEWLINE) {
      const byte = this.input();
      if (byte < 0) break;
      bytes.push(byte);
    }
    return Uint8Array.from(bytes);
  }

  /** Cuts a transfer's size to the memory and the limit. Undefined if it starts outside the memory. */
  private countWithin(address: bigint, wanted: bigint): number | undefined {
    const room = this.memory.space.size - address;
    return room > 0n ? Math.min(Number(wanted), Number(room), MAX_TRANSFER_BYTES) : undefined;
  }

  private bytesAt(address: bigint, count: number): Uint8Array {
    this.runtime.countWork(count);
    this.noteAccess(address, count, "read");
    return new Uint8Array(count).map((_, index) => Number(this.memory.unitAt(address + BigInt(index)) & 0xffn));
  }
}
