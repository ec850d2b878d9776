// DOJA and AXT against the JVM, with and without its JIT.
import { join } from "node:path";
import { compare } from "./comparison.js";
import { isaforge, prepare, root } from "./measure.js";
import { requirePackages } from "./packages.js";
import { chosenDrivers, chosenFiles, roundsFor } from "./programs.js";

const debianJar = (debianPackage, name) => ({ [debianPackage]: `/usr/share/java/${name}.jar` });

/** The rounds of a long run are fixed, since the JVM's warm-up makes a short trial a poor guide. */
const DRIVERS = {
  Zlib: { rounds: 30, jars: debianJar("libjzlib-java", "jzlib") },
  Crypto: { rounds: 300, jars: debianJar("libbcprov-java", "bcprov") },
  Codecs: { rounds: 500, jars: debianJar("libcommons-codec-java", "commons-codec") },
  Lang: { rounds: 1500, jars: debianJar("libcommons-lang3-java", "commons-lang3") },
  Numerics: { rounds: 200, jars: debianJar("libcommons-math3-java", "commons-math3") },
  Html: { rounds: 120, jars: debianJar("libjsoup-java", "jsoup") },
  Bytecode: { rounds: 200, jars: debianJar("libasm-java", "asm-all") },
  Containers: { rounds: 250, jars: {} },
  Regex: { rounds: 300, jars: {} },
  BigNumbers: { rounds: 400, jars: {} },
};

function againstJava(target, extension, options) {
  const { folder, length } = options;
  const chosen = chosenDrivers(DRIVERS, options);
  requirePackages({ "default-jdk-headless": "javac" }, ...chosen.map(([, { jars }]) => jars));

  const transpile = (name, inputs, javaArguments, args = []) => {
    const image = `${name}.${extension}`;
    prepare(isaforge("transpile", "-t", target, ...inputs, "-o", image), folder);
    const java = (...flags) => ["java", ...flags, ...javaArguments, ...args];
    return { peerCommands: [java("-Xint"), java()], runArguments: [image, "--", ...args] };
  };
  const buildDriver = (name, driver) => {
    const classes = `${name}-classes`;
    const jars = Object.values(driver.jars);
    const classPath = [classes, ...jars].join(":");
    const sources = [name, "Work"].map((source) => join(root, `bench/drivers/java/${source}.java`));
    prepare(["javac", "-cp", classPath, "-d", classes, ...sources], folder);
    const rounds = roundsFor(length, driver.rounds);
    const inputs = [classes, "-m", name, ...jars.flatMap((jar) => ["--classpath", jar])];
    return { rounds, ...transpile(name, inputs, ["-cp", classPath, name], [`${rounds}`]) };
  };
  const buildJar = (name, path) => transpile(name, [path], ["-jar", path]);
  const programs = [
    ...chosenFiles(".jar", options).map(([name, path]) => ({ name, build: () => buildJar(name, path) })),
    ...chosen.map(([name, driver]) => ({ name, build: () => buildDriver(name, driver) })),
  ];
  compare(`\`${target}\``, ["`java -Xint`", "`java`"], programs, options);
}

export const doja = (options) => againstJava("doja", "nax", options);
export const axt = (options) => againstJava("axt", "axt", options);
