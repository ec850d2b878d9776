import { inspectImage } from "../../doja/nax/inspect.ts";
import { renderInspection } from "../../doja/nax/render-inspection.ts";
import { elfKind } from "../../elf/container.ts";
import { readExecutable } from "../../elf/executable.ts";
import { inspectElf } from "../../elf/inspect.ts";
import { readObject } from "../../elf/object.ts";
import { renderElfInspection } from "../../elf/render-inspection.ts";
import { writeOutput } from "../../host/terminal.ts";
import { loadImage } from "../doja/files.ts";
import { openForTarget } from "../file-kinds.ts";

export async function inspect(
  path: string,
  { json, target }: { readonly json?: boolean; readonly target?: string },
): Promise<void> {
  const print = <Data>(data: Data, render: (data: Data) => string) =>
    writeOutput(json ? `${JSON.stringify(data, null, 2)}\n` : render(data));
  const file = openForTarget(path, target, { refusesFolder: true });
  if (typeof file.kind !== "string") {
    const { data, text } = (await file.kind.commands()).inspect(file);
    return print(data, () => text);
  }
  const { bytes } = file;
  const kind = elfKind(bytes);
  if (kind === undefined) {
    const { image, debug } = loadImage(path, bytes);
    print(inspectImage(bytes, image, debug), renderInspection);
  } else {
    print(inspectElf(kind === "object" ? readObject(bytes, path) : readExecutable(bytes, path)), renderElfInspection);
  }
}
