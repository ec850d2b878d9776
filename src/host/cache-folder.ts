// The user's cache (docs/reference/cache.md): a folder of files, each named by a key. Nothing here ever fails.
//
// A file is written under another name and then renamed, so runs need no lock. Its reader checks its contents, so it
// need not be flushed either.
import * as fs from "node:fs";
import { dirname, join, posix, win32 } from "node:path";
import { uniqueSuffix } from "./files.ts";

const MAX_CACHE_BYTES = 64 << 20;
const MAX_ENTRY_BYTES = 16 << 20;
/** The time of a file says when it was last used, to within this many milliseconds. */
const USE_PRECISION = 3_600_000;
/** Entries, and what a killed run has left of one. The folder may hold other files, which are never removed. */
const OWN_FILE = /^[0-9a-f]{16}\.model(\.[\w-]+\.tmp)?$/;

let usesUsualFolder = false;

/** For the command line. The library writes only to a folder that the user has named. */
export function allowUsualCacheFolder(): void {
  usesUsualFolder = true;
}

/** Undefined if there is to be no cache. */
export function cacheFolderPath(): string | undefined {
  const { ISAFORGE_NO_CACHE, ISAFORGE_CACHE_DIR } = process.env;
  if (ISAFORGE_NO_CACHE && ISAFORGE_NO_CACHE !== "0") return undefined;
  return ISAFORGE_CACHE_DIR || (usesUsualFolder ? usualCacheFolder(process.platform, process.env) : undefined);
}

/** As the XDG Base Directory Specification says, a relative path counts as none. */
export function usualCacheFolder(platform: string, environment: NodeJS.ProcessEnv): string | undefined {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = environment;
  const paths = platform === "win32" ? win32 : posix;
  const within = (base: string | undefined, rest: string) =>
    base && paths.isAbsolute(base) ? paths.join(base, rest) : undefined;
  const own =
    platform === "win32"
      ? within(LOCALAPPDATA, "isaforge/Cache")
      : within(HOME, platform === "darwin" ? "Library/Caches/isaforge" : ".cache/isaforge");
  return within(XDG_CACHE_HOME, "isaforge") ?? own;
}

export class CacheFolder {
  constructor(
    private readonly path: string,
    private readonly maxBytes = MAX_CACHE_BYTES,
  ) {}

  read(key: string): Int32Array | undefined {
    const path = this.pathOf(key);
    const stats = attempt(() => fs.lstatSync(path, { throwIfNoEntry: false }));
    // In a folder that others can write to, their files must not decide what our programs do.
    if (!stats?.isFile() || stats.uid !== (process.geteuid?.() ?? stats.uid)) return undefined;
    const now = new Date();
    if (now.getTime() - stats.mtimeMs > USE_PRECISION) attempt(() => fs.utimesSync(path, now, now));
    return readWords(path);
  }

  write(key: string, contents: () => Uint8Array): void {
    const path = this.pathOf(key);
    const temporary = `${path}.${uniqueSuffix()}.tmp`;
    attempt(() => {
      makeFolder(this.path);
      fs.accessSync(this.path, fs.constants.W_OK);
      const bytes = contents();
      if (bytes.length > MAX_ENTRY_BYTES) return;
      this.shrinkTo(this.maxBytes - bytes.length);
      try {
        fs.writeFileSync(temporary, bytes, { flag: "wx", mode: 0o600 });
        fs.renameSync(temporary, path);
      } finally {
        fs.rmSync(temporary, { force: true });
      }
    });
  }

  private pathOf(key: string): string {
    return join(this.path, `${key}.model`);
  }

  /** Keeps the files that were used last. */
  private shrinkTo(bytes: number): void {
    const files = fs.readdirSync(this.path).flatMap((name) => {
      const path = join(this.path, name);
      const stats = OWN_FILE.test(name) ? fs.lstatSync(path, { throwIfNoEntry: false }) : undefined;
      return stats?.isFile() ? { path, stats } : [];
    });
    let total = 0;
    for (const { path, stats } of files.sort((first, second) => second.stats.mtimeMs - first.stats.mtimeMs)) {
      total += stats.size;
      if (total > bytes) attempt(() => fs.unlinkSync(path));
    }
  }
}

/** Undefined unless the file can be read, and is a whole number of words within the limit. */
export function readWords(path: string): Int32Array | undefined {
  return attempt(() => {
    const descriptor = fs.openSync(path, "r");
    try {
      const { size } = fs.fstatSync(descriptor);
      if (size > MAX_ENTRY_BYTES || size % 4 !== 0) return undefined;
      const words = new Int32Array(size / 4);
      return fs.readSync(descriptor, words) === size ? words : undefined;
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

/** Node's own `recursive` never returns on some file systems that refuse new folders. */
function makeFolder(path: string): void {
  if (fs.existsSync(path) || dirname(path) === path) return;
  makeFolder(dirname(path));
  attempt(() => fs.mkdirSync(path, { mode: 0o700 })); // Another run may have just made it.
}

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
