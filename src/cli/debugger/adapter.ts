// `debug --dap`: carries the messages of the Debug Adapter Protocol, one request at a time.

import { DebugSession, Event, Response } from "@vscode/debugadapter";
import type { DebugProtocol } from "@vscode/debugprotocol";
import type { Command } from "commander";
import { withErrorPlace } from "../../debug/evaluate.ts";
import { NO_INPUT } from "../../host/terminal.ts";
import { InputError } from "../../support/diagnostics.ts";
import { UsageError } from "../../support/usage-error.ts";
import { exitWhenOutputFails } from "../arguments/standard-streams.ts";
import { ClientPlaces } from "./adapter-places.ts";
import { CAPABILITIES, Requests } from "./adapter-requests.ts";
import { launch } from "./launch.ts";

/** The protocol wants a number for each kind of error. Ours differ only in their text. */
const ERROR_ID = 1;

/** What a launch configuration may hold. Each field wins over the command line. */
interface LaunchArguments {
  readonly program?: unknown;
  readonly args?: unknown;
  readonly options?: unknown;
  readonly cwd?: unknown;
  readonly stopOnEntry?: unknown;
  readonly noDebug?: unknown;
}

export function serveAdapter(path: string | undefined, args: readonly string[], command: Command): void {
  exitWhenOutputFails();
  new Adapter({ program: path, args }, command).start(process.stdin, process.stdout);
}

class Adapter extends DebugSession {
  private requests: Requests | undefined;
  private places = new ClientPlaces();
  /** Ends when all requests so far have been served. */
  private queue = Promise.resolve();

  constructor(
    private readonly defaults: LaunchArguments,
    private readonly command: Command,
  ) {
    super();
  }

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    this.requests?.noteArrival(request.command);
    this.queue = this.queue.then(() => this.serve(request));
  }

  private async serve(request: DebugProtocol.Request): Promise<void> {
    const response = new Response(request);
    try {
      this.sendResponse({ ...response, body: this.answer(request) });
    } catch (error) {
      // `message` is the error's short form, and editors show the one in the body.
      const message = describe(error);
      const shown = { id: ERROR_ID, format: message, showUser: request.command === "launch" };
      this.sendResponse({ ...response, success: false, message, body: { error: shown } });
    }
    if (request.command === "launch" && this.requests) this.sendEvent(new Event("initialized"));
    if (request.command === "disconnect") this.shutdown();
    await this.requests?.proceed().catch((error) => {
      this.sendEvent(new Event("output", { category: "important", output: `${describe(error)}\n` }));
      this.requests?.announce({ reason: "pause" });
    });
  }

  private answer({ command, arguments: args = {} }: DebugProtocol.Request): unknown {
    if (command === "launch") return this.launch({ ...this.defaults, ...args });
    if (command === "disconnect") return undefined;
    if (command === "initialize") {
      this.places = new ClientPlaces(args);
      return CAPABILITIES;
    }
    const { requests } = this;
    if (!requests && command === "threads") return { threads: [] };
    if (!requests) throw new UsageError(`'${command}' needs a program; launch one first`);
    return withErrorPlace(undefined, () => requests.answer(command, args));
  }

  private launch({ program, args = [], options = [], cwd, stopOnEntry, noDebug }: LaunchArguments): void {
    if (this.requests) throw new UsageError("a program has been launched already");
    if (typeof program !== "string") throw new UsageError("the launch configuration needs a 'program'");
    if (!isTextList(args) || !isTextList(options))
      throw new UsageError("'args' and 'options' must be lists of strings");
    const { places } = this;
    if (typeof cwd === "string") process.chdir(places.pathFromClient(cwd));
    const { operands, unknown } = this.command.parseOptions(options);
    const [stray] = [...unknown, ...operands];
    if (stray !== undefined) throw new UsageError(`'${stray}' is not an option of 'debug'`);

    const stream = (category: string) => {
      const decoder = new TextDecoder();
      return (bytes: Uint8Array) => {
        this.sendEvent(new Event("output", { category, output: decoder.decode(bytes, { stream: true }) }));
      };
    };
    const streams = { ...NO_INPUT, writeOutput: stream("stdout"), writeError: stream("stderr") };
    const isDebugging = noDebug !== true;
    const launched = launch(places.pathFromClient(program), args, this.command, streams, isDebugging);
    const send = (event: string, body?: object) => this.sendEvent(new Event(event, body));
    const stopsOnEntry = isDebugging && stopOnEntry === true;
    this.requests = new Requests(launched, { send, places, isDebugging, stopsOnEntry });
  }
}

const isTextList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === "string");

/** An expression's own text adds nothing where the editor shows it anyway. */
function describe(error: unknown): string {
  if (!(error instanceof InputError)) return error instanceof Error ? error.message : String(error);
  const [{ place, message }] = error.diagnostics;
  return place === undefined || (typeof place !== "string" && place.source.path === "") ? message : error.message;
}
