// The framing of GDB's remote protocol, `$DATA#CHECKSUM`. In the strings here, a character stands for a byte.
import { hexDigits } from "../../support/bytes.ts";

/** The most bytes of data in a packet. */
export const PACKET_SIZE = 0x1_0000;

const INTERRUPT = "\x03";
const ESCAPE_MASK = 0x20;

export type Arrival =
  | { readonly kind: "packet"; readonly data: string }
  | { readonly kind: "damaged"; readonly cause: string }
  /** The start of a packet whose end never came. The sender waits for no answer. */
  | { readonly kind: "cut" }
  | { readonly kind: "interrupt" | "acknowledgement" | "resend" };

/** Thrown for a packet that cannot be done. Its message is for the user, and GDB gets only the number. */
export class Refusal extends Error {
  constructor(
    readonly errorNumber: number,
    message = "",
  ) {
    super(message);
  }
}

export const ErrorNumber = { noThread: 3, noMemory: 12, badAddress: 14, invalid: 22, noSpace: 28 } as const;

export const bytesOf = (data: string): Uint8Array => Uint8Array.from(data, (character) => character.charCodeAt(0));

export const hexOfBytes = (bytes: Uint8Array): string => Array.from(bytes, (byte) => hexDigits(byte, 8)).join("");

export const hexOfText = (text: string): string => hexOfBytes(new TextEncoder().encode(text));

export function bytesOfHex(digits: string): Uint8Array {
  if (digits.length % 2 !== 0 || /[^\da-f]/i.test(digits))
    throw new Refusal(ErrorNumber.invalid, "its data is not pairs of hex digits");
  return Uint8Array.from(digits.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
}

/** In binary data, `}` marks a byte that was changed so as not to look like framing. */
export function bytesOfBinary(data: string): Uint8Array {
  const plain = data.replace(/\}(.?)/gs, (_, next: string) => {
    if (next === "") throw new Refusal(ErrorNumber.invalid, "its data ends within an escape");
    return String.fromCharCode(next.charCodeAt(0) ^ ESCAPE_MASK);
  });
  return bytesOf(plain);
}

function checksumOf(data: string): string {
  let sum = 0;
  for (let index = 0; index < data.length; index++) sum += data.charCodeAt(index);
  return hexDigits(sum & 0xff, 8);
}

export const framed = (data: string): string => `$${data}#${checksumOf(data)}`;

/** Finds the packets in a stream, however that is cut into pieces. */
export class PacketReader {
  /** Undefined between packets. */
  private data: string | undefined;
  /** Undefined before the `#`. */
  private checksum: string | undefined;

  get isWithinPacket(): boolean {
    return this.data !== undefined;
  }

  read(bytes: Uint8Array): Arrival[] {
    const arrivals: Arrival[] = [];
    for (const byte of bytes) {
      const arrival = this.take(String.fromCharCode(byte));
      if (arrival) arrivals.push(arrival);
    }
    return arrivals;
  }

  private take(character: string): Arrival | undefined {
    const { data } = this;
    if (character === "$") {
      this.data = "";
      this.checksum = undefined;
      return data === undefined ? undefined : { kind: "cut" };
    }
    if (data === undefined) {
      if (character === INTERRUPT) return { kind: "interrupt" };
      if (character === "+") return { kind: "acknowledgement" };
      return character === "-" ? { kind: "resend" } : undefined;
    }
    if (this.checksum === undefined) {
      if (character === "#") this.checksum = "";
      else if (data.length <= PACKET_SIZE) this.data += character;
      return undefined;
    }
    this.checksum += character;
    if (this.checksum.length < 2) return undefined;
    this.data = undefined;
    if (data.length > PACKET_SIZE) return { kind: "damaged", cause: `it is longer than ${PACKET_SIZE} bytes` };
    const sum = checksumOf(data);
    if (sum === this.checksum.toLowerCase()) return { kind: "packet", data };
    return { kind: "damaged", cause: `its checksum is '${this.checksum}', but its bytes add up to '${sum}'` };
  }
}
