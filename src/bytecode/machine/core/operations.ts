// The bytecodes that are rare or take long: allocation, exceptions, monitors, devices and the host's methods.
import { BlockingOperation, Device, NULL_HANDLE, SchedulerOperation } from "../../../java/machine/abi.ts";
import { type HardwareException, MachineFault } from "../../../java/machine/faults.ts";
import type { Platform } from "../../../java/machine/simulator/platform.ts";
import type { BytecodeProgram } from "../../model/bytecode-program.ts";
import type { Guest, HostMethod, HostMethods } from "../../model/host-methods.ts";
import type { Instruction } from "../../model/instructions.ts";
import type { ClassTables } from "./class-tables.ts";
import { guestOf } from "./guest.ts";
import { NestedArrays } from "./nested-arrays.ts";
import { performService } from "./services.ts";
import type { BytecodeThread } from "./thread.ts";

/** The AMIDAR processor's registers about the last hardware exception. */
const AmidarRegister = { unit: 0x80010028 | 0, kind: 0x80010029 | 0, method: 0x8001002a | 0, position: 0x8001002b | 0 };

const UNCAUGHT_STATUS = 1;

export class Operations {
  readonly nestedArrays: NestedArrays;
  private readonly hostMethods: (HostMethod | undefined)[];
  private readonly guest: Guest;
  private readonly amidarRegisters = new Map(Object.values(AmidarRegister).map((address) => [address, 0]));

  constructor(
    private readonly program: BytecodeProgram,
    private readonly tables: ClassTables,
    private readonly platform: Platform<BytecodeThread>,
    hostMethods: HostMethods,
  ) {
    this.hostMethods = program.methods.map((_, index) => hostMethods.get(index));
    this.nestedArrays = new NestedArrays(platform.heap, platform.words, tables);
    this.guest = guestOf(platform, tables);
  }

  /** `instructions` counts those before this one. False if the host has carried out the whole call. */
  call(thread: BytecodeThread, method: number, returnAddress: number, instructions: number): boolean {
    const { argumentWords } = this.program.methods[method];
    const hostMethod = this.hostMethods[method];
    if (hostMethod) this.platform.devices.clock.instructions = instructions;
    const result = hostMethod?.(thread.stack.words.slice(thread.top - argumentWords, thread.top), this.guest);
    if (!result) {
      thread.call(method, returnAddress);
      return true;
    }
    thread.drop(argumentWords);
    for (const word of result) thread.push(word);
    thread.address = returnAddress;
    return false;
  }

  readRegister(address: number): number {
    return this.amidarRegisters.get(address) ?? this.platform.readRegister(checkRegister(address));
  }

  halt(): void {
    this.platform.devices.write(Device.exit, 0);
  }

  /** Calls the image's fault method, as if from the faulting instruction. */
  raise(thread: BytecodeThread, exception: HardwareException): void {
    const { faultMethod, methods } = this.program;
    if (faultMethod === 0)
      throw new MachineFault(`${exception.name} exception, and the image has no method to handle it`);
    this.amidarRegisters.set(AmidarRegister.kind, exception.kind).set(AmidarRegister.method, thread.method);
    this.amidarRegisters.set(AmidarRegister.position, thread.address - methods[thread.method].codeOffset);
    this.platform.heap.cancelCopy();
    this.platform.devices.recordException(exception, thread.address + 1);
    thread.call(faultMethod, thread.address + 1);
  }

  /** `instructions` counts those before this one. True if the interpreter must stop, for the scheduler or the exit. */
  perform(thread: BytecodeThread, instruction: Instruction, instructions: number): boolean {
    const { devices, scheduler } = this.platform;
    devices.clock.instructions = instructions;
    const next = thread.address + instruction.length;
    thread.address = this.jump(thread, instruction, next) ?? this.act(thread, instruction, next);
    return scheduler.dispatcher.isUrgent || devices.exitStatus !== undefined;
  }

  /** Gives the next address, if the instruction is one that chooses it. */
  private jump(thread: BytecodeThread, { opcode, operands, targets }: Instruction, next: number): number | undefined {
    switch (opcode.family) {
      case "athrow":
        return this.throw(thread, thread.stackWord(0));
      case "jsr":
      case "jsr_w":
        thread.push(next);
        return targets[0];
      case "ret":
        return thread.local(operands[0]);
      default:
        return undefined;
    }
  }

  private act(thread: BytecodeThread, { opcode, operands }: Instruction, next: number): number {
    const { heap, scheduler } = this.platform;
    const { family, pops } = opcode;
    const [operand, dimensions] = operands;
    const top = thread.stackWord(0);
    const replaceOperands = (value: number, handleFlag: number, count = pops) => {
      thread.drop(count);
      thread.push(value, handleFlag);
      return next;
    };
    switch (family) {
      case "new":
        return replaceOperands(heap.allocate(operand, this.tables.entry(operand).size), 1);
      case "newarray":
        return replaceOperands(this.allocateArray(this.program.firstArray + operand, top), 1);
      case "anewarray":
        return replaceOperands(this.allocateArray(operand, top), 1);
      case "multianewarray":
        return replaceOperands(this.allocateNested(thread, operand, dimensions), 1, dimensions);
      case "ref_to_int":
      case "int_to_ref":
        return replaceOperands(top, Number(family === "int_to_ref"));
      case "get_monitor_id":
        return replaceOperands(scheduler.monitors.ownerOf(top), 0);
      case "read_address":
        return replaceOperands(this.readRegister(top), 0);
      case "service":
        performService(operand, thread, { platform: this.platform, tables: this.tables, program: this.program });
        return next;
      case "swap":
      case "dup_x1":
      case "dup_x2":
      case "dup2_x1":
      case "dup2_x2":
        thread.tuck(family.startsWith("dup2") ? 2 : 1, pops);
        if (family === "swap") thread.drop(1);
        return next;
      default:
        this.control(thread, family);
        thread.drop(pops);
        return next;
    }
  }

  private control(thread: BytecodeThread, family: string): void {
    const { scheduler } = this.platform;
    const isPreemptible = thread.preemptionLocks === 0;
    switch (family) {
      case "monitorenter":
        scheduler.monitors.enter(thread.stackWord(0));
        break;
      case "monitorexit":
        scheduler.monitors.exit(thread.stackWord(0));
        break;
      case "write_address":
        this.platform.writeRegister(checkRegister(thread.stackWord(1)), thread.stackWord(0));
        break;
      // Unlike the scheduler's operations, these two opcodes do not nest.
      case "disable_scheduling":
        if (isPreemptible) scheduler.invoke(SchedulerOperation.disablePreemption, NULL_HANDLE, 0, 0);
        break;
      case "enable_scheduling":
        if (!isPreemptible) scheduler.invoke(SchedulerOperation.enablePreemption, NULL_HANDLE, 0, 0);
        break;
      case "force_scheduling":
        scheduler.invokeBlocking(BlockingOperation.yield, NULL_HANDLE, 0, 0);
        break;
      default:
        throw new Error(`${family} has no action`);
    }
  }

  /** Unwinds the stack, and gives the handler's address. */
  private throw(thread: BytecodeThread, exception: number): number {
    const { handlers, methods } = this.program;
    const thrown = this.platform.heap.classOf(exception);
    for (let place = thread.address; ; place = thread.address - 1) {
      const { codeOffset, firstHandler, handlerCount } = methods[thread.method];
      const offset = place - codeOffset;
      for (let index = firstHandler; index < Math.min(firstHandler + handlerCount, handlers.length); index++) {
        const { start, end, target, catchType } = handlers[index];
        if (offset < start || offset >= end || !this.tables.isSubtype(thrown, catchType)) continue;
        thread.drop(thread.stackDepth);
        thread.push(exception, 1);
        this.platform.guard.on = true;
        return codeOffset + target;
      }
      if (!thread.hasCaller) break;
      thread.leave();
    }
    this.guest.print("error", `Exception in thread "main" ${this.platform.className(thrown)}\n`);
    this.platform.devices.write(Device.exit, UNCAUGHT_STATUS);
    return thread.address;
  }

  private allocateArray(classIndex: number, length: number): number {
    return this.platform.heap.allocate(this.tables.tagged(classIndex), length);
  }

  private allocateNested(thread: BytecodeThread, classIndex: number, dimensions: number): number {
    const sizes = Array.from({ length: dimensions }, (_, index) => thread.stackWord(dimensions - 1 - index));
    // The array replaces a size on the stack, so that the collector keeps it while its rows are made.
    const array = this.nestedArrays.allocateOutermost(classIndex, sizes);
    thread.drop(1);
    thread.push(array, 1);
    this.nestedArrays.addRows(array, classIndex, sizes);
    return array;
  }
}

function checkRegister(address: number): number {
  if (address >= 0) throw new MachineFault(`address ${address} is in physical memory, which this machine does not map`);
  return address;
}
