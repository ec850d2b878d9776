// Output is the same bytes whatever the version of Node, the working folder, the time zone and the locale.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import { peer } from "../support/peer.ts";
import { run, succeed } from "../support/process.ts";

const NODES = process.env.ISAFORGE_NODES ?? join(projectRoot, "node_modules/.cache/nodes");

const FILES = {
  "text.s": Buffer.concat([
    Buffer.from('TITLE: .ascii "'),
    Uint8Array.from({ length: 128 }, (_, index) => 128 + index),
    Buffer.from('"\r\n.double 0.1, 1e-320\r\n'),
  ]),
  "math.isa": `isa math
memory mem: unit 8, address 16, little
format F = op:8
op sums F op = 0 {
  let x = f64(0.37)
  while x < 9.0 {
    let y = pow(x, 7.3 - x) + sin(x) + tan(x) + atan(x) + sinh(x) + log(x) + log10(x)
    print(u8(48) + u8(bits(y)[5:0]))
    x = x + 0.01
  }
  exit(0)
}
`,
  "math.s": "sums\n",
};

const COMMANDS = [
  "build -t samples/isa/rv32im.isa text.s -o text.elf",
  "build -t srm samples/srm/hanoi.s -o hanoi.elf --map hanoi.map",
  "dis --pseudo hanoi.elf",
  "build -t armv4 samples/armv4/hello.s -o hello.srec",
  "run -t math.isa math.s",
  "transpile samples/java/running-example.jar -o example.nax",
  "run example.nax",
];

/** Sends all commands through one process, as each start would cost as much as the work. */
const SCRIPT = `
const { main } = require(process.argv[1]).loadBundle();
(async () => {
  for (const line of process.argv.slice(2)) {
    await main(line.split(" "));
    if (process.exitCode) return;
  }
})();`;

async function outputsUnder(node: string, env: Record<string, string>) {
  const cwd = temporaryFolder(FILES);
  cpSync(join(projectRoot, "samples"), join(cwd, "samples"), { recursive: true });
  const args = ["-e", SCRIPT, join(projectRoot, "bin/bundle.js"), ...COMMANDS];
  const outcome = await succeed(run(node, args, { cwd, env, encoding: "latin1" }));
  const names = readdirSync(cwd).filter((name) => name !== "samples" && !(name in FILES));
  return { ...outcome, files: Object.fromEntries(names.map((name) => [name, readFileSync(join(cwd, name), "hex")])) };
}

let usual: ReturnType<typeof outputsUnder> | undefined;

for (const [version, TZ, LC_ALL] of [
  [22, "Europe/Istanbul", "tr_TR.UTF-8"],
  [24, "Pacific/Kiritimati", "de_DE.ISO-8859-1"],
] as const) {
  const node = peer(join(NODES, `${version}/node_modules/node/bin/node`), `npm's node@${version}, as .ci/run does`);
  node.test(
    `Node ${version} gives the same bytes, in ${TZ} and ${LC_ALL}`,
    async () => {
      usual ??= outputsUnder(process.execPath, { TZ: "UTC", LC_ALL: "C" });
      const expected = await usual;
      expect(Object.keys(expected.files)).toEqual(expect.arrayContaining(["text.elf", "hello.srec", "example.nax"]));
      expect(await outputsUnder(node.path, { TZ, LC_ALL })).toEqual(expected);
    },
    { tags: "slow" },
  );
}
