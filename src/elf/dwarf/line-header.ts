// The header of a line program: how its opcodes count, and the files that it names. Versions 2 to 5.
import { once } from "../../support/maps.ts";
import { Content } from "./constants.ts";
import { unsupportedLines } from "./debug-file.ts";
import { pathIn } from "./paths.ts";
import type { FormValue, UnitReader } from "./unit-reader.ts";

export class LineHeader {
  readonly addressStep: number;
  readonly isStatement: boolean;
  readonly lineBase: number;
  readonly lineRange: number;
  /** How many operands each standard opcode has, from opcode 1 on. All later opcodes are special. */
  readonly operandCounts: Uint8Array;
  /** Folder 0 is the one in which the compiler ran. Paths are made only for the files that have code. */
  private readonly folders: (() => string | undefined)[] = [];
  private readonly files: ((() => string) | undefined)[] = [];

  /** Leaves `unit` at the first opcode. */
  constructor(
    private readonly unit: UnitReader,
    compileFolder: () => string | undefined,
  ) {
    const version = unit.u16();
    if (version < 2 || version > 5) throw unit.damaged(`is of version ${version}, not 2 to 5`);
    if (version >= 5) unit.bytes(2); // The sizes of an address and of a segment selector.
    const input = unit.part(unit.offset());
    this.addressStep = input.u8();
    if (version >= 4 && input.u8() > 1) {
      throw unsupportedLines(unit.file.path, "they are for several operations to an instruction");
    }
    this.isStatement = input.u8() !== 0;
    this.lineBase = (input.u8() << 24) >> 24;
    this.lineRange = input.u8();
    const firstSpecial = input.u8();
    if (this.addressStep === 0) throw unit.damaged("has instructions of no length");
    if (this.lineRange === 0) throw unit.damaged("has a line range of 0");
    if (firstSpecial === 0) throw unit.damaged("has an opcode base of 0");
    this.operandCounts = input.bytes(firstSpecial - 1);
    if (version >= 5) this.readDescribedLists(input);
    else this.readPlainLists(input, compileFolder);
  }

  file(number: number): string {
    const path = this.files[number];
    if (!path) throw this.unit.damaged(`uses file ${number}, which it does not list`);
    return path();
  }

  /** Reads a file as versions 2 to 4 write it. False at the end of their list. */
  readFile(input: UnitReader): boolean {
    const name = input.path();
    if (name === "") return false;
    const [folder] = [input.unsigned(), input.unsigned(), input.unsigned()]; // Then its time and its size.
    this.addFile(() => name, folder);
    return true;
  }

  private addFile(name: () => string, folder: number): void {
    const { folders } = this;
    if (folder >= folders.length) throw this.unit.damaged(`uses folder ${folder}, which it does not list`);
    this.files.push(once(() => pathIn(folders[0](), folder === 0 ? name() : pathIn(folders[folder](), name()))));
  }

  private readPlainLists(input: UnitReader, compileFolder: () => string | undefined): void {
    this.folders.push(compileFolder);
    for (;;) {
      const folder = input.path();
      if (folder === "") break;
      this.folders.push(() => folder);
    }
    this.files.push(undefined); // They count from 1.
    while (this.readFile(input));
  }

  private readDescribedLists(input: UnitReader): void {
    for (const { path } of readEntries(input)) this.folders.push(path);
    for (const { path, folder } of readEntries(input)) this.addFile(path, folder);
  }
}

/** A list of version 5, which first says what fields its entries have. */
function* readEntries(input: UnitReader): Iterable<{ path: () => string; folder: number }> {
  const fields = Array.from({ length: input.u8() }, () => [input.unsigned(), input.unsigned()]);
  for (let left = input.unsigned(); left > 0; left--) {
    const values = new Map<number, FormValue>(fields.map(([content, form]) => [content, input.value(form)]));
    const [path, folder = 0] = [values.get(Content.path), values.get(Content.directory)];
    if (typeof path !== "function") throw input.damaged("lists a file or folder without a name");
    if (typeof folder !== "number" || folder < 0) throw input.damaged("lists a file with an invalid folder");
    yield { path, folder };
  }
}
