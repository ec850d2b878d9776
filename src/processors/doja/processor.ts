// DOJA, the dataflow processor.
import { isNax } from "../../doja/nax/format.ts";
import { isJavaInput, JAVA_OPTIONS, JAVA_PROCESSOR } from "../common/java/declarations.ts";
import { pathOf } from "../common/job-options.ts";
import type { Processor } from "../common/processor.ts";
import defer * as checking from "./check.ts";
import defer * as running from "./run.ts";
import defer * as transpiling from "./transpile.ts";
import defer * as views from "./views.ts";

export const doja: Processor = {
  ...JAVA_PROCESSOR,
  name: "doja",
  summary: () => "Data Flow Oriented Java Architecture; runs Java from NAX images",
  format: "nax",
  fileTitle: "a NAX image",
  recognises: isNax,
  claims: (input) => isJavaInput(input) || /\.doja$/i.test(pathOf(input)),
  options: [...JAVA_OPTIONS, "config", "dumpIr", "jobs", "view", "method", "againstJava"],
  transpile: (inputs, job) => transpiling.transpileDoja(inputs, job),
  load: (file, job) => running.loadProgram(file, job),
  verify: (file, job) => checking.verifyFile(file, job),
  disassemble: (file, job) => views.showImage(file, job),
  inspect: (file, job) => checking.inspectFile(file, job),
};
