// Recognises zip files. It is apart from the reader, so that telling a file's kind loads no inflater.

const END_SIGNATURE = 0x06054b50;
const END_BYTES = 22;
const COMMENT_LENGTH_OFFSET = 20;
const MAX_COMMENT_BYTES = 0xffff;

export const startsLikeZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b;

/** The offset of the record that ends a zip file, or -1. At most `slack` other bytes may follow the archive. */
export function findZipEnd(bytes: Uint8Array, slack = MAX_COMMENT_BYTES): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const last = bytes.length - END_BYTES;
  for (let at = last; at >= Math.max(0, last - MAX_COMMENT_BYTES); at--) {
    if (view.getUint32(at, true) !== END_SIGNATURE) continue;
    const following = last - at - view.getUint16(at + COMMENT_LENGTH_OFFSET, true);
    if (following >= 0 && following <= slack) return at;
  }
  return -1;
}

/** True for an archive behind a launch script or a launcher, but not for an image that merely holds one as data. */
export function endsInZip(bytes: Uint8Array): boolean {
  const isScript = String.fromCharCode(bytes[0], bytes[1]) === "#!";
  return findZipEnd(bytes, isScript ? MAX_COMMENT_BYTES : 0) >= 0;
}
