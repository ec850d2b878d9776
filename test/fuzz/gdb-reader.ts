// The packets of GDB's remote protocol.
import { ok } from "node:assert";
import { GdbConnection } from "../../src/debug/gdb/connection.ts";
import { bytesOf, framed } from "../../src/debug/gdb/packets.ts";
import { Session } from "../../src/debug/session.ts";
import { startDescribed } from "../../src/processors/described/debug/debuggee.ts";
import { inputError } from "../../src/support/diagnostics.ts";
import { linked, objectOf, targetOf } from "./described-tools.ts";
import { type Mutator, mutateBytes, textMutator } from "./mutate.ts";
import { type Reader, type Sample, SILENT_HOST, STEPS } from "./reader.ts";

const PHRASES = [
  ...["m", "Z0,", "Z2,", "Z3,", "z4,", "vCont;r"].map((start) => `${start}<number>,<number>`),
  ...["p", "Hg", "Hc", "T", "C", "vCont;s:", "qThreadExtraInfo,"].map((start) => `${start}<number>`),
  ...["P<number>=ffffffff", "M<number>,2:ffff", "X<number>,1:a", "qXfer:features:read:target.xml:<number>,<number>"],
  ...["bs", "bc", "c", "s", "g", "?", "k", "D", "QStartNoAckMode", "qRcmd,72657374617274"],
];

/** One packet to a line. `code` is an address in the program. */
const conversation = (code: string) => `qSupported:swbreak+
qXfer:features:read:target.xml:0,200
qfThreadInfo
Hg1
g
vCont;s:1;c
P1=10000000
m${code},8
M4000,2:0102
X4002,2:a}]
Z2,4000,4
Z0,${code},4
bc
z0,${code},4
vCont;r0,${code}:1
qRcmd,636f756e74
bs
c`;

const frameLines = (lines: Uint8Array): Uint8Array =>
  bytesOf(Buffer.from(lines).toString("latin1").split("\n").map(framed).join("+"));

/** Most mutants get their checksums after the damage, so as to reach the packets' own readers. */
const mutate: Mutator = (lines, dice) =>
  dice.percent(25) ? mutateBytes(frameLines(lines), dice) : frameLines(textMutator(PHRASES)(lines, dice));

function sample(name: string, path: string): Sample {
  const target = targetOf(name);
  const { executable } = linked([objectOf(target, path)]);
  const start = startDescribed(target.isa, executable, { path, engine: "interp" });
  async function use(stream: Uint8Array): Promise<void> {
    const session = new Session(start, { host: SILENT_HOST }, { takeTurn: async () => false, maxSteps: STEPS });
    const refusals: string[] = [];
    const send = (bytes: Uint8Array) => {
      const text = Buffer.from(bytes).toString("latin1");
      ok(/^[+-]?$/.test(text) || text === framed(text.slice(1, -3).replace(/[$#*}]/g, "")), `a bad reply: ${text}`);
    };
    const warn = (message: string) => refusals.push(message);
    const connection = new GdbConnection({ session, findSource: () => undefined }, { send, warn });
    await connection.receive(stream);
    await connection.end();
    if (refusals.length > 0) throw inputError(undefined, refusals[0]);
  }
  return { name, bytes: Buffer.from(conversation(executable.entry.toString(16))), mutate, use };
}

export const gdbPackets: Reader = {
  name: "GDB packets",
  mutants: 60,
  samples: () => [sample("rv32im", "samples/rv32im/factorial.s"), sample("armv4", "samples/armv4/kernel.s")],
};
