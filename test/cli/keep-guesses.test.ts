// What the linker keeps by itself when a large library reflects on the classes of a program and of another library.
// @module-tag slow
import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { isaforge } from "../support/cli.ts";
import { temporaryFolder } from "../support/files.ts";
import { compileJava, java, LIBRARY_PADDING } from "../support/jdk.ts";
import { succeed } from "../support/process.ts";

const BINDER = `package binder; import java.lang.reflect.*; import java.util.*;
  public class Binder {
    static final Set<String> FORBIDDEN = new HashSet<>();
    static { FORBIDDEN.add("java.util.logging.FileHandler"); }
    static final Class<?>[] COLLECTIONS = { TreeSet.class };
    public static abstract class Token<T> {
      public Type type() { return ((ParameterizedType) getClass().getGenericSuperclass()).getActualTypeArguments()[0]; }
    }
    static Class<?> load(String name) throws Exception { return FORBIDDEN.contains(name) ? null : Class.forName(name); }
    public static Object start(boolean withXml) throws Exception {
      if (withXml) return load("binder.XmlSupport").getConstructor().newInstance();
      return initialize("binder.Lazy");
    }
    static Object initialize(String name) throws Exception {
      for (Method method : load(name).getDeclaredMethods()) {
        if (method.getName().equals("init")) return method.invoke(null);
      }
      return null;
    }
    /** Makes an object of a type, and shows what its getters give and what their types are. */
    public static String sample(Type type) throws Exception {
      if (type instanceof ParameterizedType generic) {
        Class<?> raw = (Class<?>) generic.getRawType();
        Object made = raw == Set.class ? COLLECTIONS[0].getConstructor().newInstance() : "";
        return made + "<" + sample(generic.getActualTypeArguments()[0]) + ">";
      }
      Class<?> plain = (Class<?>) type;
      if (plain.isArray()) return Array.newInstance(plain, 0).getClass().getName() + sample(plain.getComponentType());
      if (plain.isEnum()) return plain.getField(plain.getEnumConstants()[0].toString()).getName();
      return plain == int.class ? "int" : show(plain.getDeclaredConstructor().newInstance());
    }
    public static String show(Object bean) throws Exception {
      Map<String, String> found = new TreeMap<>();
      for (Method method : bean.getClass().getDeclaredMethods()) {
        if (!method.getName().startsWith("get")) continue;
        found.put(method.getName(), method.invoke(bean) + " " + sample(method.getGenericReturnType()));
      }
      return found.toString();
    }
    public static Object call(Object target, String name) throws Exception {
      return target.getClass().getMethod(name).invoke(target);
    }
    public int unused() { return 0; }
  }
  class Lazy { static String init() { return "started"; } static void other() {} } ${LIBRARY_PADDING}`;

const SOURCES = {
  "binder/Binder.java": BINDER,
  "binder/XmlSupport.java": `package binder;
    public class XmlSupport { public XmlSupport() { javax.xml.parsers.DocumentBuilderFactory.newInstance(); } }`,
  "model/Order.java": `package model; import java.util.*;
    public class Order {
      public Set<Line> getLines() { return null; }
      public java.time.DayOfWeek getDay() { return null; }
      public int total() { return 3; }
    } ${LIBRARY_PADDING}`,
  "model/Line.java": "package model; public class Line { public Part[] getParts() { return null; } }",
  "model/Part.java": "package model; public class Part { public int getSize() { return 2; } }",
  "model/Note.java": "package model; public class Note { public int getLength() { return 9; } }",
  "model/Spare.java": "package model; public class Spare { public int getCount() { return 1; } }",
  "Main.java": `import binder.Binder;
    public class Main {
      @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) @interface With { Class<?>[] value(); }
      public static class Own { @With(model.Spare.class) int marked; public int getAge() { return 40; } }
      public static void main(String[] args) throws Exception {
        System.out.println(new Binder().start(false));
        System.out.println(Binder.show(new model.Order()));
        System.out.println(Binder.sample(new Binder.Token<java.util.List<Own>>() {}.type()));
        System.out.println(Binder.sample(new Binder.Token<model.Note>() {}.type()));
        if (args.length > 0) System.out.println(Binder.call(new model.Order(), args[0]));
        if (args.length > 1) Binder.start(true);
      }
    }`,
};

let expected: string;
let image: string;

beforeAll(async () => {
  const classes = await compileJava(SOURCES);
  expected = (await succeed(java(["-cp", classes, "Main"]))).stdout;
  const libraries = temporaryFolder();
  for (const name of ["binder", "model"]) renameSync(join(classes, name), join(libraries, name));
  image = join(temporaryFolder(), "main.axt");
  await succeed(isaforge(["transpile", classes, "-t", "axt", "--classpath", libraries, "-o", image]));
});

test("beans are followed through generic types, arrays and type tokens", async () => {
  expect(expected).toContain("getSize=2");
  expect(await isaforge(["run", image])).toEqual({ status: 0, stdout: expected, stderr: "" });
});

test("a method of a large library that is only described names its --keep when it is called", async () => {
  const { status, stderr } = await isaforge(["run", image, "--", "total"]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/no code for model.Order.total.*link it with --keep model.Order\n$/s);
});

test("what an annotation names is linked, and what the library does not need stays out", () => {
  const { classes, methods } = JSON.parse(readFileSync(`${image}.dbg`, "utf8"));
  const linked = [...classes.map(({ name }) => name), ...methods.map(({ className, name }) => `${className}.${name}`)];
  expect(linked).toEqual(expect.arrayContaining(["binder/XmlSupport", "model/Spare.getCount"]));
  const unwanted = /FileHandler|DocumentBuilderFactory|Binder.unused|Lazy.other|\[Lbinder\/Binder;/;
  expect(linked.filter((name) => unwanted.test(name))).toEqual([]);
});
