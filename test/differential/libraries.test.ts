// Drivers of our own over libraries as Debian ships them.
import { delimiter, join } from "node:path";
import { describe, test } from "vitest";
import { projectRoot } from "../support/files.ts";
import { javac } from "../support/jdk.ts";
import { peer } from "../support/peer.ts";
import { axtBuild, builds, defaultBuilds, expectSameAsJava } from "./compare.ts";

const jar = (name) => `/usr/share/java/${name}.jar`;
const compile = (main, jars) =>
  javac([join(projectRoot, `test/differential/libraries/${main}.java`)], ["-cp", jars.join(delimiter)]);

const DRIVERS = [
  ["Crypto", "libbcprov-java", "bcprov"],
  ["Codecs", "libcommons-codec-java", "commons-codec"],
  ["Lang", "libcommons-lang3-java", "commons-lang3"],
  ["Numerics", "libcommons-math3-java", "commons-math3"],
  ["Html", "libjsoup-java", "jsoup"],
  ["Bytecode", "libasm-java", "asm-all"],
];

describe.concurrent("agrees with java:", { tags: "slow" }, () => {
  for (const [main, debianPackage, name] of DRIVERS) {
    const library = peer(jar(name), debianPackage);
    library.test(`${main} over ${name}`, async () => {
      const libraries = [library.path];
      const inputs = [await compile(main, libraries)];
      for (const build of defaultBuilds) await expectSameAsJava({ main, inputs, libraries }, build);
    });
  }

  // These link much code, and what they test is the same on every processor.
  const gson = peer(jar("gson"), "libgoogle-gson-java");
  gson.test("Fields over gson", async () => {
    const libraries = [gson.path];
    await expectSameAsJava({ main: "Fields", inputs: [await compile("Fields", libraries)], libraries }, axtBuild);
  });

  test("Xml over the JDK's factories", async () => {
    const inputs = [await javac([join(projectRoot, "test/differential/libraries/Xml.java")])];
    await expectSameAsJava({ main: "Xml", inputs }, axtBuild);
  });

  const junit = peer(jar("junit4"), "junit4");
  junit.test("Suites over junit4", async () => {
    const libraries = [junit.path, jar("hamcrest")];
    await expectSameAsJava({ main: "Suites", inputs: [await compile("Suites", libraries)], libraries }, axtBuild);
  });

  const jackson = peer(jar("jackson-databind"), "libjackson2-databind-java");
  jackson.test("Binding over jackson", async () => {
    const libraries = [jackson.path, jar("jackson-core"), jar("jackson-annotations")];
    await expectSameAsJava({ main: "Binding", inputs: [await compile("Binding", libraries)], libraries }, axtBuild);
  });

  const rhino = peer(jar("js"), "rhino");
  rhino.test("Scripts over rhino", async () => {
    const libraries = [rhino.path];
    await expectSameAsJava({ main: "Scripts", inputs: [await compile("Scripts", libraries)], libraries }, axtBuild);
  });

  const picocli = peer(jar("picocli"), "libpicocli-java");
  picocli.test("Options over picocli", async () => {
    const libraries = [picocli.path];
    await expectSameAsJava({ main: "Options", inputs: [await compile("Options", libraries)], libraries }, axtBuild);
  });

  // JZlib stays within the runtime library, so it is cheap enough for every level.
  const jzlib = peer(jar("jzlib"), "libjzlib-java");
  let compiling: Promise<string> | undefined;
  for (const build of [...builds, axtBuild]) {
    jzlib.test(`ZlibRoundTrip over jzlib on ${build.name}`, async () => {
      compiling ??= compile("ZlibRoundTrip", [jzlib.path]);
      await expectSameAsJava({ main: "ZlibRoundTrip", inputs: [await compiling, jzlib.path] }, build);
    });
  }
});
