// The registers at negative addresses: console, exit, hardware exceptions, clocks, arguments, symbols and missed lookups.
import { type MachineHost, OutputBuffer } from "../../../machine/host.ts";
import type { SourceFrame, SourceMap } from "../../debug-info/source-map.ts";
import { Device } from "../abi.ts";
import { type Guard, type HardwareException, MachineFault } from "../faults.ts";
import type { Clock } from "./clock.ts";
import type { FileDevice } from "./file-device.ts";
import { MissedLookups } from "./missed-lookups.ts";

/** The device registers of which each thread has its own copy. */
export class DeviceState {
  /** Registers that only give back what was last put there. */
  readonly latches = new Map<number, number>([
    [Device.faultKind, 0],
    [Device.faultReturnAddress, 0],
    [Device.faultValue, 0],
    [Device.faultLimit, 0],
    [Device.nanoTimeLow, 0],
    [Device.wallMillisLow, 0],
  ]);

  text = "";
  textPosition = 0;
  frames: readonly SourceFrame[] = [];
  frame: SourceFrame | undefined;
  /** The start of a report of a missed lookup. */
  missedText = "";

  nextUnit(): number {
    return this.textPosition < this.text.length ? this.text.charCodeAt(this.textPosition++) : -1;
  }
}

export class Devices {
  /** How many hardware exceptions there have been. */
  exceptions = 0;
  exitStatus: number | undefined;
  state = new DeviceState();

  readonly output: OutputBuffer;
  readonly missed = new MissedLookups();

  constructor(
    private readonly host: MachineHost,
    private readonly args: readonly string[],
    private readonly sources: SourceMap | undefined,
    private readonly guard: Guard,
    readonly clock: Clock,
    private readonly files: FileDevice,
  ) {
    this.output = new OutputBuffer(host);
  }

  read(address: number): number {
    switch (address) {
      case Device.consoleIn:
        this.output.flush();
        return this.host.readInput();
      case Device.consoleAvailable:
        this.output.flush();
        return Math.min(this.host.availableInput?.() ?? 0, 2 ** 31 - 1);
      case Device.guard:
        return this.guard.on ? 1 : 0;
      case Device.nanoTimeHigh:
        return this.latchLowWord(Device.nanoTimeLow, this.clock.nanos);
      case Device.wallMillisHigh:
        return this.latchLowWord(Device.wallMillisLow, this.clock.wallMillis);
      case Device.text:
        return this.state.nextUnit();
      case Device.argument:
        return this.args.length;
      case Device.symbolAddress:
        return this.sources?.debug.methods.length ? this.state.frames.length : -1;
      case Device.symbolFrame:
        return this.state.frame?.line ?? -1;
    }
    const value = this.state.latches.get(address);
    if (value === undefined) throw new MachineFault(`no device register can be read at address ${address}`);
    return value;
  }

  write(address: number, value: number): void {
    switch (address) {
      case Device.consoleOut:
      case Device.consoleError:
        this.output.put(address === Device.consoleOut ? "output" : "error", value);
        break;
      case Device.fileRequest:
        this.files.serve(value);
        break;
      case Device.exit:
        this.exitStatus = value;
        break;
      case Device.guard:
        this.guard.on = value !== 0;
        break;
      case Device.argument:
        this.selectText(this.args, value, "program argument");
        break;
      case Device.symbolAddress:
        this.state.frames = this.sources?.framesAt(value).filter(({ method }) => !method.hidden) ?? [];
        this.state.frame = this.state.frames[0];
        break;
      case Device.symbolFrame:
        this.state.frame = this.state.frames[value];
        break;
      case Device.symbolPart: {
        const { method, file } = this.state.frame ?? {};
        const parts = [method?.className.replaceAll("/", "."), method?.name, file].map((part) => part ?? "");
        this.selectText(parts, value, "symbol part");
        break;
      }
      case Device.missed:
        this.state.missedText = this.missed.write(this.state.missedText, value);
        break;
      default:
        throw new MachineFault(`no device register can be written at address ${address}`);
    }
  }

  recordException({ kind, value, limit }: HardwareException, returnAddress: number): void {
    this.exceptions++;
    this.state.latches.set(Device.faultKind, kind).set(Device.faultReturnAddress, returnAddress);
    this.state.latches.set(Device.faultValue, value).set(Device.faultLimit, limit);
    this.guard.on = false;
  }

  /** Gives the high word of `value`, and keeps the low word in `register` for the next read. */
  private latchLowWord(register: number, value: bigint): number {
    this.state.latches.set(register, Number(BigInt.asIntN(32, value)));
    return Number(BigInt.asIntN(32, value >> 32n));
  }

  private selectText(texts: readonly string[], index: number, what: string): void {
    if (index < 0 || index >= texts.length) throw new MachineFault(`there is no ${what} ${index}, of ${texts.length}`);
    this.state.text = texts[index];
    this.state.textPosition = 0;
  }
}
