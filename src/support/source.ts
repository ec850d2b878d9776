// Source text, places in it, and the one decoder for text files as people save them.
import { firstIndexWhere } from "./search.ts";

export class Source {
  private lineStarts: number[] | undefined;

  /** `text` has LF line ends and no byte-order mark. */
  constructor(
    readonly path: string,
    readonly text: string,
  ) {}

  /** The line and column of an offset, both counted from 1. */
  position(offset: number): { line: number; column: number } {
    const starts = this.starts();
    const line = firstIndexWhere(starts.length, (index) => starts[index] > offset);
    return { line, column: offset - starts[line - 1] + 1 };
  }

  lineText(line: number): string {
    const starts = this.starts();
    return this.text.slice(starts[line - 1], line < starts.length ? starts[line] - 1 : undefined);
  }

  private starts(): number[] {
    if (!this.lineStarts) {
      this.lineStarts = [0];
      for (let at = this.text.indexOf("\n"); at >= 0; at = this.text.indexOf("\n", at + 1)) {
        this.lineStarts.push(at + 1);
      }
    }
    return this.lineStarts;
  }
}

export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

export const wholeOf = (source: Source): Span => ({ source, start: 0, end: source.text.length });

export const textOf = ({ source, start, end }: Span): string => source.text.slice(start, end);

/** Reads UTF-8, UTF-16 of either byte order or, failing those, Windows-1252, with any kind of line end. */
export function decodeSource(path: string, bytes: Uint8Array): Source {
  return new Source(path, decodeText(bytes).replace(/\r{1,2}\n|\r/g, "\n"));
}

function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) {
    return new TextDecoder("utf-16le").decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) {
    return new TextDecoder("utf-16be").decode(bytes);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return decodeWindows1252(bytes);
  }
}

/** Bytes 0x80 to 0x9f. The five that the code page leaves out stand for the control characters of those numbers. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Some releases of Node decode it as Latin-1, which differs only in having control characters for those bytes. */
function decodeWindows1252(bytes: Uint8Array): string {
  const units = new Uint8Array(2 * bytes.length);
  const view = new DataView(units.buffer);
  bytes.forEach((byte, at) => {
    view.setUint16(2 * at, byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte, true);
  });
  return new TextDecoder("utf-16le").decode(units);
}
