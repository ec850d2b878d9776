// What the `ar` format defines. An archive is a magic string, then members that each have a header of text and start
// at an even offset.

export const MAGIC = "!<arch>\n";
/** A thin archive has only the headers of its members, whose names are the paths of their files. */
export const THIN_MAGIC = "!<thin>\n";

export const HEADER_SIZE = 60;
export const NAME_WIDTH = 16;
export const SIZE_OFFSET = 48;
export const SIZE_WIDTH = 10;
export const HEADER_END = "`\n";

/** GNU's members that are not files. */
export const INDEX = "/";
export const LONG_NAMES = "//";

export const MAX_NAME_BYTES = 4096;

export const startsWith = (bytes: Uint8Array, text: string): boolean =>
  [...text].every((letter, index) => bytes[index] === letter.charCodeAt(0));

export const isArchive = (bytes: Uint8Array): boolean => startsWith(bytes, MAGIC) || startsWith(bytes, THIN_MAGIC);
