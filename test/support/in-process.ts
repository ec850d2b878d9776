import fs from "node:fs";
import { vi } from "vitest";
import { loadBundle } from "../../bin/bundle.js";
import type { Outcome, RunOptions } from "./process.ts";

const warm = loadBundle();

/**
 * Like `isaforge`, without the cost of a process. Calls must not overlap, and the
 * command must not use Node's own streams. `args` is split at spaces, outside single quotes.
 */
export async function inProcess(
  args: string,
  { cwd = ".", input = "", env, encoding }: RunOptions = {},
): Promise<Outcome> {
  const written: Buffer[][] = [[], [], []];
  let unread = Buffer.from(input);
  const { readSync, writeSync } = fs;
  const spies = [
    vi.spyOn(fs, "writeSync").mockImplementation((descriptor, bytes, offset, ...rest) => {
      if (descriptor > 2) return writeSync(descriptor, bytes, offset, ...rest);
      written[descriptor].push(Buffer.from(bytes.subarray(offset)));
      return bytes.length - offset;
    }),
    vi.spyOn(fs, "readSync").mockImplementation((descriptor, buffer, ...rest) => {
      if (descriptor !== 0) return readSync(descriptor, buffer, ...rest);
      const count = unread.copy(buffer, rest[0] ?? 0);
      unread = unread.subarray(count);
      return count;
    }),
  ];
  const plain = { NO_COLOR: undefined, FORCE_COLOR: undefined, GITHUB_WORKSPACE: undefined, TERM: "dumb" };
  for (const [name, value] of Object.entries({ ...plain, ...env })) vi.stubEnv(name, value);
  const home = process.cwd();
  process.chdir(cwd);
  try {
    const words = (args.match(/'[^']*'|[^ ]+/g) ?? []).map((word) => word.replaceAll("'", ""));
    // A bundle keeps the standard input that it has read as a file.
    await (words.includes("-") && input.length > 0 ? loadBundle() : warm).main(words);
    const [, stdout, stderr] = written.map((chunks) => Buffer.concat(chunks).toString(encoding));
    return { status: Number(process.exitCode ?? 0), stdout, stderr };
  } finally {
    process.exitCode = undefined;
    process.chdir(home);
    vi.unstubAllEnvs();
    for (const spy of spies) spy.mockRestore();
  }
}
