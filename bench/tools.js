// The assembler, linker and transpiler: against their peers, and against themselves on ten times the input.
import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { linkableSources, longBranches, realisticAssembly } from "./inputs/assembly.js";
import { largeMethod, manyClasses } from "./inputs/java.js";
import { isaforge, prepare, RV32IM, race, root } from "./measure.js";
import { requirePackages } from "./packages.js";
import { cost, ratio, row, table } from "./report.js";

const GNU_AS = "riscv64-unknown-elf-as -march=rv32im -mabi=ilp32 -mno-relax".split(" ");
/** Short runs are cheap and noisy, so they are repeated this many times more. */
const SHORT_RUNS = 5;

/** Short programs that link most of a large library, each with its Debian package and its jars. */
const OVER_LIBRARIES = [
  ["RhinoScript", "rhino", ["js"]],
  ["JacksonMap", "libjackson2-databind-java", ["jackson-databind", "jackson-core", "jackson-annotations"]],
];

function save(folder, name, text) {
  writeFileSync(join(folder, name), text);
  return name;
}

const assemble = (source, target = RV32IM) => isaforge("as", "-t", target, source, "-o", `${source}.o`);

export function tools(options) {
  const { folder } = options;
  requirePackages({ "binutils-riscv64-unknown-elf": GNU_AS[0], "default-jdk-headless": "javac" });
  const often = { ...options, runs: SHORT_RUNS * options.runs };
  table("Tools", "Job", "Peer", "The peer's cost", "isaforge", "Our time over the peer's");
  const compare = (job, peerName, commands, settings) => {
    const [peer, own] = race(commands, settings);
    row(job, peerName, cost(peer), cost(own), ratio(own.seconds / peer.seconds));
  };

  const long = save(folder, "long.s", realisticAssembly(500_000));
  compare("Assemble 500,000 lines", "GNU as", [[...GNU_AS, long, "-o", "gnu.o"], assemble(long)], options);
  const node = [process.execPath, "-e", "0"];
  const tenLines = (name, line) => save(folder, name, `${line}\n`.repeat(10));
  compare(
    "Assemble 10 lines for `srm`",
    "`node -e 0`",
    [node, assemble(tenLines("srm.s", "add t0, t1, t2"), "srm")],
    often,
  );
  compare(
    "Assemble 10 lines for `rv32im.isa`",
    "`node -e 0`",
    [node, assemble(tenLines("rv.s", "add t0, t1, t2"))],
    often,
  );

  const hello = 'class Hello { public static void main(String[] args) { System.out.println("Hello"); } }';
  const sources = [
    save(folder, "Hello.java", hello),
    ...["Calls", "Strings", "Containers"].map((name) => join(root, `bench/java/${name}.java`)),
  ];
  for (const source of sources) {
    const name = source.match(/(\w+)\.java$/)[1];
    const commands = [["javac", "-d", name, source], isaforge("transpile", name, "-o", "out.nax")];
    compare(`Transpile \`${name}\``, "`javac`", commands, options);
  }
  overLibraries(options);
}

function overLibraries(options) {
  table("Programs over large libraries", "Program", "`javac`", "`transpile`", "Our time over javac's", "Image bytes");
  for (const [name, debianPackage, jarNames] of OVER_LIBRARIES) {
    const jars = jarNames.map((jar) => `/usr/share/java/${jar}.jar`);
    requirePackages({ [debianPackage]: jars[0] });
    const commands = [
      ["javac", "-cp", jars.join(":"), "-d", name, join(root, `bench/libraries/${name}.java`)],
      isaforge("transpile", name, "--classpath", jars.join(":"), "-o", "out.nax"),
    ];
    const [peer, own] = race(commands, options);
    const { size } = statSync(join(options.folder, "out.nax"));
    row(`\`${name}\``, cost(peer), cost(own), ratio(own.seconds / peer.seconds), size.toLocaleString("en"));
  }
}

export function scaling(options) {
  const { folder } = options;
  requirePackages({ "default-jdk-headless": "javac" });
  const assembling = (generate) => (size) => assemble(save(folder, `${size}.s`, generate(size)));
  const linking = (count) => {
    const objects = linkableSources(count).map((text, index) => {
      const source = save(folder, `${count}-${index}.s`, text);
      prepare(assemble(source), folder);
      return `${source}.o`;
    });
    return isaforge("ld", ...objects, "-o", "linked.elf");
  };
  const transpiling = (generate) => (size) => {
    const classes = `${generate.name}-${size}`;
    mkdirSync(join(folder, classes));
    const sources = Object.entries(generate(size)).map(([name, text]) => save(folder, join(classes, name), text));
    prepare(["javac", "-d", classes, ...sources], folder);
    return isaforge("transpile", classes, "-m", "Main", "-o", "out.nax");
  };

  table("Ten times the input", "Input", "Count", "Cost", "Cost of ten times as many", "Time", "Memory");
  for (const [input, size, commandFor] of [
    ["Source lines", 100_000, assembling(realisticAssembly)],
    ["Branches that need long forms", 2000, assembling(longBranches)],
    ["Object files", 30, linking],
    ["Classes", 300, transpiling(manyClasses)],
    ["Statements in one method", 300, transpiling(largeMethod)],
  ]) {
    const [small, large] = race([commandFor(size), commandFor(10 * size)], options);
    const growth = ["seconds", "megabytes"].map((measure) => ratio(large[measure] / small[measure]));
    row(input, size.toLocaleString("en"), cost(small), cost(large), ...growth);
  }
}
