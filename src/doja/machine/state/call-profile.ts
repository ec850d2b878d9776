// What the interpreter has seen of each call: how often it was made, and on which classes.

const MAX_RECEIVERS = 4;

export class CallProfile {
  /** By position. */
  readonly counts: Int32Array;
  /** The first classes at each position. Each is its index plus 1, so that 0 means none. */
  private readonly receivers: Int32Array;

  constructor(positions: number) {
    this.counts = new Int32Array(positions);
    this.receivers = new Int32Array(MAX_RECEIVERS * positions);
  }

  noteReceiver(position: number, classIndex: number): void {
    const { receivers } = this;
    this.counts[position]++;
    for (let at = MAX_RECEIVERS * position; at < MAX_RECEIVERS * (position + 1); at++) {
      if (receivers[at] === 0) receivers[at] = classIndex + 1;
      if (receivers[at] === classIndex + 1) return;
    }
  }

  /** True if the call may have met more classes than `receiversAt` gives. */
  isCrowded(position: number): boolean {
    return this.receivers[MAX_RECEIVERS * (position + 1) - 1] !== 0;
  }

  receiversAt(position: number): number[] {
    const classes = [];
    for (let at = MAX_RECEIVERS * position; at < MAX_RECEIVERS * (position + 1); at++) {
      if (this.receivers[at] !== 0) classes.push(this.receivers[at] - 1);
    }
    return classes;
  }
}
