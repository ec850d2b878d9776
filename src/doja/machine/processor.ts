// DOJA's interpreter. It executes each instruction to its end before the next, and leaves hot code to the JIT.

import type { DebugData } from "../../java/debug-info/debug-data.ts";
import { SchedulerOperation } from "../../java/machine/abi.ts";
import { wideResult } from "../../java/machine/arithmetic.ts";
import type { Devices } from "../../java/machine/devices/devices.ts";
import { HardwareException, MachineFault } from "../../java/machine/faults.ts";
import type { Heap } from "../../java/machine/heap/heap.ts";
import type { Memory } from "../../java/machine/heap/memory.ts";
import type { Cpu } from "../../java/machine/simulator/java-machine.ts";
import { Platform, type PlatformOptions } from "../../java/machine/simulator/platform.ts";
import type { Scheduler } from "../../java/machine/threads/scheduler.ts";
import type { EngineOptions } from "../../machine/engine.ts";
import type { Profiler } from "../../machine/profile/profiler.ts";
import { SLICE_STEPS } from "../../machine/result.ts";
import type { DojaConfig, Operation } from "../isa/operation.ts";
import { type Layout, readLayout } from "../nax/format.ts";
import { ClassFlag, type Image } from "../nax/image.ts";
import { sourceMapOf } from "../nax/methods.ts";
import { profileStep } from "./profile.ts";
import { addressOf, BREAKPOINT, CodeCache, positionAt } from "./state/code-cache.ts";
import { DeadSlots } from "./state/dead-slots.ts";
import { FrameStack } from "./state/frame-stack.ts";
import { Tables } from "./state/tables.ts";
import { DojaThread } from "./state/thread.ts";
import { TURNS, valueIndex } from "./state/transfers.ts";
import { Tiers } from "./tiers.ts";
import { runTraced } from "./trace.ts";

/** Named after mnemonics. It stays in this file so that its cases compile to literals, and so to a jump table. */
// biome-ignore format: one line for each functional unit
enum Action {
  compute, nop, fwd, send_again,
  add, sub, cmp, mul, and, or, xor, shl, shra, shrl,
  load32, load64, store32, store64, push32, push32_i, push64, pop32, pop64, readpush32, invoke_fs, return_fs,
  getfield, getfieldh, getfield64, putfield, putfield64, getarray, getarrayh, getarray64, putarray, putarray64,
  alloc_obj, getsize, getcti, lockobj, flushref, arraycopy1, arraycopy2, phyread, phywrite,
  imm, goto, breq, brne, brg, brl, brle, brge, inv_static, inv_virt, inv_interface, return_tm,
  const32, const64, instanceof,
  inv_scheduler, binv_scheduler, monitorenter, monitorexit,
}

/** Operations that act like another, given that an immediate stands in for port 1 and a result is optional. */
const ALIASES: Readonly<Record<string, Action | undefined>> = {
  fwd64: Action.fwd,
  send_again64: Action.send_again,
  read: Action.load32,
  read64: Action.load64,
  write: Action.store32,
  write64: Action.store64,
  writer: Action.store32,
  writer64: Action.store64,
  invalidateref: Action.flushref,
};

function actionOf({ mnemonic }: Operation): Action {
  const named = (name: string): Action | undefined => Action[name as keyof typeof Action];
  return ALIASES[mnemonic] ?? named(mnemonic) ?? named(mnemonic.replace(/_i$/, "")) ?? Action.compute;
}

export const actionName = (action: Action): string => Action[action];

export interface MachineOptions extends PlatformOptions, EngineOptions {
  readonly config: DojaConfig;
  /** What `readNax` gave for the bytes, if it has read them already. */
  readonly parsed?: Image;
  readonly debug?: DebugData;
  /** A profiler must see every instruction, so with one nothing is compiled. */
  readonly profiler?: Profiler;
}

export class DojaProcessor implements Cpu<DojaThread> {
  readonly platform: Platform<DojaThread>;
  readonly code: CodeCache<Action>;
  readonly tiers: Tiers;
  instructions = 0;
  isAtBreakpoint = false;

  private readonly layout: Layout;
  private readonly memory: Memory;
  private readonly heap: Heap;
  private readonly devices: Devices;
  private readonly scheduler: Scheduler<DojaThread>;
  private readonly tables: Tables;
  private readonly profiler: Profiler | undefined;

  constructor(bytes: Uint8Array, image: Image, options: MachineOptions) {
    const { config, debug, path } = options;
    const layout = readLayout(bytes, path);
    const objects = {
      contentsAddress: layout.sections.immortalHeap.address,
      tableAddress: layout.sections.handleTable.address,
      count: image.objects.length,
      staticReferences: image.gcInfo.statics,
      classReferences: image.classTable.map(({ flags }, index) =>
        flags & ClassFlag.referenceElements ? "elements" : (image.gcInfo.classes[index] ?? []),
      ),
    };
    this.platform = new Platform<DojaThread>(
      {
        bytes,
        objects,
        limits: config.machine,
        hasJit: options.engine !== "interp" && !options.profiler,
        sources: debug && sourceMapOf(image, debug),
        createThread: (number, stack) => new DojaThread(number, positionAt(layout.bootAddress), new FrameStack(stack)),
        prepareRoots: ({ stack, position }) => deadSlots.clearFlags(stack, position),
      },
      options,
    );
    ({ memory: this.memory, heap: this.heap, devices: this.devices, scheduler: this.scheduler } = this.platform);
    this.layout = layout;
    this.profiler = options.profiler;
    this.code = new CodeCache(this.memory, layout.sections.code.size, config, actionOf, options.isDebugged);
    this.tables = new Tables(this.memory, layout);
    this.tiers = new Tiers(
      { image, layout, platform: this.platform, code: this.code, tables: this.tables },
      options.hotAfter,
    );
    const deadSlots = new DeadSlots(image, this.code);
  }

  get context(): DojaThread {
    return this.platform.thread;
  }

  runTraced(): string {
    const { code, context } = this;
    const instruction = code.decoded[context.position] ?? code.decode(context.position);
    return runTraced(instruction, context, () => this.interpret(1));
  }

  describePosition() {
    const { position } = this.context;
    return { address: addressOf(position), mnemonic: this.code.instructionAt(position)?.operation.mnemonic };
  }

  run(steps: number): void {
    const { dispatcher } = this.scheduler;
    const allowed = Math.min(steps, dispatcher.due - this.instructions) | 0;
    const before = this.isAtBreakpoint ? 1 : this.tiers.stepsBeforeJit(this.context, this.instructions);
    if (before > 0) {
      this.interpret(Math.min(allowed, before, SLICE_STEPS) | 0);
      return;
    }
    const done = this.tiers.run(this.context, allowed, this.instructions);
    this.instructions += done;
    if (done === 0 || !dispatcher.isUrgent) this.interpret(Math.min(allowed - done, 1));
  }

  /**
   * Runs up to `steps` instructions of the current thread. It stops early at the exit, when the
   * scheduler has to decide, and after a hardware exception, which it gives.
   */
  interpret(steps: number): HardwareException | undefined {
    return this.profiler && steps > 0 ? this.stepProfiled(this.profiler) : this.executeOrRaise(steps);
  }

  private stepProfiled(profiler: Profiler): HardwareException | undefined {
    const { code, context } = this;
    const { position } = context;
    const { role } = (code.decoded[position] ?? code.decode(position)).operation;
    const exception = this.executeOrRaise(1);
    if (!this.isAtBreakpoint) profileStep(profiler, context, position, exception ? "invoke" : role);
    return exception;
  }

  private executeOrRaise(steps: number): HardwareException | undefined {
    try {
      this.execute(steps);
      return undefined;
    } catch (error) {
      if (!(error instanceof HardwareException)) throw error;
      this.raise(error);
      return error;
    }
  }

  private raise(exception: HardwareException): void {
    if (this.layout.faultAddress === 0) {
      throw new MachineFault(`${exception.name} exception, and the image has no routine to handle it`);
    }
    const { context } = this;
    context.transfers.dropAll();
    this.heap.cancelCopy();
    this.devices.recordException(exception, exception.returnAddress ?? addressOf(context.position + 1));
    context.position = this.code.positionOf(this.layout.faultAddress);
    this.instructions++;
  }

  private execute(steps: number): void {
    const { code, context, heap, scheduler, tables } = this;
    const { transfers, stack } = context;
    const { decoded } = code;
    const { hotness, calls } = this.tiers;
    const { arrivals, values } = transfers;
    const { words } = this.memory;
    let { position, turn } = context;
    let end = steps;
    let done = 0;

    try {
      for (; done < end; done++) {
        const instruction = decoded[position] ?? code.decode(position);
        if (arrivals[turn] !== instruction.needs) {
          if (instruction.needs === BREAKPOINT && this.stopsAtBreakpoint()) break;
          transfers.reconcile(turn, instruction.operation);
        }
        arrivals[turn] = 0;

        // Ports 0 and 1 are a and b; port 2 is at values[ports + 4]. For 32 bits, "high" is the handle flag.
        const ports = valueIndex(turn, 0);
        const a = values[ports];
        const aHigh = values[ports + 1];
        const b = (values[ports + 2] & instruction.port1Mask) | instruction.immediate;
        let next = position + 1;
        let low = 0;
        let high = 0;
        let at = 0;

        // biome-ignore format: one line for each operation
        switch (instruction.action) {
          case Action.compute:
            if (!instruction.computation) throw unsupported(instruction.operation);
            low = instruction.computation(a, aHigh, b, values[ports + 3]) | 0;
            high = instruction.operation.result === 64 ? wideResult[0] : 0;
            break;
          case Action.nop: break;
          case Action.fwd: low = a; high = aHigh; break;
          case Action.send_again:
            transfers.takeDuplicate(instruction.operation.result);
            low = transfers.duplicate[0];
            high = transfers.duplicate[1];
            break;

          case Action.add: low = (a + b) | 0; break;
          case Action.sub: low = (a - b) | 0; break;
          case Action.cmp: low = a < b ? -1 : a > b ? 1 : 0; break;
          case Action.mul: low = Math.imul(a, b); break;
          case Action.and: low = a & b; break;
          case Action.or: low = a | b; break;
          case Action.xor: low = a ^ b; break;
          case Action.shl: low = a << b; break;
          case Action.shra: low = a >> b; break;
          case Action.shrl: low = (a >>> b) | 0; break;

          case Action.load32: at = stack.slot(b, 1); low = stack.words[at]; high = stack.handleFlags[at]; break;
          case Action.load64: at = stack.slot(b, 2); high = stack.words[at]; low = stack.words[at + 1]; break;
          case Action.store32: stack.set(stack.slot(b, 1), a, aHigh); low = a; high = aHigh; break;
          case Action.store64: stack.setPair(stack.slot(b, 2), aHigh, a); low = a; high = aHigh; break;
          case Action.push32: stack.set(stack.grow(1), a, aHigh); break;
          case Action.push32_i: stack.set(stack.grow(1), b, 0); break;
          case Action.push64: stack.setPair(stack.grow(2), aHigh, a); break;
          case Action.pop32: at = stack.shrink(1); low = stack.words[at]; high = stack.handleFlags[at]; break;
          case Action.pop64: at = stack.shrink(2); high = stack.words[at]; low = stack.words[at + 1]; break;
          case Action.readpush32:
            at = stack.slot(b, 1);
            stack.set(stack.grow(1), stack.words[at], stack.handleFlags[at]);
            break;
          case Action.invoke_fs: stack.enter(a, b); break;
          case Action.return_fs: low = stack.leave(b); break;

          case Action.getfield: low = words[heap.field(a, b, 1)]; break;
          case Action.getfieldh: low = words[heap.field(a, b, 1)]; high = 1; break;
          case Action.getfield64: at = heap.field(a, b, 2); high = words[at]; low = words[at + 1]; break;
          case Action.putfield: words[heap.fieldToWrite(a, b, 1)] = values[ports + 4]; break;
          case Action.putfield64: this.storePort2(heap.fieldToWrite(a, b, 2), ports); break;
          case Action.getarray: low = words[heap.element(a, b, 1)]; break;
          case Action.getarrayh: low = words[heap.element(a, b, 1)]; high = 1; break;
          case Action.getarray64: at = heap.element(a, b, 2); high = words[at]; low = words[at + 1]; break;
          case Action.putarray: words[heap.elementToWrite(a, b, 1)] = values[ports + 4]; break;
          case Action.putarray64: this.storePort2(heap.elementToWrite(a, b, 2), ports); break;
          case Action.alloc_obj: context.position = position; low = heap.allocate(a, b); high = 1; break;
          case Action.getsize: low = heap.sizeOf(a); break;
          case Action.getcti: low = heap.classOf(a); break;
          case Action.lockobj: low = heap.toggleLock(a); break;
          case Action.flushref: heap.checkHandle(a); break; // There are no caches.
          case Action.arraycopy1: heap.prepareCopy(a, b); break;
          case Action.arraycopy2: heap.copy(a, b, values[ports + 4]); break;
          case Action.phyread: low = (a < 0 ? this.readDevice(a, done) : this.heap.readPhysical(a)) | 0; break;
          case Action.phywrite:
            context.position = position; // As for alloc_obj: a collection needs it.
            this.writePhysical(a, values[ports + 4]);
            if (this.devices.exitStatus !== undefined) end = 0;
            break;

          case Action.imm: low = b; break;
          case Action.goto: next = code.branch(position, b); break;
          case Action.breq: if (a === 0) next = code.branch(position, b); break;
          case Action.brne: if (a !== 0) next = code.branch(position, b); break;
          case Action.brg: if (a > 0) next = code.branch(position, b); break;
          case Action.brl: if (a < 0) next = code.branch(position, b); break;
          case Action.brle: if (a <= 0) next = code.branch(position, b); break;
          case Action.brge: if (a >= 0) next = code.branch(position, b); break;
          case Action.inv_static:
            low = addressOf(next);
            next = code.positionOf(tables.staticMethod(b));
            calls.counts[position]++;
            break;
          case Action.inv_virt:
            low = addressOf(next);
            next = code.positionOf(tables.virtualMethod(a, b));
            calls.noteReceiver(position, a);
            break;
          case Action.inv_interface:
            low = addressOf(next);
            next = code.positionOf(tables.interfaceMethod(a, b));
            calls.noteReceiver(position, a);
            break;
          case Action.return_tm: next = code.positionOf(a); break;
          case Action.const32: low = tables.pool.get(b); break;
          case Action.const64: high = tables.pool.get(b); low = tables.pool.get(b + 1); break;
          case Action.instanceof: low = tables.isSubtype(a, b) ? 1 : 0; break;

          case Action.inv_scheduler:
            low = scheduler.invoke(a, b, values[ports + 4], values[ports + 5]) | 0;
            high = a === SchedulerOperation.currentObject ? 1 : 0;
            if (scheduler.dispatcher.isUrgent) end = 0;
            break;
          case Action.binv_scheduler:
            this.devices.clock.instructions = this.instructions + done;
            scheduler.invokeBlocking(a, b, values[ports + 4], values[ports + 5]);
            end = 0;
            break;
          case Action.monitorenter: scheduler.monitors.enter(a); if (scheduler.dispatcher.isUrgent) end = 0; break;
          case Action.monitorexit: scheduler.monitors.exit(a); if (scheduler.dispatcher.isUrgent) end = 0; break;
        }

        if (instruction.sends !== 0) {
          if (instruction.keep) transfers.keep(low, high, instruction.operation.result);
          const receiver = (turn + 1 + instruction.offset) & (TURNS - 1);
          const target = valueIndex(receiver, instruction.port);
          arrivals[receiver] += instruction.sends;
          values[target] = low;
          values[target + 1] = high;
        }
        if (next <= position || instruction.changesMethod) hotness[next]++;
        position = next;
        turn = (turn + 1) & (TURNS - 1);
      }
    } finally {
      context.position = position;
      context.turn = turn;
      this.instructions += done;
    }
  }

  /** Stops the first time that a breakpoint is met, and lets its instruction run the second time. */
  private stopsAtBreakpoint(): boolean {
    this.isAtBreakpoint = !this.isAtBreakpoint;
    return this.isAtBreakpoint;
  }

  private storePort2(at: number, ports: number): void {
    const { values } = this.context.transfers;
    this.memory.words[at] = values[ports + 5];
    this.memory.words[at + 1] = values[ports + 4];
  }

  /** `done` is the number of instructions that `instructions` does not count yet. */
  private readDevice(address: number, done: number): number {
    this.devices.clock.instructions = this.instructions + done;
    return this.platform.readRegister(address);
  }

  writePhysical(address: number, value: number): void {
    if (address < 0) {
      this.platform.writeRegister(address, value);
    } else {
      this.memory.write(address, value);
      this.code.invalidate(address);
      this.heap.notePhysicalWrite(address);
      this.tiers.notePhysicalWrite(address, this.instructions);
    }
  }
}

function unsupported({ traits, category }: Operation): MachineFault {
  if (traits.has("reserved")) return new MachineFault("the operation is reserved");
  if (!category) return new MachineFault("no debugger is attached");
  return new MachineFault(`this machine has no ${category.name} unit`);
}
