// How a client of the Debug Adapter Protocol writes lines, columns and paths, as its `initialize` request says.
import { basename, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { commandError } from "../../debug/values.ts";

export class ClientPlaces {
  private readonly firstLine: number;
  private readonly firstColumn: number;
  private readonly usesUris: boolean;

  constructor({ linesStartAt1, columnsStartAt1, pathFormat = "path" }: Partial<Dap.InitializeRequestArguments> = {}) {
    if (pathFormat !== "path" && pathFormat !== "uri") {
      throw commandError(`the path format '${pathFormat}' is not supported; use 'path' or 'uri'`);
    }
    this.firstLine = linesStartAt1 === false ? 0 : 1;
    this.firstColumn = columnsStartAt1 === false ? 0 : 1;
    this.usesUris = pathFormat === "uri";
  }

  lineFromClient(line: number): number {
    return line - this.firstLine + 1;
  }

  lineToClient(line: number): number {
    return line - 1 + this.firstLine;
  }

  /** A launch configuration is written by the user, so a native path is taken from any client. */
  pathFromClient(path: string): string {
    return /^file:\//i.test(path) ? fileURLToPath(path) : path;
  }

  /** The start of a line. */
  toClient(path: string, line: number): { source: Dap.Source; line: number; column: number } {
    const source = { name: basename(path), path: this.usesUris ? pathToFileURL(path).href : resolve(path) };
    return { source, line: this.lineToClient(line), column: this.firstColumn };
  }
}
