import { join } from "node:path";
import { describe } from "vitest";
import { projectRoot } from "../support/files.ts";
import { javac } from "../support/jdk.ts";
import { peer } from "../support/peer.ts";
import { builds, expectSameAsJava } from "./compare.ts";

const jzlib = peer("/usr/share/java/jzlib.jar", "libjzlib-java");
let compiling: Promise<string> | undefined;

describe.concurrent("JZlib compresses and restores 100 KB as on java:", () => {
  for (const build of builds) {
    jzlib.test(build.name, async () => {
      compiling ??= javac([join(projectRoot, "test/differential/ZlibRoundTrip.java")], ["-cp", jzlib.path]);
      await expectSameAsJava({ main: "ZlibRoundTrip", inputs: [await compiling, jzlib.path] }, build);
    });
  }
});
