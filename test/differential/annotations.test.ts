// Annotations, generic types and proxies. Most of these programs link much of the JDK, so each runs on few targets.
// @module-tag slow
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isaforge } from "../support/cli.ts";
import { projectRoot } from "../support/files.ts";
import { compileJava, javac } from "../support/jdk.ts";
import { succeed } from "../support/process.ts";
import { axtBuild, defaultBuilds, expectSameAsJava } from "./compare.ts";

const KEPT = "@java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME)";

const source = (path) => join(projectRoot, "test/differential/annotations", path);

test("annotations of every kind, on every kind of declaration", async () => {
  const classes = await javac(["Annotating.java", "marked/Owner.java", "marked/package-info.java"].map(source));
  for (const build of defaultBuilds) await expectSameAsJava({ main: "Annotating", inputs: [classes] }, build);
});

test("annotations whose types have changed since they were compiled", async () => {
  const classes = await compileJava({
    "Stale.java": `${KEPT} @interface Gone {} ${KEPT} @interface Demoted {} class Lost {} enum Level { LOW, HIGH }
      ${KEPT} @interface Changed { Class<?> type(); Class<?>[] types(); Level level(); int dropped(); int retyped(); }
      ${KEPT} @interface Grown { int old(); }
      @Gone @Demoted @Grown(old = 1)
      @Changed(type = Lost.class, types = {int.class, Lost.class}, level = Level.HIGH, dropped = 1, retyped = 2)
      public class Stale {
        public static void main(String[] args) throws Exception {
          for (var annotation : Stale.class.getAnnotations()) {
            var elements = annotation.annotationType().getDeclaredMethods();
            java.util.Arrays.sort(elements, java.util.Comparator.comparing(element -> element.getName()));
            for (var element : elements) {
              try { System.out.println(element.invoke(annotation)); }
              catch (java.lang.reflect.InvocationTargetException wrapper) {
                Throwable cause = wrapper.getCause();
                System.out.println(element.getName().equals("retyped") ? cause.getClass() : cause);
              }
            }
          }
          System.out.println(Stale.class.getAnnotation(Grown.class) + " " + Stale.class.getAnnotations().length);
        }
      }`,
  });
  const newer = await compileJava({
    "Newer.java": `@interface Demoted {} enum Level { LOW }
      ${KEPT} @interface Changed { Class<?> type(); Class<?>[] types(); Level level(); String retyped(); int added(); }
      ${KEPT} @interface Grown { int old(); String added() default "new"; }`,
  });
  cpSync(newer, classes, { recursive: true });
  for (const name of ["Gone", "Lost"]) rmSync(join(classes, `${name}.class`));
  await expectSameAsJava({ main: "Stale", inputs: [classes] }, axtBuild);
});

test("generic types, and the names of parameters under javac -parameters", async () => {
  const classes = await javac([source("GenericTypes.java")], ["-parameters"]);
  await expectSameAsJava({ main: "GenericTypes", inputs: [classes] }, axtBuild);
});

test("a proxy that the image lacks names its --keep, and the rule or a kept interface brings it", async () => {
  const classes = await compileJava({
    "Any.java": `public class Any {
      public static void main(String[] args) throws Exception {
        for (String list : args) {
          String[] names = list.split(",");
          Class<?>[] types = new Class<?>[names.length];
          for (int i = 0; i < types.length; i++) types[i] = Class.forName(names[i], false, null);
          try { System.out.println(java.lang.reflect.Proxy.newProxyInstance(null, types, (p, m, a) -> list)); }
          catch (UnsupportedOperationException missing) { System.out.println(missing.getMessage()); }
        }
      }
    }`,
  });
  const [pair, reversed] = ["java.io.Flushable,java.io.Closeable", "java.io.Closeable,java.io.Flushable"];
  const flags = ["-t", "axt", "--keep", `proxy:${pair}`, "--keep", "java.lang.Runnable"];
  const { stdout } = await succeed(isaforge(["run", classes, ...flags, "--", pair, "java.lang.Runnable", reversed]));
  expect(stdout.trimEnd().split("\n")).toEqual([
    pair,
    "java.lang.Runnable",
    `the image has no such proxy class; transpile with --keep proxy:${reversed}`,
  ]);
});
