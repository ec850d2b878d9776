// The threads of a machine. They take turns in the order of their numbers.
import type { Register } from "../../isa/model.ts";
import type { Bits } from "./bits.ts";
import type { StorageBudget } from "./memory.ts";
import type { Cells, RegisterFile } from "./registers.ts";

const MAX_THREADS = 256;

/** The turn passes whenever the machine's instruction count is a multiple of this. */
export const QUANTUM = 100;

interface Thread {
  readonly number: number;
  state: "new" | "running" | "stopped";
  /** `pc` and `registers` are saved here when the thread's turn ends, and are stale while it runs. */
  pc: Bits;
  readonly registers: Cells;
}

export class Threads {
  current: Thread;
  /** How many threads have not stopped. */
  alive = 1;
  /** All threads, by number. */
  readonly all: Thread[];

  constructor(
    private readonly registers: RegisterFile,
    private readonly budget: StorageBudget,
  ) {
    this.current = { number: 0, state: "running", pc: 0, registers: registers.save() };
    this.all = [this.current];
  }

  get hasSpawned(): boolean {
    return this.all.length > 1;
  }

  /** Gives the new thread's number, the lowest that is free above 0, or -1 if there are too many. */
  spawn(pc: Bits): number {
    const free = this.all.find(({ number, state }) => number > 0 && state === "stopped");
    const number = free?.number ?? this.all.length;
    if (number === MAX_THREADS) return -1;
    if (!free) this.budget.take(this.current.registers.narrow.byteLength);
    this.all[number] = { number, state: "new", pc, registers: this.registers.save(free?.registers) };
    this.alive++;
    return number;
  }

  stop(): void {
    this.current.state = "stopped";
    this.alive--;
  }

  /** Switches to the next thread, of which there must be one. Takes the old thread's `pc`, and gives the new one's. */
  passTurn(pc: Bits): Bits {
    let { number } = this.current;
    do number = (number + 1) % this.all.length;
    while (this.all[number].state === "stopped");
    return this.switchTo(number, pc);
  }

  switchTo(number: number, pc: Bits): Bits {
    this.current.pc = pc;
    this.registers.save(this.current.registers);
    this.current = this.all[number];
    this.registers.restore(this.current.registers);
    return this.current.pc;
  }

  read(register: Register, index: number, number: number): bigint {
    return this.registers.read(register, index, this.savedFor(number));
  }

  write(register: Register, index: number, number: number, bits: bigint): void {
    this.registers.write(register, index, bits, this.savedFor(number));
  }

  private savedFor(number: number): Cells | undefined {
    const thread = this.all[number];
    if (!thread) throw new RangeError(`there is no thread ${number}`);
    return thread === this.current ? undefined : thread.registers;
  }
}
