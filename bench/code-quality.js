// DOJA code against the thesis's figures: its size, and its cycles on the timing model. Nothing here is timed.
import { mkdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { join } from "node:path";
import { BenchError, isaforge, prepare, root } from "./measure.js";
import { requirePackages } from "./packages.js";
import { geometricMean, ratio, row, table } from "./report.js";

const BOUNCY_CASTLE = "/usr/share/java/bcprov.jar";
const PACKAGES = { "default-jdk-headless": "javac", "libbcprov-java": BOUNCY_CASTLE };
const KERNELS =
  "AES Blowfish DES IDEA RC6 Serpent Twofish XTEA BLAKE2s MD5 SHA-1 SHA-256 Contrast FIR Median Sobel".split(" ");
const LEVELS = ["-O0", "-O2", "-O3"];
/** The first round warms the model's caches and predictor, and is subtracted along with the start-up. */
const ROUNDS = [1, 3];

const count = (number) => number.toLocaleString("en");

function statisticsOf(command, folder) {
  const output = prepare(command, folder);
  return { output, ...JSON.parse(readFileSync(join(folder, "stats.json"), "utf8")) };
}

export function size({ folder }) {
  requirePackages(PACKAGES);
  const home = realpathSync(
    prepare(["java", "-XshowSettings:properties", "-version"], folder, "stderr").match(/java\.home = (.*)/)[1],
  );
  prepare([join(home, "bin/jimage"), "extract", "--include", "regex:/java.base/.*", join(home, "lib/modules")], folder);
  rmSync(join(folder, "java.base/module-info.class"));
  const packages = ["engines", "digests"].map((name) => `org/bouncycastle/crypto/${name}`);
  mkdirSync(join(folder, "crypto"));
  prepare(["jar", "xf", BOUNCY_CASTLE, ...packages], join(folder, "crypto"));

  table(
    "Code size at `-O2`",
    "Input",
    "Methods",
    "Bytecode",
    "Code",
    "Ratio",
    "Arrays made at link time",
    "Ratio with those",
  );
  for (const [name, ...inputs] of [
    ["`java.base`", "java.base"],
    ["Bouncy Castle's engines and digests", "crypto", "--classpath", BOUNCY_CASTLE],
  ]) {
    const command = isaforge("transpile", ...inputs, "--all", "-o", "all.nax", "--stats", "stats.json");
    const { methods, bytecodeBytes, codeBytes, dataBytes } = statisticsOf(command, folder);
    const ratios = [codeBytes, codeBytes + dataBytes].map((bytes) => ratio(bytes / bytecodeBytes));
    row(name, count(methods), count(bytecodeBytes), count(codeBytes), ratios[0], count(dataBytes), ratios[1]);
  }
}

export function cycles({ folder }) {
  requirePackages(PACKAGES);
  const sources = ["Kernels", "Filters"].map((name) => join(root, "bench/kernels", `${name}.java`));
  prepare(["javac", "-cp", BOUNCY_CASTLE, "-d", "kernels", ...sources], folder);
  const link = (image, ...flags) =>
    prepare(isaforge("transpile", "kernels", "--classpath", BOUNCY_CASTLE, ...flags, "-o", image), folder);
  link("kernels.axt", "-t", "axt");
  for (const level of LEVELS) link(`kernels${level}.nax`, level);

  const headings = [
    ...LEVELS.map((level) => `Cycles at \`${level}\``),
    "`-O3` over `-O0`",
    ...LEVELS.map((level) => `Per bytecode at \`${level}\``),
  ];
  table("Cycles", "Kernel", ...headings);
  const results = KERNELS.map((kernel) => {
    const expected = prepare(["java", "-cp", `kernels:${BOUNCY_CASTLE}`, "Kernels", kernel, `${ROUNDS[1]}`], folder);
    const perRound = (image, ...flags) => {
      const [fewer, more] = ROUNDS.map((rounds) =>
        statisticsOf(isaforge("run", image, "--stats", "stats.json", ...flags, "--", kernel, `${rounds}`), folder),
      );
      if (more.output !== expected)
        throw new BenchError(`${kernel} prints ${more.output} from ${image}, not ${expected}`);
      return (key) => (more[key] - fewer[key]) / (ROUNDS[1] - ROUNDS[0]);
    };
    const bytecodes = perRound("kernels.axt")("instructions");
    const levels = LEVELS.map((level) => perRound(`kernels${level}.nax`, "--timing"));
    const ratios = [
      levels.at(-1)("cycles") / levels[0]("cycles"),
      ...levels.map((of) => of("instructions") / bytecodes),
    ];
    row(kernel, ...levels.map((of) => count(Math.round(of("cycles")))), ...ratios.map(ratio));
    return ratios;
  });
  row(
    "Geometric mean",
    ...LEVELS.map(() => ""),
    ...results[0].map((_, column) => ratio(geometricMean(results.map((each) => each[column])))),
  );
}
