// `debug --gdb`: carries GDB's remote protocol on standard input and output.
import type { Command } from "commander";
import { GdbConnection } from "../../debug/gdb/connection.ts";
import { NO_INPUT, writeOutput } from "../../host/terminal.ts";
import { printMessages } from "../output/messages.ts";
import { launch } from "./launch.ts";

export async function serveGdb(path: string, args: readonly string[], command: Command): Promise<void> {
  // What the guest writes at its reset comes before GDB has connected, so the connection gets it later.
  const early: Uint8Array[] = [];
  let show = (bytes: Uint8Array): unknown => early.push(bytes);
  const write = (bytes: Uint8Array) => void show(bytes);
  const launched = launch(path, args, command, { ...NO_INPUT, writeOutput: write, writeError: write });
  const connection = new GdbConnection(
    { session: launched.session, findSource: launched.sources.find },
    {
      send: writeOutput,
      onInterrupt: launched.pause,
      warn: (message) => printMessages([{ severity: "warning", message }]),
    },
  );
  show = (bytes) => connection.print(bytes);
  early.forEach(show);

  try {
    await new Promise<void>((resolve, reject) => {
      const finish = () => {
        // Nobody is left to interrupt a run, and packets that start one may still be waiting.
        setInterval(() => connection.interrupt(), 1).unref();
        connection.end().then(resolve, reject);
      };
      process.stdin.on("end", finish).on("error", finish);
      process.stdin.on("data", (bytes: Uint8Array) => {
        connection.receive(bytes).then(() => connection.isOver && resolve(), reject);
      });
    });
  } finally {
    process.stdin.destroy();
    launched.close();
  }
}
