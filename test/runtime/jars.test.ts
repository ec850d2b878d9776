import { readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { JARS, manifestOf, root } from "../../scripts/jars.js";
import { Access, has } from "../../src/java/classfile/model.ts";
import { readClass } from "../../src/java/classfile/read-class.ts";

const entriesOf = (path) => unzipSync(readFileSync(join(root, path)));

const classes = new Map(
  Object.entries(entriesOf("runtime-lib/runtime.jar"))
    .filter(([path]) => path.endsWith(".class"))
    .map(([path, bytes]) => [path.slice(0, -".class".length), readClass(bytes, path)]),
);
const methods = [...classes.values()].flatMap((definition) => definition.methods);

const classesIn = (descriptor) => [...descriptor.matchAll(/L([^;]+);/g)].map((match) => match[1]);
const isForeign = (name) => !classes.has(name) && name !== "isaforge/runtime/Routines";

function classesUsedBy(method) {
  const names = (method.loadCode?.().instructions ?? []).flatMap((instruction) => {
    if (instruction.op === "invokedynamic") return [instruction.site.bootstrap.member.owner];
    return instruction.className ?? (instruction.method ?? instruction.field)?.owner ?? [];
  });
  return names.flatMap((name) => (name.startsWith("[") ? classesIn(name) : name));
}

test.each(JARS)("$path matches its sources (else run `node scripts/build-jars.js`)", (jar) => {
  expect(strFromU8(entriesOf(jar.path)["META-INF/MANIFEST.MF"])).toBe(manifestOf(jar));
});

test("every supertype of a library class is in the jar", () => {
  const supertypes = [...classes.values()].flatMap(({ superName, interfaces }) => [superName ?? [], interfaces].flat());
  expect(supertypes.filter(isForeign)).toEqual([]);
});

test("a library method needs the JDK only where its signature says so", () => {
  const needy = methods.filter(
    (method) => !classesIn(method.descriptor).some(isForeign) && classesUsedBy(method).some(isForeign),
  );
  expect(needy.map((method) => `${method.owner.name}.${method.name}`).sort()).toEqual([
    "java/lang/Throwable$2.line", // Part of printStackTrace(PrintWriter).
    "java/util/Objects.deepEquals",
  ]);
});

test("only Machine and Linked have native methods, and the compiler's stubs stay out", () => {
  const owners = new Set(methods.filter((method) => has(method, Access.native)).map((method) => method.owner.name));
  expect([...owners].sort()).toEqual(["isaforge/runtime/Linked", "isaforge/runtime/Machine"]);
});

test("only boxes and nested holders have static initialisers, whose check every use pays for", () => {
  const owners = methods.filter((method) => method.name === "<clinit>").map((method) => method.owner);
  const plain = owners.filter(({ nesting, fields }) => !nesting && !fields.some((field) => field.name === "TYPE"));
  expect(plain.map((owner) => owner.name)).toEqual([]);
});
