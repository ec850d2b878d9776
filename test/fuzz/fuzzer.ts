// Tries mutants in a thread that can be stopped, so that one that takes too long or too much memory is a failure.
// The thread runs a bundle, which loads and runs several times faster than vitest's modules.
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { build } from "esbuild";
import { deferredImports } from "../../scripts/deferred-imports.js";
import { projectRoot } from "../support/files.ts";
import type { Folders, Reader } from "./reader.ts";

const MAX_HEAP_MIB = 768;
/** Of the whole process, since buffers are not in the heap. */
const MAX_RESIDENT_MIB = 2048;
const POLL_MILLISECONDS = 100;

/** Mutants are numbered through all seeds. */
export interface Job {
  readonly reader: number;
  readonly first: number;
  readonly end: number;
}

export interface Trial {
  readonly mutant: { readonly number: number; readonly sample: string; readonly bytes: Uint8Array };
  readonly outcome: "accepted" | "refused" | "failed";
  readonly cause?: string;
}

type ReaderList = readonly Omit<Reader, "samples">[];
export type Message = { readonly readers: ReaderList } | Pick<Trial, "mutant"> | Omit<Trial, "mutant">;

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export class Fuzzer {
  private worker: Worker;

  private constructor(
    private readonly script: string,
    private readonly folders: Folders,
    private readonly maxSeconds: number,
  ) {
    this.worker = this.start();
  }

  /** `maxSeconds` is processor time for one mutant, which a busy machine does not stretch. */
  static async open(folders: Folders, maxSeconds: number): Promise<Fuzzer> {
    const outfile = join(folders.scratch, "worker.cjs");
    const entry = join(projectRoot, "test/fuzz/worker.ts");
    const define = { "import.meta.url": JSON.stringify(pathToFileURL(entry)) }; // Leads to the project's files.
    await build({ entryPoints: [entry], outfile, bundle: true, platform: "node", define, plugins: [deferredImports] });
    return new Fuzzer(outfile, folders, maxSeconds);
  }

  /** To be called at once, and only once. */
  async readers(): Promise<ReaderList> {
    const [{ readers }] = await once(this.worker, "message");
    return readers;
  }

  async run(job: Job, tell: (trial: Trial) => void): Promise<void> {
    for (let { first } = job; first < job.end; ) {
      const fatal = await this.watch({ ...job, first }, tell).catch(async (error) => {
        await this.restart();
        throw error;
      });
      if (!fatal) return;
      tell(fatal);
      await this.restart();
      first = fatal.mutant.number + 1;
    }
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }

  private async restart(): Promise<void> {
    await this.stop();
    this.worker = this.start();
  }

  private start(): Worker {
    const resourceLimits = { maxOldGenerationSizeMb: MAX_HEAP_MIB, stackSizeMb: 1.2 }; // About a command's stack.
    return new Worker(this.script, { workerData: this.folders, resourceLimits });
  }

  /** Gives the trial that the thread did not finish, if there is one. */
  private watch(job: Job, tell: (trial: Trial) => void): Promise<Trial | undefined> {
    const { worker, maxSeconds } = this;
    return new Promise((resolve, reject) => {
      let mutant: Trial["mutant"] | undefined;
      let deadline = Number.POSITIVE_INFINITY;
      const finish = (cause?: string) => {
        clearInterval(timer);
        worker.removeAllListeners("message").removeAllListeners("error");
        if (mutant) resolve(cause === undefined ? undefined : { mutant, outcome: "failed", cause });
        else reject(new Error(`the samples could not be made: ${cause}`));
      };
      const timer = setInterval(() => {
        if (processorSeconds() > deadline) finish(`it took over ${maxSeconds} s`);
        else if (process.memoryUsage.rss() > MAX_RESIDENT_MIB * 2 ** 20) finish(`it took over ${MAX_RESIDENT_MIB} MiB`);
      }, POLL_MILLISECONDS);
      worker.on("error", (error) => finish(error.stack ?? error.message));
      worker.on("message", (message: Message) => {
        if ("mutant" in message) {
          mutant = message.mutant;
          deadline = processorSeconds() + maxSeconds;
        } else if ("outcome" in message && mutant) {
          tell({ mutant, ...message });
          if (mutant.number === job.end - 1) finish();
        }
      });
      worker.postMessage(job);
    });
  }
}
