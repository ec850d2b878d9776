// What every Java processor here has around its core: memory, a collected heap, threads and devices.
import type { GuestFolder, MachineHost } from "../../../machine/host.ts";
import { displayClass } from "../../classfile/descriptor.ts";
import type { SourceMap } from "../../debug-info/source-map.ts";
import { Clock } from "../devices/clock.ts";
import { Devices } from "../devices/devices.ts";
import { FileDevice } from "../devices/file-device.ts";
import type { Guard } from "../faults.ts";
import { Heap, type HeapImage } from "../heap/heap.ts";
import { Memory } from "../heap/memory.ts";
import type { MachineLimits } from "../limits.ts";
import { Scheduler } from "../threads/scheduler.ts";
import type { ThreadContext } from "../threads/thread-context.ts";
import type { StackLimits } from "../threads/thread-stack.ts";

export interface PlatformOptions {
  /** The image's name in messages. */
  readonly path: string;
  readonly args: readonly string[];
  readonly host: MachineHost;
  readonly files?: GuestFolder;
  /** Runs the garbage collector before every allocation. */
  readonly collectAlways?: boolean;
  /** Decides how threads interleave. */
  readonly seed?: number;
}

/** What a processor tells the platform about its image and its threads. */
interface Core<Thread extends ThreadContext> {
  /** The first bytes of memory, which end with the image's handle table. */
  readonly bytes: Uint8Array;
  readonly objects: HeapImage;
  readonly limits: MachineLimits;
  readonly sources: SourceMap | undefined;
  readonly hasJit?: boolean;
  createThread(number: number, stack: StackLimits): Thread;
  /** Called for each thread before the collector reads its stack. */
  prepareRoots?(thread: Thread): void;
}

export class Platform<Thread extends ThreadContext> {
  readonly guard: Guard = { on: true };
  readonly memory: Memory;
  readonly words: Int32Array;
  readonly heap: Heap;
  readonly devices: Devices;
  readonly scheduler: Scheduler<Thread>;
  readonly sources: SourceMap | undefined;

  constructor(core: Core<Thread>, { path, args, host, files, collectAlways = false, seed = 0 }: PlatformOptions) {
    const { limits, createThread } = core;
    const { guard } = this;
    this.sources = core.sources;
    this.memory = new Memory(core.bytes, limits, path, core.hasJit);
    this.words = this.memory.words;
    this.heap = new Heap(this.memory, { image: core.objects, limits, guard, collectAlways }, (visit) => {
      let stackWords = 0;
      for (const thread of this.scheduler.threads) {
        core.prepareRoots?.(thread);
        thread.visitRoots(visit);
        stackWords += thread.stack.wordsVisited;
      }
      return stackWords;
    });
    const { heap, memory } = this;
    const clock = new Clock(host.wallMillis());
    this.devices = new Devices(host, args, core.sources, guard, clock, new FileDevice(files, heap, memory.words));
    this.scheduler = new Scheduler({ memory, heap, devices: this.devices, guard, limits, createThread, seed });
  }

  get thread(): Thread {
    return this.scheduler.dispatcher.current;
  }

  readRegister(address: number): number {
    return this.heap.readRegister(address) ?? this.devices.read(address);
  }

  writeRegister(address: number, value: number): void {
    if (!this.heap.writeRegister(address, value)) this.devices.write(address, value);
  }

  className(classIndex: number): string {
    const type = this.sources?.debug.classes.at(classIndex);
    return type ? displayClass(type.name) : `class ${classIndex}`;
  }
}
