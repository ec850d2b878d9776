// Turns the operating system's refusals into messages about a user's file.
import { inputError } from "../support/diagnostics.ts";

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EBADF: "it is not open for that",
  EDQUOT: "the disk quota is used up",
  EEXIST: "part of the path is a file, not a folder",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
  ENOENT: "no such file or folder",
  ENOSPC: "no space left on the device",
  ENOTDIR: "part of the path is a file, not a folder",
  EPERM: "permission denied",
  EPIPE: "the pipe is closed",
  EROFS: "the file system is read-only",
};

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "syscall" in error && "code" in error ? String(error.code) : undefined;
}

export function accessing<Result>(path: string, verb: "read" | "write", step: () => Result): Result {
  if (path === "" || path.includes("\0")) throw inputError(undefined, `cannot ${verb} '${path}': not a file name`);
  try {
    return step();
  } catch (error) {
    const code = errorCode(error);
    if (code === undefined) throw error;
    throw inputError(path, `cannot ${verb}: ${CAUSES[code] ?? `system error ${code}`}`);
  }
}
