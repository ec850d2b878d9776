// The packets of GDB's remote protocol, after the appendix "GDB Remote Serial Protocol" of Debugging with GDB.
import { hexDigits } from "../../support/bytes.ts";
import { InputError, printable } from "../../support/diagnostics.ts";
import { Source, wholeOf } from "../../support/source.ts";
import { parseCommand, perform } from "../command-line.ts";
import type { Context } from "../commands.ts";
import type { GdbLayout, GdbTarget, WatchKind } from "../gdb-target.ts";
import type { Control } from "../motions.ts";
import type { Timeline } from "../timeline.ts";
import { bytesOfBinary, bytesOfHex, ErrorNumber, hexOfText, PACKET_SIZE, Refusal } from "./packets.ts";
import { type Halt, Runner, type Step, targetOf } from "./runner.ts";
import { MachineState } from "./state.ts";
import { targetDescription } from "./target-description.ts";

const FEATURES = [
  `PacketSize=${PACKET_SIZE.toString(16)}`,
  ...["QStartNoAckMode", "qXfer:features:read", "swbreak", "vContSupported"].map((name) => `${name}+`),
  "ReverseStep+",
  "ReverseContinue+",
].join(";");

const [SIGINT, SIGTRAP, SIGXCPU] = [2, 5, 24];
/** By the type in a `Z` packet. Types 0 and 1 are breakpoints. */
const WATCH_KINDS: Readonly<Record<string, WatchKind | undefined>> = { 2: "watch", 3: "rwatch", 4: "awatch" };
const MAX_WATCHES = 256;

const NUMBER = "([0-9a-fA-F]{1,16})";
const THREAD = "(-1|[0-9a-fA-F]{1,16})";
const SIGNAL = "([0-9a-fA-F]{2})";
const ACTION = new RegExp(`^(?:[cs]|[CS]${SIGNAL}|r${NUMBER},${NUMBER})(?::${THREAD})?$`);

const big = (digits: string): bigint => BigInt(`0x${digits}`);
/** In the protocol, 0 means any thread. */
const threadId = (thread: number): string => (thread + 1).toString(16);

/** Undefined where the protocol has no reply. */
type Answer = string | undefined;

interface Handler {
  /** The start of the packets that it answers. */
  readonly name: RegExp;
  readonly whole: RegExp;
  readonly answer: (...fields: string[]) => Answer | Promise<Answer>;
}

const on = (name: string, fields: string, answer: Handler["answer"]): Handler => ({
  // A long name must end there, or it is another packet's.
  name: new RegExp(`^${name}${/^[qv]/.test(name) ? "(?![a-zA-Z?])" : ""}`),
  whole: new RegExp(`^${name}${fields}$`, "s"),
  answer,
});

const confirming =
  (act: (...fields: string[]) => void) =>
  (...fields: string[]) => {
    act(...fields);
    return "OK";
  };

export interface FrontEnd extends Control {
  /** Whether an interrupt has come since the last call. */
  takeInterrupt(): boolean;
  /** Says that GDB takes output until the present packet is answered. */
  open(): void;
  print(bytes: Uint8Array): void;
}

export class Requests {
  readonly layout: GdbLayout;
  isOver = false;
  private readonly timeline: Timeline;
  private readonly runner: Runner;
  private readonly state: MachineState;
  private halt: Halt;
  /** The threads that `Hg` and `Hc` have chosen, for registers and for steps. */
  private examined: number | undefined;
  private stepped: number | undefined;
  /** The direction of a step that GDB will ask for, and that has been made already. See `resume`. */
  private stepMade: "forwards" | "backwards" | undefined;
  /** The types and addresses of the breakpoints, and the value of `pc` at each. */
  private readonly breakpoints = new Map<string, bigint>();

  private readonly handlers: readonly Handler[] = [
    on("qSupported", "(?::.*)?", () => FEATURES),
    on("qXfer:features:read", `:([^:]*):${NUMBER},${NUMBER}`, (...fields) => this.describeTarget(...fields)),
    on("qAttached", "(?::.*)?", () => "0"),
    on("qRcmd", ",(.*)", (digits) => this.monitor(new TextDecoder().decode(bytesOfHex(digits)))),
    on("\\?", "", () => this.stopReply()),
    on("k", "", () => this.leave(undefined)),
    on("vKill", ";.*", () => this.leave("OK")),
    on("D", "(?:;.*)?", () => this.leave("OK")),

    on("qC", "", () => `QC${threadId(this.thread)}`),
    on("qfThreadInfo", "", () => `m${this.timeline.debuggee.threads().map(({ number }) => threadId(number))}`),
    on("qsThreadInfo", "", () => "l"),
    on("qThreadExtraInfo", `,${NUMBER}`, (id) => hexOfText(`thread ${this.threadOf(id) ?? this.thread}`)),
    on("T", NUMBER, confirming(this.threadOf.bind(this))),
    on("H", `([gc])${THREAD}`, confirming(this.chooseThread.bind(this))),

    on("g", "", () => this.state.readRegisters(this.thread)),
    on("p", NUMBER, (number) => this.state.readRegister(this.thread, Number(big(number)))),
    on("m", `${NUMBER},${NUMBER}`, (address, length) => this.state.readMemory(big(address), big(length))),
    on(
      "G",
      "(.*)",
      confirming((digits) => this.state.writeRegisters(this.thread, digits)),
    ),
    on(
      "P",
      `${NUMBER}=(.*)`,
      confirming((number, digits) => this.state.writeRegister(this.thread, Number(big(number)), digits)),
    ),
    on(
      "M",
      `${NUMBER},${NUMBER}:(.*)`,
      confirming((address, length, digits) => this.state.writeMemory(big(address), big(length), bytesOfHex(digits))),
    ),
    on(
      "X",
      `${NUMBER},${NUMBER}:(.*)`,
      confirming((address, length, data) => this.state.writeMemory(big(address), big(length), bytesOfBinary(data))),
    ),
    on("([Zz])([0-4])", `,${NUMBER},${NUMBER}`, confirming(this.changeStopPoint.bind(this))),

    on("vCont\\?", "", () => "vCont;c;C;s;S;r"),
    on("vCont", ";(.*)", (actions) => this.perform(actions.split(";"))),
    on("([cs])", "", (action) => this.perform([action])),
    on("([CS])", SIGNAL, (action, signal) => this.perform([action + signal])),
    on("bc", "", () => this.resume("backwards")),
    on("bs", "", () => this.resume("backwards", { thread: this.alive(this.stepped) ?? this.thread, isAlone: true })),
  ];

  constructor(
    private readonly context: Context,
    private readonly frontEnd: FrontEnd,
  ) {
    this.timeline = context.session.timeline;
    this.layout = this.target.layout;
    this.runner = new Runner(this.timeline, frontEnd);
    this.state = new MachineState(this.timeline, this.runner);
    this.halt = this.haltHere();
  }

  /** The empty answer tells GDB that a packet is not supported. */
  answer(packet: string): Answer | Promise<Answer> {
    const handler = this.handlers.find(({ name }) => name.test(packet));
    if (!handler) return "";
    const fields = handler.whole.exec(packet)?.slice(1);
    if (!fields) throw new Refusal(ErrorNumber.invalid, "its fields are not those of its kind");
    return handler.answer(...fields);
  }

  private get target(): GdbTarget {
    return targetOf(this.timeline.debuggee);
  }

  /** The thread whose registers are meant. */
  private get thread(): number {
    return this.alive(this.examined) ?? this.timeline.debuggee.thread;
  }

  private alive(thread: number | undefined): number | undefined {
    return this.timeline.debuggee.threads().find(({ number }) => number === thread)?.number;
  }

  /** Undefined for "any" and "all". */
  private threadOf(id = "-1"): number | undefined {
    if (id === "-1" || big(id) === 0n) return undefined;
    const thread = this.alive(Number(big(id)) - 1);
    if (thread === undefined) throw new Refusal(ErrorNumber.noThread);
    return thread;
  }

  private chooseThread(use: string, id: string): void {
    if (use === "g") this.examined = this.threadOf(id);
    else this.stepped = this.threadOf(id);
  }

  private leave(answer: Answer): Answer {
    this.isOver = true;
    return answer;
  }

  private describeTarget(...[annex, offset, length]: string[]): string {
    if (annex !== "target.xml") throw new Refusal(0);
    const rest = targetDescription(this.layout).slice(Number(big(offset)));
    const part = rest.slice(0, Math.min(Number(big(length)), PACKET_SIZE - 1));
    return (part.length < rest.length ? "m" : "l") + part;
  }

  /** Setting one twice, or removing one that is not set, does no harm, as the protocol requires. */
  private changeStopPoint(letter: string, type: string, addressDigits: string, lengthDigits: string): void {
    const { runner, breakpoints, target } = this;
    const [isSet, kind, address, length] = [letter === "Z", WATCH_KINDS[type], big(addressDigits), big(lengthDigits)];
    if (kind) {
      if (length === 0n || length > target.extent(address)) throw new Refusal(ErrorNumber.badAddress);
      const others = runner.watches.filter(
        (old) => old.kind !== kind || old.address !== address || old.length !== length,
      );
      if (isSet && others.length === MAX_WATCHES)
        throw new Refusal(ErrorNumber.noSpace, `at most ${MAX_WATCHES} ranges can be watched`);
      runner.watches = isSet ? [...others, { kind, address, length }] : others;
      return;
    }
    const pc = target.codeAddress(address);
    if (pc === undefined) throw new Refusal(ErrorNumber.badAddress);
    if (isSet) breakpoints.set(`${type},${address}`, pc);
    else breakpoints.delete(`${type},${address}`);
  }

  /** Does the actions of a `vCont`. The machine orders its threads itself, so only a step is told apart. */
  private perform(written: readonly string[]): Promise<string> | string {
    let step: Step | undefined;
    let hasSignal = false;
    for (const action of written) {
      const [whole, signal, start, end, id] = ACTION.exec(action) ?? [];
      if (!whole) throw new Refusal(ErrorNumber.invalid, "an action is one of c, C, s, S and r");
      const thread = this.threadOf(id) ?? this.alive(this.stepped) ?? this.thread;
      hasSignal ||= signal !== undefined && big(signal) !== 0n;
      const within = start === undefined ? undefined : { start: big(start), end: big(end) };
      if (!/^c/i.test(action)) step ??= { thread, isAlone: written.length === 1, within };
    }
    // A program has no handlers, so the signal of its own fault ends it. Any other is ignored.
    if (hasSignal && this.timeline.ending?.kind === "fault") return `X${hexDigits(this.target.faultSignal, 8)}`;
    return this.resume("forwards", step);
  }

  private async resume(direction: "forwards" | "backwards", step?: Step): Promise<string> {
    const { runner, timeline } = this;
    // A watch stops the machine once it has passed the access. Where GDB expects a stop before the access, it goes on
    // to step over it. Counting that step as made saves repeating the whole run to undo one instruction.
    const isMade = step !== undefined && this.stepMade === direction && runner.watches.length === 0;
    this.frontEnd.open();
    runner.breakpoints = new Set(this.breakpoints.values());
    if (isMade) this.halt = { reason: "step", thread: this.halt.thread };
    else if (this.frontEnd.takeInterrupt()) this.halt = { reason: "interrupt", thread: this.thread };
    else this.halt = await (direction === "forwards" ? runner.forwards(step) : runner.backwards(step?.thread));
    const { reason, thread } = this.halt;
    this.stepMade = reason === "watch" && this.layout.stopsBeforeAccess ? direction : undefined;
    this.examined = thread;
    this.context.session.focus = { thread, index: 0 };
    if (reason === "limit") this.say(`Stopped at the limit of ${timeline.now} instructions\n`);
    if (reason === "end" && timeline.ending?.kind === "fault") this.say(`Machine fault: ${timeline.ending.message}\n`);
    return this.stopReply();
  }

  private haltHere(): Halt {
    return { reason: this.timeline.ending ? "end" : "step", thread: this.timeline.debuggee.thread };
  }

  private stopReply(): string {
    const { reason, thread, hit } = this.halt;
    const { ending } = this.timeline;
    const stopped = (signal: number, cause = "") => `T${hexDigits(signal, 8)}thread:${threadId(thread)};${cause}`;
    if (hit) return stopped(SIGTRAP, `${hit.kind}:${hit.address.toString(16)};`);
    if (ending?.kind === "exit") return `W${hexDigits(ending.status & 0xff, 8)}`;
    if (ending) return stopped(this.target.faultSignal);
    if (reason === "interrupt" || reason === "limit") return stopped(reason === "limit" ? SIGXCPU : SIGINT);
    return stopped(SIGTRAP, { breakpoint: "swbreak:;", start: "replaylog:begin;" }[reason as string]);
  }

  private say(text: string): void {
    this.frontEnd.print(new TextEncoder().encode(text));
  }

  /** Does one of the debugger's own commands. */
  private async monitor(text: string): Promise<string> {
    this.frontEnd.open();
    this.target.watch([]);
    try {
      const line = parseCommand(wholeOf(new Source("<command>", text.trim() || "help")));
      if (line?.command.isMotion) this.stepMade = undefined;
      if (line) this.say(await perform(line, this.context));
      if (line?.command.isMotion) this.halt = this.haltHere();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.say(`error: ${printable(error.diagnostics[0].message)}\n`);
      throw new Refusal(ErrorNumber.invalid);
    } finally {
      this.frontEnd.takeInterrupt(); // One that came meanwhile was meant for this command.
    }
    return "OK";
  }
}
