// What the interpreter notes for the JIT: where the program spends its time, and which classes its calls meet.
import { getOrCreate } from "../../../support/maps.ts";
import { OBJECT_CLASS } from "../../model/bytecode-program.ts";

/** A call that has met this many classes uses the method tables, so only a plain Object is still news to it. */
const MAX_RECEIVERS = 8;

export class HotSpots {
  /** By address: how often a call or a backward jump has led there. */
  readonly arrivals: Int32Array;
  /** By address: how often the call there has been made. */
  readonly calls: Int32Array;
  /** By address: the classes of the receivers of the call there. */
  readonly receivers = new Map<number, number[]>();
  /** By address: the last of those classes, plus 1. */
  private readonly lastReceivers: Int32Array;

  constructor(
    codeLength: number,
    /** The interpreter stops at an address with this many arrivals. */
    public hotAfter: number,
  ) {
    this.arrivals = new Int32Array(codeLength);
    this.calls = new Int32Array(codeLength);
    this.lastReceivers = new Int32Array(codeLength);
  }

  noteReceiver(address: number, classIndex: number): void {
    if (this.lastReceivers[address] === classIndex + 1) return;
    this.lastReceivers[address] = classIndex + 1;
    const classes = getOrCreate(this.receivers, address, () => []);
    const isWanted = classes.length < MAX_RECEIVERS || classIndex === OBJECT_CLASS;
    if (isWanted && !classes.includes(classIndex)) classes.push(classIndex);
  }
}
