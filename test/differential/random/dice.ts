/** Seeded choices that are the same on every machine. */
export class Dice {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x2c1b3c6d);
  }

  /** Any 32-bit signed integer: a counter, scrambled. */
  int(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = this.state;
    for (const factor of [0x21f0aaad, 0x735a2d97]) bits = Math.imul(bits ^ (bits >>> 16), factor);
    return bits ^ (bits >>> 15);
  }

  between(low: number, high: number): number {
    return low + ((this.int() >>> 0) % (high - low + 1));
  }

  percent(chance: number): boolean {
    return this.between(1, 100) <= chance;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)];
  }

  several<T>(low: number, high: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.between(low, high) }, (_, index) => make(index));
  }

  /** Runs one of the options, each as often as its weight says. */
  weighted<T>(options: readonly (readonly [weight: number, make: () => T])[]): T {
    return this.pick(options.flatMap(([weight, make]) => Array(weight).fill(make)))();
  }
}
