// Where models are kept: the package has those of the built-in descriptions, and the cache has the user's.
import { CacheFolder, cacheFolderPath, readWords } from "../cache-folder.ts";
import { packagePath } from "../files.ts";
import type { ModelStore } from "./saved-models.ts";

/** bin/bundle.js passes it to the bundle. Sources that run unbundled have none, and so use no saved models. */
declare const bundleHash: string | undefined;
const build = typeof bundleHash === "string" ? bundleHash : undefined;

/** Only the build writes here, through `save`. */
export function packagedModel(
  target: string,
  save?: (path: string, contents: Uint8Array) => void,
): ModelStore | undefined {
  if (build === undefined) return undefined;
  const path = packagePath(`dist/${target}.model`);
  return {
    build,
    read: () => (save ? undefined : readWords(path)),
    write: (_, contents) => save?.(path, contents()),
  };
}

export function cachedModels(): ModelStore | undefined {
  const path = cacheFolderPath();
  if (build === undefined || path === undefined) return undefined;
  const folder = new CacheFolder(path);
  return { build, read: (key) => folder.read(key), write: (key, contents) => folder.write(key, contents) };
}
