// The methods of the AMIDAR class library that its simulator carries out itself, found by name.

import { MachineFault } from "../../java/machine/faults.ts";
import type { GuestFolder } from "../../machine/host.ts";
import {
  charactersOf,
  type Guest,
  type HostMethod,
  type HostMethods,
  SHOW_BY_TYPE,
  type Show,
} from "../model/host-methods.ts";
import { InputStreams } from "./input-streams.ts";

const StringField = { value: 0, count: 2, offset: 3 } as const;
const NAME_FIELD = 0;
/** The size that the original simulator gives its cache benchmarks by default. */
const BENCHMARK_SCALE = 6;

function textOf(guest: Guest, string: number): string {
  if (string === 0) return "null";
  const [value, count, offset] = Object.values(StringField).map((field) => guest.word(string, field));
  return charactersOf(guest, value, offset, count);
}

const printing =
  (show: Show): HostMethod =>
  (args, guest) => {
    guest.print("output", show(args.subarray(1), guest));
    return [];
  };

const word = (value: bigint, shift: bigint): number[] => [Number(BigInt.asIntN(32, value >> shift))];

const copyArray: HostMethod = ([source, from, target, to, length], guest) => {
  const scale = guest.hasWideElements(source) ? 2 : 1;
  guest.copy(source, scale * from, target, scale * to, scale * length);
  return [];
};

const PRINT = "java/io/PrintStream.print";

const STATELESS = new Map<string, HostMethod>([
  [`${PRINT}ln()V`, printing(() => "\n")],
  ...Object.entries(SHOW_BY_TYPE).map(([type, show]) => [`${PRINT}(${type})V`, printing(show)] as const),
  [`${PRINT}(S)V`, printing(SHOW_BY_TYPE.I)],
  [`${PRINT}(B)V`, printing(SHOW_BY_TYPE.I)],
  [`${PRINT}(Ljava/lang/String;)V`, printing(([string], guest) => textOf(guest, string))],
  ["java/io/PrintStream.flush()V", () => []],
  ["java/lang/System.arraycopyN(Ljava/lang/Object;ILjava/lang/Object;II)V", copyArray],
  ["java/lang/Float.floatToIntBits(F)I", ([bits]) => [bits]],
  ["java/lang/Float.intBitsToFloat(I)F", ([bits]) => [bits]],
  ["java/lang/System.currentTimeMillisLow()I", (_, guest) => word(guest.wallMillis(), 0n)],
  ["java/lang/System.currentTimeMillisHigh()I", (_, guest) => word(guest.wallMillis(), 32n)],
  ["java/lang/System.nanoTimeLow()I", (_, guest) => word(guest.nanoTime(), 0n)],
  ["java/lang/System.nanoTimeHigh()I", (_, guest) => word(guest.nanoTime(), 32n)],
  ["de/amidar/AmidarSystem.invalidateFlushAllCaches()V", () => []],
  ["de/amidar/cacheBench/CacheBenchParameters.getBenchmarkScale()I", () => [BENCHMARK_SCALE]],
]);

function fileMethods(folder: GuestFolder | undefined, streams = new InputStreams(folder)): Map<string, HostMethod> {
  const open = (guest: Guest, object: number): number => {
    const name = textOf(guest, guest.word(object, NAME_FIELD));
    const file = folder?.open(name, "read");
    if (file !== undefined) return file;
    throw new MachineFault(`cannot read '${name}'${folder ? " in the granted folder" : ": grant a folder with --dir"}`);
  };
  const read = (guest: Guest, stream: number, count: number) => streams.read(stream, count, () => open(guest, stream));
  const length = (guest: Guest, object: number): bigint => {
    const file = open(guest, object);
    const size = folder?.size(file) ?? 0;
    folder?.close(file);
    return BigInt(size);
  };
  const readInto: HostMethod = ([stream, array, offset, count], guest) => {
    const bytes = read(guest, stream, Math.max(Math.min(count, guest.sizeOf(array)), 0));
    for (const [index, byte] of bytes.entries()) guest.setWord(array, offset + index, (byte << 24) >> 24);
    return [bytes.length === 0 && count > 0 ? -1 : bytes.length];
  };
  return new Map<string, HostMethod>([
    ["java/io/FileInputStream.read()I", ([stream], guest) => [read(guest, stream, 1).at(0) ?? -1]],
    ["java/io/FileInputStream.read([BII)I", readInto],
    ["java/io/File.lengthA()I", ([file], guest) => word(length(guest, file), 0n)],
    ["java/io/File.lengthB()I", ([file], guest) => word(length(guest, file), 32n)],
  ]);
}

export const isHostMethod = (name: string): boolean => STATELESS.has(name) || fileMethods(undefined).has(name);

export function amidarHostMethods(names: readonly string[], folder: GuestFolder | undefined): HostMethods {
  const streams = new InputStreams(folder);
  const known = new Map([...STATELESS, ...fileMethods(folder, streams)]);
  // The library's own code for these two runs as well.
  known.set("java/io/FileInputStream.<init>(Ljava/lang/String;)V", ([stream]) => void streams.begin(stream));
  known.set("java/io/FileInputStream.close()V", ([stream]) => void streams.close(stream));
  const methods = new Map<number, HostMethod>();
  for (const [index, name] of names.entries()) {
    const method = known.get(name);
    if (method) methods.set(index, method);
  }
  return methods;
}
