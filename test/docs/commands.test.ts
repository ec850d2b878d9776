// Runs every command that the manual shows. Each page gets a folder with the samples and with its blocks that are marked
// `file=NAME`. Its `sh` and `console` blocks then run there in order, and every command must end as the page says. Those
// of a `console` block must also print what it shows. UPDATE_GOLDEN=1 writes their output into the page.
import { chmodSync, cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import { type Block, blocksOf, installCommands, PAGES } from "../support/pages.ts";
import { peer } from "../support/peer.ts";
import { run } from "../support/process.ts";

/** It builds its files up piece by piece, so test/docs/tutorial.test.ts follows it. */
const TUTORIAL = "docs/guide/tutorial.md";

const read = (path: string) => readFileSync(join(projectRoot, path), "utf8");
const { scripts } = JSON.parse(read("package.json"));
const testFiles = readdirSync(join(projectRoot, "test"), { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".test.ts"))
  .map((path) => `test/${path}`);

/** The commands that cannot run inside the suite, each with what is checked in its place. */
const NOT_RUN_HERE: readonly [RegExp, (match: string[]) => boolean][] = [
  [/^npm (ci|test|run lint|run test:slow)$/, ([command]) => read(".ci/run").split("\n").includes(command)],
  [/^npm install --prefix (\S+)\/\d+ node@\d+$/, ([, folder]) => read(".ci/run").includes(`--prefix "${folder}/`)],
  [/^PATH="\$PWD\/(\S+?)\/\d+\/\S+ npm test$/, ([, folder]) => read(".ci/run").includes(`--prefix "${folder}/`)],
  [/^npm (install|pack)\b.*/, ([command]) => installCommands().includes(command)],
  // These would replace the build that other tests are using, or take twenty minutes.
  [/^npm run (build|bench|test:full)( -- .*)?$/, ([, script]) => script in scripts],
  [/^(?:\w+=\S+ )*npx vitest run (\S+)/, ([, filter]) => testFiles.some((path) => path.startsWith(filter))],
];

/** Leaves a line as it is, unless all or part of it is checked instead. */
function runnablePartOf(line: string): string {
  const commands = line.replace(/\s+#.*/, "").split(" && ");
  const runnable = commands.filter((command) => {
    const [pattern, holds] = NOT_RUN_HERE.find(([each]) => each.test(command)) ?? [];
    if (pattern && holds) expect(holds(pattern.exec(command) ?? []), command).toBe(true);
    return !pattern;
  });
  return runnable.length === commands.length ? line : runnable.join(" && ");
}

/** A comment may say how a line ends. The shell's -e alone would also overlook a failure before `&&`. */
function withStatusCheck(line: string): string {
  const expected = /#.*\bexit status (\d+)/.exec(line)?.[1];
  if (expected === undefined && !line.includes(" && ")) return line;
  return `status=0; { ${line}\n} || status=$?; [ $status = ${expected ?? 0} ]`;
}

function commandFolder(): string {
  const javac = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin/javac") : peer("javac", "default-jdk").path;
  const commands = {
    isaforge: `"${process.execPath}" "${join(projectRoot, "bin/isaforge.js")}"`,
    javac: `"${javac}" -J-XX:+UseSerialGC -J-XX:TieredStopAtLevel=1`, // It then starts in half the time.
  };
  const folder = temporaryFolder();
  for (const [name, command] of Object.entries(commands)) {
    writeFileSync(join(folder, name), `#!/bin/sh\nexec ${command} "$@"\n`);
    chmodSync(join(folder, name), 0o755);
  }
  return folder;
}

const env = {
  PATH: commandFolder() + delimiter + process.env.PATH,
  npm_config_update_notifier: "false",
  NO_COLOR: "1",
};

/** Looks like a checkout. What a page may write to is copied, and the rest linked. */
function checkoutFor(page: string, blocks: readonly Block[]): string {
  const root = temporaryFolder();
  const changesJars = blocks.some(({ text }) => text.includes("scripts/build-jars.js"));
  for (const part of ["package.json", "samples", ...(changesJars ? ["scripts", "runtime-lib"] : [])]) {
    cpSync(join(projectRoot, part), join(root, part), { recursive: true });
  }
  for (const part of ["bin", "dist", "node_modules"]) symlinkSync(join(projectRoot, part), join(root, part));
  // A sample's page is read from its own folder.
  const cwd = page.startsWith("samples/") ? join(root, dirname(page)) : root;
  for (const { file, text } of blocks) if (file) writeFileSync(join(cwd, file), text);
  return cwd;
}

async function runScript(script: string, cwd: string, place: string): Promise<void> {
  const checked = script.split("\n").map(runnablePartOf).map(withStatusCheck).join("\n");
  const { status, stderr } = await run("bash", ["-euxo", "pipefail", "-c", checked], { cwd, env });
  expect(status, `${place}\n${stderr.slice(-2000)}`).toBe(0);
}

/** Runs the lines that start with `$`, and gives what a terminal would show: each line, then both its output streams. */
async function transcriptOf(session: string, cwd: string, place: string): Promise<string> {
  let transcript = "";
  for (const [line, command] of session.matchAll(/^\$ (.*)/gm)) {
    const script = `exec 2>&1\n${withStatusCheck(command)}`;
    const { status, stdout } = await run("bash", ["-euo", "pipefail", "-c", script], { cwd, env });
    expect(status, `${place}: ${command}\n${stdout.slice(-2000)}`).toBe(0);
    transcript += `${line}\n${stdout}`;
  }
  return transcript;
}

function replaceSession(page: string, old: string, transcript: string): void {
  const fenced = (text: string) => `\`\`\`console\n${text}\`\`\``;
  const updated = read(page).replace(fenced(old), () => fenced(transcript));
  writeFileSync(join(projectRoot, page), updated);
}

async function follow(page: string, blocks: readonly Block[]): Promise<void> {
  const cwd = checkoutFor(page, blocks);
  for (const { language, text, line } of blocks) {
    const place = `${page}:${line}`;
    if (language === "sh") await runScript(text, cwd, place);
    if (language !== "console") continue;
    const transcript = await transcriptOf(text, cwd, place);
    if (process.env.UPDATE_GOLDEN) replaceSession(page, text, transcript);
    else expect(transcript, place).toBe(text);
  }
}

/** The outside tools that a page may use, each with its Debian package. */
const PEERS = {
  "gdb-multiarch": "gdb-multiarch",
  "riscv64-unknown-elf-gcc": "gcc-riscv64-unknown-elf",
  iverilog: "iverilog",
};

for (const page of PAGES.filter((page) => page !== TUTORIAL)) {
  const blocks = blocksOf(page);
  const shown = blocks.flatMap(({ language, text }) => (/^(sh|console)$/.test(language) ? text : [])).join("");
  if (shown === "") continue;
  const needed = Object.entries(PEERS).find(([command]) => shown.includes(command));
  const [name, options] = [`the commands of ${page} succeed`, { tags: page === "README.md" ? [] : ["slow"] }];
  if (needed) peer(...needed).test(name, () => follow(page, blocks), options);
  else test(name, options, () => follow(page, blocks));
}

test("no other kind of block shows a command", () => {
  const showsCommand = ({ language, text }: Block) =>
    /^(bash|shell|zsh)$/.test(language) ||
    (/^(text)?$/.test(language) && /^(\$ |(isaforge|node|npm|npx|javac?|make) )/m.test(text));
  const notRun = PAGES.flatMap((page) =>
    blocksOf(page)
      .filter(showsCommand)
      .map(({ line }) => `${page}:${line}`),
  );
  expect(notRun).toEqual([]);
});

test("every fence belongs to a block that was found", () => {
  const isMisread = (page: string) => (read(page).match(/^[ \t>]*```/gm) ?? []).length !== 2 * blocksOf(page).length;
  expect(PAGES.filter(isMisread)).toEqual([]);
  expect(PAGES).toContain(TUTORIAL);
});
