// The host calls that reach the console, the files and the clock, with their results as behaviours hold them.
import type { GuestIo } from "./guest-io.ts";

const long = (result = -1): bigint => BigInt.asUintN(64, BigInt(result));

export const ioCalls = (io: GuestIo) => ({
  print: (byte: number) => io.output.put("output", byte),
  eprint: (byte: number) => io.output.put("error", byte),
  input: () => io.input(),
  peek: () => io.peek(),
  open: (path: bigint, mode: number) => io.open(path, mode) ?? -1,
  read: (file: number, address: bigint, count: bigint) => long(io.read(file, address, count)),
  write: (file: number, address: bigint, count: bigint) => long(io.write(file, address, count)),
  seek: (file: number, offset: bigint, whence: number) => long(io.seek(file, offset, whence)),
  close: (file: number) => io.close(file) ?? -1,
  file_kind: (path: bigint) => io.kind(path) ?? -1,
  file_size: (path: bigint) => long(io.size(path)),
  file_resize: (file: number, size: bigint) => (io.resize(file, size) ? 0 : -1),
  file_remove: (path: bigint) => (io.remove(path) ? 0 : -1),
  file_rename: (path: bigint, newPath: bigint) => (io.rename(path, newPath) ? 0 : -1),
  file_error: () => io.failure,
  folder_make: (path: bigint) => (io.makeFolder(path) ? 0 : -1),
  folder_entry: (path: bigint, index: number, address: bigint) => io.entry(path, index >>> 0, address) ?? -1,
  clock_millis: () => BigInt.asUintN(64, io.host.wallMillis()),
});
