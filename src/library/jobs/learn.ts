// Runs a Java program, adds what it missed to a keep file, and links it again, until it misses nothing.
import { fileExists, isRegularOrAbsent } from "../../host/files.ts";
import type { MachineHost } from "../../machine/host.ts";
import { isJavaInput } from "../../processors/common/java/declarations.ts";
import { bytesOf, type Input, isGiven, type Job, pathOf } from "../../processors/common/job-options.ts";
import { ByteWriter } from "../../support/bytes.ts";
import type { Diagnostic } from "../../support/diagnostics.ts";
import { decodeSource } from "../../support/source.ts";
import { UsageError } from "../../support/usage-error.ts";
import { checkOutputSize } from "../checks/captured-output.ts";
import { distinctMisses } from "../checks/misses.ts";
import { type Outcome, run } from "./run.ts";

const MAX_ROUNDS = 20;
const CARRIAGE_RETURN = 0x0d;

/** `save` is given the keep file whenever it is new or has grown, once the program has been linked with it. */
export function learn(input: Input, job: Job, host: MachineHost, save: (contents: Uint8Array) => void): Outcome {
  const file = keepFileOf(input, job);
  const path = pathOf(file);
  const isNew = typeof file === "string" && !fileExists(file);
  let bytes = isNew ? new Uint8Array(0) : bytesOf(file);
  const added = new Set<string>();
  const taken = new ByteWriter();
  for (let round = 1; ; round++) {
    const rehearsal = new Rehearsal(pathOf(input), job, host, taken);
    const outcome = run(input, { ...job, keepFile: { path, bytes }, warn: rehearsal.warn }, rehearsal);
    if (isNew || round > 1) save(bytes);
    const misses = distinctMisses(outcome.misses).filter(({ rule }) => !added.has(rule));
    if (misses.length === 0 || round === MAX_ROUNDS) {
      rehearsal.show();
      const message = `the program still misses something after ${MAX_ROUNDS} rounds; run it again to go on`;
      if (misses.length > 0) job.warn([{ severity: "warning", place: path, message }]);
      const summary = `added ${added.size} ${added.size === 1 ? "rule" : "rules"} to ${path}`;
      return added.size > 0 ? { ...outcome, report: [...outcome.report, summary] } : outcome;
    }
    for (const { rule } of misses) added.add(rule);
    bytes = withLines(
      path,
      bytes,
      misses.map(({ rule }) => rule),
    );
  }
}

function keepFileOf(input: Input, job: Job): Input {
  const learn = job.nameOf("learn");
  if (job.keepFile === undefined) throw new UsageError(`${learn} needs ${job.nameOf("keepFile")}, the file to add to`);
  if (typeof job.keepFile === "string" && !isRegularOrAbsent(job.keepFile))
    throw new UsageError(`${learn} cannot add to ${job.keepFile}, which is not a file`);
  if (!isJavaInput(input)) throw new UsageError(`${learn} links the program again, so it needs classes, not an image`);
  const trace = (["trace", "retireTrace", "compareTrace"] as const).find((option) => isGiven(job, option));
  if (trace) throw new UsageError(`${learn} cannot be used with ${job.nameOf(trace)}`);
  return job.keepFile;
}

/** The result is in UTF-8, and has the line ends that the file had. */
function withLines(path: string, bytes: Uint8Array, lines: readonly string[]): Uint8Array {
  const { text } = decodeSource(path, bytes);
  const whole = `${text}${text === "" || text.endsWith("\n") ? "" : "\n"}${lines.join("\n")}\n`;
  return new TextEncoder().encode(bytes.includes(CARRIAGE_RETURN) ? whole.replaceAll("\n", "\r\n") : whole);
}

/** The host of one run. It holds back all output, and gives again the input that earlier runs have `taken`. */
class Rehearsal implements MachineHost {
  private readonly held: (() => void)[] = [];
  private heldBytes = 0;
  private readonly replayed: Uint8Array;
  private position = 0;

  constructor(
    private readonly path: string,
    private readonly job: Job,
    private readonly host: MachineHost,
    private readonly taken: ByteWriter,
  ) {
    this.replayed = taken.finish().slice();
  }

  readonly writeOutput = (bytes: Uint8Array): void => this.hold(bytes, () => this.host.writeOutput(bytes));
  readonly writeError = (bytes: Uint8Array): void => this.hold(bytes, () => this.host.writeError(bytes));
  readonly warn = (warnings: readonly Diagnostic[]): void => void this.held.push(() => this.job.warn(warnings));
  readonly wallMillis = (): bigint => this.host.wallMillis();

  readonly readInput = (): number => {
    if (this.position < this.replayed.length) return this.replayed[this.position++];
    const byte = this.host.readInput();
    if (byte >= 0) this.taken.u8(byte);
    return byte;
  };

  readonly availableInput = (): number => this.replayed.length - this.position + (this.host.availableInput?.() ?? 0);

  show(): void {
    for (const write of this.held) write();
  }

  private hold(bytes: Uint8Array, write: () => void): void {
    this.heldBytes += bytes.length;
    checkOutputSize(this.heldBytes, this.path);
    this.held.push(write);
  }
}
