// The values in flight between two instructions, as the compiler knows them.
import type { Instruction } from "../../../isa/encoding.ts";
import type { Operation, Width } from "../../../isa/operation.ts";
import type { Datum } from "./nodes.ts";

/** Where a value is going. `distance` is the number of instructions that run before its receiver. */
export interface Place {
  readonly distance: number;
  readonly port: number;
  readonly width: Width;
}

/** The distance that stands for the duplicate, which waits for `send_again`. */
export const DUPLICATE = 99;

/** The places of all values in flight, sorted by distance, then port, then age. */
export type Shape = readonly Place[];

export const oneValue = (distance: number, width: Width): Shape => (width === 0 ? [] : [{ distance, port: 0, width }]);

export function haveSameShape(one: Shape, other: Shape): boolean {
  if (one.length !== other.length) return false;
  return one.every(({ distance, port, width }, index) => {
    const twin = other[index];
    return distance === twin.distance && port === twin.port && width === twin.width;
  });
}

interface Transfer {
  /** The turn of the receiver. */
  readonly due: number;
  readonly port: number;
  readonly datum: Datum;
}

export class InFlight {
  private constructor(
    private turn: number,
    private readonly transfers: Transfer[],
    public duplicate: Datum | undefined,
  ) {}

  static of(shape: Shape, data: readonly Datum[]): InFlight {
    const inFlight = new InFlight(0, [], undefined);
    shape.forEach(({ distance, port }, index) => {
      if (distance === DUPLICATE) inFlight.duplicate = data[index];
      else inFlight.transfers.push({ due: distance, port, datum: data[index] });
    });
    return inFlight;
  }

  copy(): InFlight {
    return new InFlight(this.turn, this.transfers.slice(), this.duplicate);
  }

  get shape(): Shape {
    const shape: Place[] = [];
    for (const { due, port, datum } of this.transfers) {
      shape.push({ distance: due - this.turn, port, width: datum.value.width });
    }
    if (this.duplicate) shape.push({ distance: DUPLICATE, port: 0, width: this.duplicate.value.width });
    return shape;
  }

  /** In the order of `shape`. */
  get data(): Datum[] {
    const data: Datum[] = [];
    for (const { datum } of this.transfers) data.push(datum);
    if (this.duplicate) data.push(this.duplicate);
    return data;
  }

  /** True if nothing is in flight but the operands of the next instruction. */
  get isLocal(): boolean {
    return !this.duplicate && this.transfers.every(({ due }) => due === this.turn);
  }

  /** The next instruction's operands, by port. Undefined if it would cause a machine fault. */
  inputsOf({ operation, keep }: Instruction): Datum[] | undefined {
    const { role, result } = operation;
    if (role === "resend" ? this.duplicate?.value.width !== result : keep && this.duplicate) return undefined;
    return role === "discard" ? [] : this.operandsOf(operation);
  }

  /** Passes the next instruction, which has made this result. */
  advance({ operation, offset, port, keep }: Instruction, datum: Datum | undefined): void {
    const { transfers } = this;
    while (transfers.length > 0 && transfers[0].due === this.turn) transfers.shift();
    this.turn++;
    if (operation.role === "resend") this.duplicate = undefined;
    if (!datum || operation.result === 0) return;
    if (keep) this.duplicate = datum;
    const due = this.turn + offset;
    let at = transfers.length;
    for (; at > 0 && 4 * transfers[at - 1].due + transfers[at - 1].port > 4 * due + port; at--) {
      transfers[at] = transfers[at - 1];
    }
    transfers[at] = { due, port, datum };
  }

  private operandsOf({ ports, redirectsPorts }: Operation): Datum[] | undefined {
    const { transfers } = this;
    const inputs: Datum[] = [];
    let count = 0;
    for (; count < transfers.length && transfers[count].due === this.turn; count++) {
      const { port: named, datum } = transfers[count];
      const port = redirectsPorts ? 0 : named;
      if (inputs[port] || ports[port] !== datum.value.width) return undefined;
      inputs[port] = datum;
    }
    return count === Math.sign(ports[0]) + Math.sign(ports[1]) + Math.sign(ports[2]) ? inputs : undefined;
  }
}
