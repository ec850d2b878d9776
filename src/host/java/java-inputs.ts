// Opens what a Java program is linked from, whatever its target.

import { CLASS_SUFFIX } from "../../java/classpath/placement.ts";
import { type KeepRule, parseKeepFile, parseKeepRule } from "../../java/program/keep/keep-rules.ts";
import { Diagnostics } from "../../support/diagnostics.ts";
import { decodeSource } from "../../support/source.ts";
import { type NamedBytes, readSource } from "../files.ts";
import { classRootOf, followManifests, openClassInput, openClassPath } from "./class-inputs.ts";
import { jdkFinder, OLDEST_RELEASE } from "./jdk.ts";

export interface ClassOptions {
  readonly mainClass?: string;
  readonly classPath?: string | readonly string[];
  readonly bootClassPath?: string | readonly string[];
  readonly keepAll?: boolean;
  readonly jdk?: string;
  readonly keep?: readonly string[];
  readonly keepFile?: string | NamedBytes;
  readonly strict?: boolean;
  readonly listMissing?: boolean;
}

export function openJavaInputs(
  inputs: readonly (string | NamedBytes)[],
  options: ClassOptions,
  diagnostics = new Diagnostics(),
) {
  const jdk = jdkFinder(options.jdk);
  const release = () => jdk()?.release ?? OLDEST_RELEASE;
  const classes = inputs.flatMap((input) => diagnostics.attempt(() => [openClassInput(input, release)]) ?? []);
  diagnostics.throwIfErrors();

  // A single class file brings along what lies beside it, such as its nested classes.
  const companions = classes.flatMap(
    (input) =>
      (input.path.endsWith(CLASS_SUFFIX) && inputs.includes(input.path) && classRootOf(input.path, input.names()[0])) ||
      [],
  );
  const searched = followManifests([...classes, ...openClassPath(options.classPath ?? "", release)], release);
  return {
    classes,
    classPath: [...searched.filter((source) => !classes.includes(source)), ...companions],
    bootClassPath: options.bootClassPath === undefined ? undefined : openClassPath(options.bootClassPath, release),
    jdk: () => jdk()?.classes,
    mainClass: options.mainClass,
    keepAll: options.keepAll ?? false,
    keep: [...(options.keep ?? []).map((rule) => parseKeepRule(rule)), ...rulesInFile(options.keepFile)],
    strict: options.strict ?? false,
    listMissing: options.listMissing,
  };
}

function rulesInFile(file: ClassOptions["keepFile"]): KeepRule[] {
  if (file === undefined) return [];
  return parseKeepFile(typeof file === "string" ? readSource(file) : decodeSource(file.path, file.bytes));
}
