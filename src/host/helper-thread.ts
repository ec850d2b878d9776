// Starts a second thread on the same bundle, and serves requests there. bin/helper.js is that thread's entry point.
import { availableParallelism } from "node:os";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker, workerData } from "node:worker_threads";
import type { Helper } from "../support/helper.ts";
import { packagePath } from "./files.ts";

/** The build defines it. Code that runs from the sources has none, and so no helper. */
declare const bundleHash: string | undefined;
const build = typeof bundleHash === "string" ? bundleHash : undefined;

/** Most of what a helper allocates is soon dead, so a larger young heap spares collections. */
const YOUNG_HEAP_MEGABYTES = 96;

interface Start<Settings> {
  readonly build: string;
  readonly port: MessagePort;
  readonly settings: Settings;
}

export const hasSpareCore = (): boolean => availableParallelism() > 1;

/** Undefined if no thread can be started. */
export function startHelper<Request, Reply>(settings: unknown): Helper<Request, Reply> | undefined {
  if (build === undefined) return undefined;
  const { port1: ours, port2: port } = new MessageChannel();
  let worker: Worker;
  try {
    worker = new Worker(packagePath("bin/helper.js"), {
      workerData: { build, port, settings } satisfies Start<unknown>,
      transferList: [port],
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MEGABYTES },
    });
  } catch {
    ours.close();
    return undefined;
  }
  // What a dead helper leaves unanswered, its owner does itself.
  worker.on("error", () => {}).unref();
  return {
    send: (request) => ours.postMessage(request),
    receive: () => receiveMessageOnPort(ours)?.message,
    close() {
      ours.close();
      void worker.terminate();
    },
  };
}

/** Runs in the helper. It stays silent if the bundle has been replaced since its owner loaded it. */
export function serveRequests<Settings, Request>(answer: (request: Request, settings: Settings) => unknown): void {
  const start: Start<Settings> = workerData;
  if (start.build !== build) return;
  start.port.on("message", (request) => start.port.postMessage(answer(request, start.settings)));
}
