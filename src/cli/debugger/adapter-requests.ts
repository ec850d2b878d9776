// The requests of the Debug Adapter Protocol that run and stop a launched program.
import { resolve } from "node:path";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { parseTerm } from "../../debug/expressions.ts";
import { type Location, locateLine } from "../../debug/locations.ts";
import type { Motion } from "../../debug/session.ts";
import type { Stop, StopPoint } from "../../debug/stop-points.ts";
import { commandError } from "../../debug/values.ts";
import { InputError } from "../../support/diagnostics.ts";
import { ExitStatus } from "../output/exit-status.ts";
import type { ClientPlaces } from "./adapter-places.ts";
import { spanOf, Views } from "./adapter-views.ts";
import type { Launched } from "./launch.ts";

export const CAPABILITIES: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsFunctionBreakpoints: true,
  supportsInstructionBreakpoints: true,
  supportsDataBreakpoints: true,
  supportsStepBack: true,
  supportsSteppingGranularity: true,
  supportsSetVariable: true,
  supportsSetExpression: true,
  supportsEvaluateForHovers: true,
  supportsDisassembleRequest: true,
  supportsReadMemoryRequest: true,
};

/** Each request's motion by source line, and by instruction where it has one. */
const MOTIONS = new Map<string, readonly [Motion, Motion?]>([
  ["continue", ["continue"]],
  ["next", ["next", "nexti"]],
  ["stepIn", ["step", "stepi"]],
  ["stepOut", ["finish"]],
  ["stepBack", ["reverse-next", "reverse-stepi"]],
  ["reverseContinue", ["reverse-continue"]],
]);

const REASONS: Partial<Record<Stop["reason"], string>> = {
  watch: "data breakpoint",
  fault: "exception",
  start: "entry",
  limit: "pause",
};

const NOT_DEBUGGING = "the program runs without debugging";

export interface Client {
  send(event: string, body?: object): void;
  readonly places: ClientPlaces;
  /** False if the program is only to be run. */
  readonly isDebugging: boolean;
  readonly stopsOnEntry: boolean;
}

export class Requests {
  private readonly views: Views;
  /** The numbers of the stop points that each kind of request, or each source, has set. */
  private readonly owned = new Map<string, number[]>();
  /** The motion to start or resume once all waiting requests have been answered. */
  private motion: Motion | "entry" | undefined;
  private running: Motion | undefined;
  private waiting = 0;
  private wantsPause = false;

  constructor(
    private readonly launched: Launched,
    private readonly client: Client,
  ) {
    this.views = new Views(launched, client.places);
  }

  /** Any request interrupts `continue`, which then resumes. A step cannot resume, so only a pause interrupts it. */
  noteArrival(command: string): void {
    this.waiting++;
    this.wantsPause ||= (command === "pause" && this.client.isDebugging) || command === "disconnect";
    if (this.wantsPause || this.running === "continue") this.launched.pause();
  }

  /** The protocol fixes the type of each command's arguments. */
  answer(command: string, args: unknown): unknown {
    const motions = MOTIONS.get(command);
    if (!this.client.isDebugging && (motions || command === "pause")) throw commandError(NOT_DEBUGGING);
    if (motions) return this.begin(motions, args as Dap.NextArguments);
    const handlers: Record<string, (args: never) => unknown> = {
      configurationDone: () => this.configured(),
      pause: () => undefined,
      setExceptionBreakpoints: () => undefined,
      setBreakpoints: (given) => this.setLines(given),
      setFunctionBreakpoints: (given) => this.setFunctions(given),
      setInstructionBreakpoints: (given) => this.setInstructions(given),
      setDataBreakpoints: (given) => this.setWatches(given),
      ...this.views.handlers,
    };
    if (!Object.hasOwn(handlers, command)) throw commandError(`the request '${command}' is not supported`);
    return handlers[command](args as never);
  }

  /** Called after each response. */
  async proceed(): Promise<void> {
    this.waiting = Math.max(this.waiting - 1, 0);
    const { motion, wantsPause } = this;
    if (this.waiting > 0) return;
    this.motion = undefined;
    this.wantsPause = false;
    if (motion === undefined) return;
    if (wantsPause) return this.client.isDebugging ? this.announce({ reason: "pause" }) : undefined;
    if (motion === "entry") return this.announce(this.stopAtEntry() ?? { reason: "start" });
    this.running = motion;
    const stop = await this.launched.session.move(motion);
    if (stop.reason === "pause") this.motion = motion;
    else this.announce(stop);
  }

  announce({ reason, message, number }: Stop): void {
    const { send, isDebugging } = this.client;
    const { timeline, debuggee, points } = this.launched.session;
    this.views.forget();
    if (timeline.ending?.kind === "exit") {
      this.end(timeline.ending.status & 0xff);
    } else if (!isDebugging) {
      if (message) send("output", { category: "stderr", output: `${message}\n` });
      this.end(reason === "limit" ? ExitStatus.limit : ExitStatus.fault);
    } else {
      const hits = reason === "breakpoint" || reason === "start" ? points.breakpointsHit(debuggee) : [{ number }];
      const ids = hits.flatMap((hit) => hit.number ?? []);
      const hitBreakpointIds = ids.length > 0 ? ids : undefined;
      const body = { reason: REASONS[reason] ?? reason, text: message, hitBreakpointIds };
      send("stopped", { ...body, threadId: debuggee.thread + 1, allThreadsStopped: true });
    }
  }

  private end(exitCode: number): void {
    this.client.send("exited", { exitCode });
    this.client.send("terminated");
  }

  private stopAtEntry(): Stop | undefined {
    const { points, debuggee } = this.launched.session;
    return this.client.stopsOnEntry ? { reason: "start" } : points.breakpointsHit(debuggee).at(0);
  }

  private configured(): void {
    this.motion = this.stopAtEntry() ? "entry" : "continue";
  }

  private begin([byLine, byInstruction]: readonly [Motion, Motion?], { threadId, granularity }: Dap.NextArguments) {
    const { session } = this.launched;
    const thread = session.debuggee.threads().find(({ number }) => number === threadId - 1);
    session.focus = { thread: thread?.number ?? session.debuggee.thread, index: 0 };
    this.motion = (granularity === "instruction" && byInstruction) || byLine;
    return { allThreadsContinued: true };
  }

  private setLines({ source, lines = [], breakpoints = lines.map((line) => ({ line })) }: Dap.SetBreakpointsArguments) {
    const { session, sources } = this.launched;
    const { places } = this.client;
    const path = places.pathFromClient(source.path ?? source.name ?? "");
    return this.replace(`source ${resolve(path)}`, breakpoints, ({ line, condition }) => {
      const location = locateLine(session.debuggee, path, places.lineFromClient(line), sources);
      if (location.file !== undefined) sources.noteFound(location.file, path);
      return this.addBreakpoint(location, condition);
    });
  }

  private setFunctions({ breakpoints }: Dap.SetFunctionBreakpointsArguments) {
    return this.replace("functions", breakpoints, ({ name, condition }) =>
      this.addBreakpoint(this.launched.session.locate(spanOf(name)), condition),
    );
  }

  private setInstructions({ breakpoints }: Dap.SetInstructionBreakpointsArguments) {
    return this.replace("instructions", breakpoints, ({ instructionReference, offset = 0, condition }) =>
      this.addBreakpoint(this.launched.session.locate(spanOf(`*${instructionReference} + ${offset}`)), condition),
    );
  }

  private setWatches({ breakpoints }: Dap.SetDataBreakpointsArguments) {
    return this.replace("data", breakpoints, ({ dataId, accessType = "write", condition }) => {
      if (accessType !== "write") throw commandError("only writes can be watched");
      const { expression, focus } = this.views.watchable(dataId);
      return this.launched.session.watch(spanOf(expression), conditionOf(condition), focus);
    });
  }

  private addBreakpoint(location: Location, condition: string | undefined): StopPoint {
    return this.launched.session.points.add({ title: "", location, condition: conditionOf(condition) });
  }

  private replace<Wanted>(owner: string, wanted: readonly Wanted[], add: (item: Wanted) => StopPoint) {
    const { points } = this.launched.session;
    const old = this.owned.get(owner) ?? [];
    for (const { number } of points.all) if (old.includes(number)) points.remove(number);
    const breakpoints = wanted.map((item): Dap.Breakpoint => {
      try {
        if (!this.client.isDebugging) throw commandError(NOT_DEBUGGING);
        const { number, location: { line } = {} } = add(item);
        return { id: number, verified: true, line: line && this.client.places.lineToClient(line) };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { verified: false, reason: "failed", message: error.diagnostics[0].message };
      }
    });
    this.owned.set(
      owner,
      breakpoints.flatMap(({ id }) => id ?? []),
    );
    return { breakpoints };
  }
}

const conditionOf = (text: string | undefined) => (text?.trim() ? parseTerm(spanOf(text)) : undefined);
