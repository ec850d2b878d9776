import { join } from "node:path";
import { type Files, temporaryFolder } from "./files.ts";
import { type Outcome, type RunOptions, run, succeed } from "./process.ts";

// These runs are short, so the JVM is set to start quickly.
const quickStart = ["-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"];

// JDK 17 reads the first of these, and later ones the other two.
const utf8Output = ["-Dfile.encoding=UTF-8", "-Dstdout.encoding=UTF-8", "-Dstderr.encoding=UTF-8"];

// An image starts with these defaults, whatever the host has.
const plainDefaults = ["-Duser.language=en", "-Duser.country=US", "-Duser.timezone=UTC"];

// Null pointer messages quote bytecode, which an image lacks. Hot code must not drop traces and messages either.
const plainExceptions = ["-XX:-ShowCodeDetailsInExceptionMessages", "-XX:-OmitStackTraceInFastThrow"];

// A JVM obeys these variables, and announces them on standard error.
const withoutUserOptions = { JAVA_TOOL_OPTIONS: undefined, JDK_JAVA_OPTIONS: undefined, _JAVA_OPTIONS: undefined };

/** Runs a tool of the JDK in JAVA_HOME, or else on PATH: `javap`, `jar` and so on. */
export function jdkTool(name: string, args: readonly string[], options: RunOptions = {}): Promise<Outcome> {
  const command = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin", name) : name;
  return run(command, args, { ...options, env: { ...withoutUserOptions, ...options.env } });
}

/** Runs `java` as the oracle. */
export function java(args: readonly string[], options?: RunOptions): Promise<Outcome> {
  return jdkTool("java", [...quickStart, ...utf8Output, ...plainDefaults, ...plainExceptions, ...args], options);
}

async function jdkProperty(name: string): Promise<string> {
  const { stderr } = await succeed(java(["-XshowSettings:properties", "-version"]));
  return stderr.split(`${name} = `)[1].split(/\r?\n/)[0];
}

export const jdkHome = (): Promise<string> => jdkProperty("java.home");
export const jdkRelease = async (): Promise<number> => Number(await jdkProperty("java.specification.version"));

/** Compiles source files with debug data and returns a temporary folder of classes. Throws on any error. */
export async function javac(paths: readonly string[], flags: readonly string[] = []): Promise<string> {
  const classes = temporaryFolder();
  const launcherFlags = quickStart.map((flag) => `-J${flag}`);
  await succeed(jdkTool("javac", [...launcherFlags, "-g", "-encoding", "UTF-8", "-d", classes, ...flags, ...paths]));
  return classes;
}

/** Like `javac`, for sources given as text: `compileJava({ "Main.java": "…" })`. */
export function compileJava(sources: Files, flags?: readonly string[]): Promise<string> {
  const folder = temporaryFolder(sources);
  const paths = Object.keys(sources).map((name) => join(folder, name));
  return javac(paths, flags);
}

/** The source of enough further classes to make the linker take a package for a large library. */
export const LIBRARY_PADDING = Array.from({ length: 101 }, (_, number) => `class Padding${number} {}`).join(" ");
