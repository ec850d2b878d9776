// The thread that tries mutants. It first sends the list of readers, then answers each job with its trials.
import { parentPort, workerData } from "node:worker_threads";
import { tunedForCompiling } from "../../src/host/engine-tuning.ts";
import { getOrCreate } from "../../src/support/maps.ts";
import { Dice } from "../differential/random/dice.ts";
import { CLASS_READERS } from "./class-readers.ts";
import { debuggerCommands } from "./debugger-reader.ts";
import { DESCRIBED_READERS } from "./described-readers.ts";
import type { Job, Message, Trial } from "./fuzzer.ts";
import { gdbPackets } from "./gdb-reader.ts";
import { IMAGE_READERS } from "./image-readers.ts";
import { lineTables } from "./line-table-reader.ts";
import { requireDiagnostic, type Sample } from "./reader.ts";

const READERS = [...DESCRIBED_READERS, lineTables, ...CLASS_READERS, ...IMAGE_READERS, debuggerCommands, gdbPackets];

const send = (message: Message) => parentPort?.postMessage(message);
const samplesByReader = new Map<number, Sample[]>();

async function outcomeOf(sample: Sample, bytes: Uint8Array): Promise<Trial["outcome"]> {
  try {
    await tunedForCompiling(() => sample.use(bytes));
    return "accepted";
  } catch (error) {
    requireDiagnostic(error);
    return "refused";
  }
}

parentPort?.on("message", async ({ reader, first, end }: Job) => {
  const samples = getOrCreate(samplesByReader, reader, () =>
    tunedForCompiling(() => READERS[reader].samples(workerData)),
  );
  for (let number = first; number < end; number++) {
    const sample = samples[number % samples.length];
    const bytes = new Uint8Array(sample.mutate(sample.bytes, new Dice(number)));
    send({ mutant: { number, sample: sample.name, bytes } }); // First, as this thread may not survive it.
    try {
      send({ outcome: await outcomeOf(sample, bytes) });
    } catch (error) {
      send({ outcome: "failed", cause: error instanceof Error ? error.stack : String(error) });
    }
  }
});

send({ readers: READERS.map(({ name, mutants }) => ({ name, mutants })) });
