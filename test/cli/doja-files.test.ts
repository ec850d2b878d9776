// What a Java program can reach with and without `run --dir`.
// @module-tag slow
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { isaforge } from "../support/cli.ts";
import { temporaryFolder } from "../support/files.ts";
import { compileJava } from "../support/jdk.ts";
import { succeed } from "../support/process.ts";

const PROBE = `
import java.io.*;
public class Probe {
    public static void main(String[] names) {
        for (String name : names) {
            try (InputStream in = new FileInputStream(name)) {
                System.out.println(new String(in.readAllBytes()));
                new FileOutputStream(name, true).write('!');
                new FileOutputStream("passing").close();
                new File("passing").deleteOnExit();
            } catch (IOException failure) {
                System.out.println(failure.getMessage() + " " + new File(name).exists());
            }
        }
    }
}`;

const image = join(temporaryFolder(), "probe.nax");
beforeAll(async () => {
  await succeed(isaforge(["transpile", await compileJava({ "Probe.java": PROBE }), "-o", image]));
});

test("without --dir no file exists, and the message says why", async () => {
  const { stdout } = await isaforge(["run", image, "--", "a.txt"], { cwd: temporaryFolder({ "a.txt": "a" }) });
  expect(stdout).toBe("a.txt (No such file or directory: no folder was granted with --dir) false\n");
});

test("the granted folder is the root, and no name leaves it", async () => {
  const top = temporaryFolder({ "granted/a.txt": "a", "outside.txt": "outside" });
  const [folder, outside] = [join(top, "granted"), join(top, "outside.txt")];
  symlinkSync(outside, join(folder, "link"));
  const denied = ["../outside.txt", "/../outside.txt", "link"];
  const { stdout } = await isaforge(["run", image, "--dir", folder, "--", "a.txt", "/a.txt", outside, ...denied]);
  expect(stdout.trimEnd().split("\n")).toEqual([
    "a",
    "a!",
    `${outside} (No such file or directory) false`,
    ...denied.map((name) => `${name} (Permission denied) false`),
  ]);
  expect([readFileSync(outside, "utf8"), readdirSync(top).length]).toEqual(["outside", 2]);
  expect(existsSync(join(folder, "passing")), "deleteOnExit left its file").toBe(false);
});

test("--work-dir is the working directory, and the granted folder stays the root", async () => {
  const source = `import java.io.*; import java.nio.file.*;
    public class Where { public static void main(String[] args) throws IOException {
      File up = new File("../in/a.txt");
      System.out.println(System.getProperty("user.dir") + " " + up.getAbsolutePath() + " " + up.getCanonicalPath());
      System.out.println(Path.of("").toAbsolutePath() + " " + up.toPath().toRealPath());
      System.out.println(up.length() + " " + up.getCanonicalFile().length() + " " + new File("../../b.txt").exists());
    } }`;
  const classes = await compileJava({ "Where.java": source });
  const top = temporaryFolder({ "granted/in/a.txt": "abc", "granted/work/c.txt": "", "b.txt": "" });
  const { stdout } = await isaforge(["run", classes, "--dir", join(top, "granted"), "--work-dir", "work"]);
  expect(stdout).toBe("/work /work/../in/a.txt /in/a.txt\n/work /in/a.txt\n3 3 false\n");
  expect((await isaforge(["run", image, "--work-dir", "."])).stderr).toContain("needs a folder granted with --dir");
});
