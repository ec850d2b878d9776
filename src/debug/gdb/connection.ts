// One conversation with GDB: acknowledges its packets, has them answered in order, and carries the guest's output.
import { hexDigits } from "../../support/bytes.ts";
import { printable } from "../../support/diagnostics.ts";
import type { Context } from "../commands.ts";
import { type Arrival, bytesOf, ErrorNumber, framed, hexOfBytes, PacketReader, Refusal } from "./packets.ts";
import { Requests } from "./requests.ts";

/** GDB's buffer for a reply grows as needed, but other clients' do not. */
const OUTPUT_BYTES_PER_PACKET = 1024;
const MAX_QUOTED = 40;

export interface GdbClient {
  send(bytes: Uint8Array): void;
  /** Told of an interrupt, so that it can end the motion of a `monitor` command. */
  onInterrupt?(): void;
  /** For what the protocol has no words for, such as what is wrong with a packet. */
  warn(message: string): void;
}

export class GdbConnection {
  private readonly reader = new PacketReader();
  private readonly requests: Requests;
  private queue = Promise.resolve();
  private usesAcknowledgements = true;
  private lastSent = "";
  /** Whether the last thing to arrive was the packet with which GDB opens. */
  private isGreeting = false;
  /** An interrupt that comes between runs is kept for the next one, as the protocol says. */
  private isInterrupted = false;
  /** The guest's output that GDB cannot take yet. Undefined while it can. */
  private unshown: Uint8Array[] | undefined = [];

  /** Throws a `UsageError` for a processor that cannot be served. */
  constructor(
    context: Context,
    private readonly client: GdbClient,
  ) {
    const { control } = context.session;
    const takeInterrupt = () => {
      const { isInterrupted } = this;
      this.isInterrupted = false;
      return isInterrupted;
    };
    this.requests = new Requests(context, {
      maxSteps: control.maxSteps,
      takeTurn: async () => {
        await control.takeTurn();
        return takeInterrupt();
      },
      takeInterrupt,
      print: (bytes) => this.print(bytes),
      open: () => {
        const { unshown = [] } = this;
        this.unshown = undefined;
        for (const bytes of unshown) this.print(bytes);
      },
    });
    const { warning } = this.requests.layout;
    if (warning) client.warn(warning);
  }

  /** True once GDB has killed the program or left it. */
  get isOver(): boolean {
    return this.requests.isOver;
  }

  /** Resolves when all packets so far have been answered. An interrupt does not wait for its turn. */
  receive(bytes: Uint8Array): Promise<void> {
    for (const arrival of this.reader.read(bytes)) {
      if (arrival.kind === "interrupt") this.interrupt();
      else if (!this.isFromImpatience(arrival)) this.queue = this.queue.then(() => this.serve(arrival));
    }
    return this.queue;
  }

  interrupt(): void {
    this.isInterrupted = true;
    this.client.onInterrupt?.();
  }

  /** Says that no more will come. */
  end(): Promise<void> {
    if (this.reader.isWithinPacket) this.queue = this.queue.then(() => this.serve({ kind: "cut" }));
    return this.queue;
  }

  /** Shows text on GDB's console. GDB takes it only while the program or a `monitor` command runs, so it may wait. */
  print(bytes: Uint8Array): void {
    if (this.unshown) {
      this.unshown.push(bytes);
      return;
    }
    for (let start = 0; start < bytes.length; start += OUTPUT_BYTES_PER_PACKET) {
      this.reply(`O${hexOfBytes(bytes.subarray(start, start + OUTPUT_BYTES_PER_PACKET))}`);
    }
  }

  /**
   * GDB does not wait long for us to start. It repeats its first packet, and then asks for the reply again, before
   * there has been one. Answering each of those would put all later replies out of step.
   */
  private isFromImpatience(arrival: Arrival): boolean {
    if (arrival.kind === "resend") return this.lastSent === "";
    const wasGreeting = this.isGreeting;
    this.isGreeting = arrival.kind === "packet" && arrival.data.startsWith("qSupported");
    return wasGreeting && this.isGreeting;
  }

  private async serve(arrival: Arrival): Promise<void> {
    if (this.isOver) return;
    switch (arrival.kind) {
      case "packet":
        if (this.usesAcknowledgements) this.send("+");
        return this.answer(arrival.data);
      case "damaged":
        this.client.warn(`a packet is damaged: ${printable(arrival.cause)}`);
        return this.usesAcknowledgements ? this.send("-") : this.refuse(ErrorNumber.invalid);
      case "cut":
        return this.client.warn("a packet is damaged: it is cut short");
      case "resend":
        if (this.usesAcknowledgements) this.send(this.lastSent);
    }
  }

  private async answer(data: string): Promise<void> {
    if (data === "QStartNoAckMode") {
      this.usesAcknowledgements = false;
      return this.reply("OK");
    }
    try {
      const answer = await this.requests.answer(data);
      if (answer !== undefined) this.reply(answer);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const quoted = data.length > MAX_QUOTED ? `${data.slice(0, MAX_QUOTED)}…` : data;
      if (error.message) this.client.warn(`the packet '${printable(quoted)}' is refused: ${error.message}`);
      this.refuse(error.errorNumber);
    } finally {
      this.unshown ??= [];
    }
  }

  private refuse(errorNumber: number): void {
    this.reply(`E${hexDigits(errorNumber, 8)}`);
  }

  private reply(data: string): void {
    this.lastSent = framed(data);
    this.send(this.lastSent);
  }

  private send(text: string): void {
    this.client.send(bytesOf(text));
  }
}
