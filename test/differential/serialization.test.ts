// @module-tag slow
// Streams that `java` wrote, read by a program that creates none of their objects.
import { expect, test } from "vitest";
import { isaforge } from "../support/cli.ts";
import { compileJava, java } from "../support/jdk.ts";
import { succeed } from "../support/process.ts";
import { axtBuild, expectSameAsJava } from "./compare.ts";

const compiled = compileJava({
  "Shape.java": "interface Shape extends java.io.Serializable {}",
  "Circle.java": "record Circle(double radius, java.time.LocalDate made) implements Shape {}",
  "Order.java": `
    import java.util.*;
    class Order implements java.io.Serializable {
      List<Shape> shapes;
      Map<String, java.math.BigDecimal> prices;
      Exception failure;
      public String toString() { return shapes + " " + prices + " " + failure; }
    }`,
  "Writer.java": `
    import java.util.*;
    public class Writer {
      public static void main(String[] args) throws Exception {
        Order order = new Order();
        order.shapes = List.of(new Circle(1.5, java.time.LocalDate.of(2020, 2, 29)));
        order.prices = new TreeMap<>(Map.of("tea", new java.math.BigDecimal("2.50")));
        order.failure = new Exception("late");
        var bytes = new java.io.ByteArrayOutputStream();
        try (var out = new java.io.ObjectOutputStream(bytes)) {
          out.writeObject(order);
          out.writeObject(args.length > 0 ? new BitSet() : 5L);
        }
        System.out.print(HexFormat.of().formatHex(bytes.toByteArray()));
      }
    }`,
  "Reader.java": `
    public class Reader {
      public static void main(String[] args) throws Exception {
        byte[] bytes = java.util.HexFormat.of().parseHex(args[0]);
        var in = new java.io.ObjectInputStream(new java.io.ByteArrayInputStream(bytes));
        System.out.println((Order) in.readObject() + " " + in.readObject());
      }
    }`,
});

const streamOf = async (...args: string[]) => (await succeed(java(["-cp", await compiled, "Writer", ...args]))).stdout;

test("the classes that a program names can be read", async () => {
  await expectSameAsJava({ main: "Reader", inputs: [await compiled], args: [await streamOf()] }, axtBuild);
});

test("the rule that is named for any other class lets it be read", async () => {
  const stream = await streamOf("other");
  const run = async (...flags: string[]) =>
    isaforge(["run", await compiled, "-m", "Reader", "-t", "axt", ...flags, "--", stream]);
  const rule = /--keep (java\.util\.BitSet\S*)/.exec((await run()).stderr)?.[1] ?? "none";
  expect((await run("--keep", rule)).stdout).toMatch(/late \{\}\n$/);
});
