// A Java processor under the debugger.

import type {
  Debuggee,
  DebuggeeFactory,
  Frame,
  GuestEnvironment,
  GuestThread,
  LineStart,
  Scope,
} from "../../../../debug/debuggee.ts";
import { frameAt } from "../../../../debug/debuggee.ts";
import { commandError } from "../../../../debug/values.ts";
import { FIRST_THREAD } from "../../../../java/machine/abi.ts";
import type { ThreadContext } from "../../../../java/machine/threads/thread-context.ts";
import type { RunResult } from "../../../../machine/result.ts";
import type { Activation, JavaCore } from "./core.ts";
import { JavaObjects } from "./objects.ts";
import { JavaScope } from "./scope.ts";
import { JavaSymbols } from "./symbols.ts";

/** A frame's level is its position in the stack times this, plus its depth of inlining. */
const LEVELS_PER_WORD = 256;

const WAITS = {
  monitor: "waiting for a monitor",
  notification: "waiting to be notified",
  sleep: "sleeping",
  park: "parked",
  initialization: "waiting for a class",
} as const;

interface JavaFrame extends Frame {
  readonly activation: Activation;
  /** An address within the instruction that it is at. */
  readonly site: number;
  readonly className?: string;
}

export function startJava<Thread extends ThreadContext>(
  makeCore: (environment: GuestEnvironment) => JavaCore<Thread>,
): DebuggeeFactory {
  let symbols: JavaSymbols | undefined;
  return (environment) => {
    const core = makeCore(environment);
    symbols ??= new JavaSymbols(core.machine.processor.platform.sources, (start) => core.bodyOf(start));
    return new JavaDebuggee(core, symbols);
  };
}

class JavaDebuggee<Thread extends ThreadContext> implements Debuggee {
  readonly memories = [
    { name: "mem", cellBits: 32, stride: 4 },
    { name: "stack", cellBits: 32, stride: 1 },
  ];
  private readonly objects: JavaObjects;

  constructor(
    private readonly core: JavaCore<Thread>,
    private readonly symbols: JavaSymbols,
  ) {
    const { heap, words } = this.platform;
    this.objects = new JavaObjects(heap, words, core.isHighFirst.inObjects, symbols.classes, symbols.classesByName);
  }

  get instructions(): number {
    return this.core.machine.instructions;
  }

  get pc(): bigint {
    return BigInt(this.core.machine.processor.describePosition().address);
  }

  get thread(): number {
    return this.platform.thread.number;
  }

  get isAtTrap(): boolean {
    return this.core.isAtTrap?.() ?? false;
  }

  private get platform() {
    return this.core.machine.processor.platform;
  }

  run(steps: number): RunResult {
    const { machine } = this.core;
    const before = machine.instructions;
    const result = machine.run(steps);
    return result.kind === "breakpoint" && machine.instructions === before ? machine.run(steps) : result;
  }

  setBreakpoints(addresses: readonly bigint[]): void {
    this.core.machine.setBreakpoints(addresses.map(Number));
  }

  threads(): GuestThread[] {
    const { scheduler, thread: current } = this.platform;
    return [...new Set([...scheduler.threads, current])].map(({ number, object, wait }) => {
      const fields = this.objects.object(object).members?.();
      const name = fields?.find((field) => field.name === "name")?.value.string;
      const state = wait ? WAITS[wait.kind] : number === current.number ? "running" : "ready";
      return { number, name: name ?? (number === FIRST_THREAD ? "main" : `thread ${number}`), state };
    });
  }

  *frames(number: number): Iterable<JavaFrame> {
    const thread = this.threadNumbered(number);
    // A thread that waits is still within the instruction that made it wait.
    let back = thread?.wait ? 1 : 0;
    for (const activation of thread ? this.core.activations(thread) : []) {
      const site = activation.address - back;
      const places = this.symbols.placesAt(site);
      const common = { activation, site, address: BigInt(activation.address) };
      const level = LEVELS_PER_WORD * activation.base;
      if (places.length === 0) yield { ...common, name: "", level };
      for (const [index, place] of places.entries()) {
        const depth = places.length - 1 - index;
        yield { ...place, ...common, className: place.method.className, level: level + depth, isInlined: depth > 0 };
      }
      back = 1;
    }
  }

  scope(number: number, frameIndex: number): Scope {
    const thread = this.threadNumbered(number) ?? this.platform.thread;
    const found = frameAt(this.frames(thread.number), frameIndex);
    if (!found) throw commandError(`there is no frame ${frameIndex}`);
    const { activation, site, className, isInlined } = found;
    const place = activation.hasFrame && !isInlined ? this.symbols.sources?.locate(site) : undefined;
    const locals = place?.method.locals.filter(({ start, end }) => start <= place.position && place.position < end);
    const frame = { thread, className, locals: locals ?? [], base: activation.base };
    return new JavaScope(this.core, this.symbols, this.objects, frame);
  }

  lineStarts(): readonly LineStart[] {
    return this.symbols.lineStarts();
  }

  addressesOf(name: string): bigint[] {
    return this.symbols.entriesOf(name);
  }

  instructionAt(address: bigint) {
    return this.core.instructionAt(address);
  }

  private threadNumbered(number: number): Thread | undefined {
    const { thread, scheduler } = this.platform;
    return thread.number === number ? thread : [...scheduler.threads].find((each) => each.number === number);
  }
}
