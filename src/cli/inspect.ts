import { inspectImage } from "../doja/nax/inspect.ts";
import { renderInspection } from "../doja/nax/render-inspection.ts";
import { writeOutput } from "../host/terminal.ts";
import { loadImage } from "./doja-files.ts";

export function inspect(path: string, { json }: { readonly json?: boolean }): void {
  const { bytes, image, debug } = loadImage(path);
  const inspection = inspectImage(bytes, image, debug);
  writeOutput(json ? `${JSON.stringify(inspection, null, 2)}\n` : renderInspection(inspection));
}
