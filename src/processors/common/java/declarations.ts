// What the declarations of all Java processors share.
import { fileExists, isFolder, isRegularOrAbsent, STANDARD_INPUT } from "../../../host/files.ts";
import { endsInZip } from "../../../java/classpath/zip-end.ts";
import { hasMagic } from "../../../support/bytes.ts";
import { bytesOf, type Input, type OptionName, pathOf } from "../job-options.ts";

/** Java programs often leave the closing of files to the end of the run. */
export const JAVA_PROCESSOR = { kind: "java", maxOpenFiles: 4096, hasAbsoluteNames: true } as const;

/** A processor that has no use for one of these, such as `optimization`, accepts and ignores it. */
export const JAVA_OPTIONS: readonly OptionName[] = [
  ...(["mainClass", "classPath", "jdk", "strict", "why", "optimization", "statistics"] as const),
  ...(["keep", "keepFile", "keepAll", "learn", "listMissing"] as const),
  ...(["heapBytes", "collectAlways", "seed", "timing", "timingSettings"] as const),
];

const CLASS_MAGIC = 0xcafebabe;
const ZIP_MAGIC = 0x504b0304;

/** True for classes that are not yet an image, by their name or their contents. */
export function isJavaInput(input: Input): boolean {
  if (/\.(class|jar|java)$/i.test(pathOf(input))) return true;
  // A pipe can be read only once, so only its name counts.
  if (typeof input === "string" && input !== STANDARD_INPUT && !isRereadable(input)) return isFolder(input);
  const bytes = bytesOf(input);
  return [CLASS_MAGIC, ZIP_MAGIC].some((magic) => hasMagic(bytes, magic)) || endsInZip(bytes);
}

const isRereadable = (path: string): boolean => fileExists(path) && isRegularOrAbsent(path);
