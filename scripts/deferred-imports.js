import { readFileSync } from "node:fs";

/** esbuild cannot bundle `import defer`. Its `require` does the same: the module starts when it is first used. */
export const deferredImports = {
  name: "deferred-imports",
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      loader: "ts",
      contents: readFileSync(path, "utf8").replace(
        /^import defer \* as (\w+) from (".+");$/gm,
        "const $1 = new Proxy({}, { get: (_, name) => require($2)[name] });",
      ),
    }));
  },
};
