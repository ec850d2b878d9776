// Programs that outgrow the fields of an instruction: frame slots, branch distances, pool indices and member offsets.

import type { Files } from "../../support/files.ts";

function repeat(count: number, item: (index: number) => string, separator = "\n"): string {
  return Array.from({ length: count }, (_, index) => item(index)).join(separator);
}

// Five variables in a row take seven words.
const types = ["int", "long", "float", "double", "String"];
const typeAt = (index: number) => types[index % types.length];

/** A value of the type at `index` that depends on the int `n`. */
function valueAt(index: number, n: string): string {
  return [`${n} * ${index}`, `(long) ${n} << ${index % 50}`, `${n} + ${index}f`, `${n} / ${index}.0`, `name(${n})`][
    index % types.length
  ];
}

const hashing = `
  static long hash;
  static void mix(long value) { hash = hash * 1000003 + (hash >>> 40) + value; }
  static void mix(float value) { mix(Float.floatToIntBits(value)); }
  static void mix(double value) { mix(Double.doubleToLongBits(value)); }
  static void mix(String value) { mix(value.hashCode()); }
  static String name(int n) { return "name".substring(n & 3); }
  static void report(String name) { System.out.println(name + " " + hash); hash = 0; }`;

function largeFrames(): string {
  const locals = 400;
  const parameters = 182; // With the type cycle, these are the 255 words that the JVM allows.
  const declare = (count: number) => repeat(count, (i) => `${typeAt(i)} v${i}`, ", ");
  const mixAll = (count: number) => repeat(count, (i) => `mix(v${i});`);
  const nested = (depth: number, operand: (index: number) => string) =>
    `${repeat(depth, (i) => `${operand(i)} ${"+-*^"[i % 4]} (`, "")}n${")".repeat(depth)}`;
  return `public class LargeFrames { ${hashing}
    static void liveLocals(int n) {
      ${repeat(locals, (i) => `${typeAt(i)} v${i} = ${valueAt(i, `(n + ${i})`)};`)}
      for (int round = 0; round < 3; round++) {
        ${repeat(5, (i) => `${typeAt(i)} first${i} = v${i};`)}
        ${repeat(locals - 5, (i) => `v${i} = v${i + 5};`)}
        try {
          v390 += 1000;
          mix(n / (round - 1));
          ${repeat(5, (i) => `v${locals - 5 + i} = first${i};`)}
        } catch (ArithmeticException e) {
          v1 += v391;
        }
      }
      ${mixAll(locals)}
    }
    static double allWords(${declare(parameters)}) {
      if (v0++ < 2) mix(allWords(${repeat(parameters, (i) => `v${i > 0 && i < 175 ? i + 5 : i}`, ", ")}));
      ${mixAll(parameters)}
      return v178;
    }
    interface Wide { void take(${declare(parameters - 1)}, int last); }
    static class Taker implements Wide {
      public void take(${declare(parameters - 1)}, int last) { ${mixAll(parameters - 1)} mix(last); }
    }
    static long noted(long value) { mix(value); return value + 1; }
    static int deepInts(int n, int[] a) { return ${nested(300, (i) => `(a[${i % 3}] + ${i})`)}; }
    static long deepCalls(long n) { return ${nested(150, (i) => (i % 2 ? `noted(${i})` : "hash"))}; }
    static long deepArguments(long n) { return ${"noted(n++ - ".repeat(100)}n${")".repeat(100)}; }
    public static void main(String[] args) {
      int n = args.length + 3;
      liveLocals(n);
      report("locals");
      mix(allWords(${repeat(parameters, (i) => valueAt(i, "n"), ", ")}));
      report("static arguments");
      Wide wide = new Taker();
      wide.take(${repeat(parameters - 1, (i) => valueAt(i, "n"), ", ")}, n);
      report("interface arguments");
      System.out.println(deepInts(n, new int[] {5, -7, 11}) + " " + deepCalls(n) + " " + deepArguments(n));
      report("deep expressions");
    }
  }`;
}

// Each statement is 6 bytes of bytecode, and several instructions on a machine without static operands.
// Volatile fields keep an optimiser from shrinking the method.
function farBranches(): string {
  const statics = 101;
  const copies = (count: number) => repeat(count, (i) => `s${(i * 7) % statics} = s${(i * 13 + 5) % statics};`);
  return `public class FarBranches { ${hashing}
    static volatile int ${repeat(statics, (i) => `s${i}`, ", ")};
    static void stir(int round) { ${repeat(statics, (i) => `mix(s${i}); s${i} += round * ${i};`)} }
    static long far(int n) {
      long kept = n * 0x100000001L;
      for (int round = 0; round < 6; round++) {
        stir(round);
        try {
          switch (round) {
            case 1: continue;
            case 2: kept /= n - 3;
            default:
              if (round == 4) break;
              ${copies(10_000)}
            case 3: kept += s0;
          }
        } catch (ArithmeticException e) {
          kept++;
        }
        kept *= 3;
      }
      return kept;
    }
    public static void main(String[] args) {
      System.out.println(far(args.length + 3));
      report("statics");
    }
  }`;
}

function largeConstants(): string {
  const members = 200;
  const scrambled = (index: number) => BigInt.asIntN(64, BigInt(index + 1) * 0x9e3779b97f4a7c15n);
  // 15,200 words in all; the constants that follow lie beyond them.
  const longs = (part: number) => repeat(1900, (i) => `mix(${scrambled(part * 1900 + i)}L);`);
  const lateConstants = (i: number) => `mix("text ${i}"); mix(${1_000_000 + i}); mix(${i}.25f); mix(${i}.125);`;
  return `public class LargeConstants { ${hashing}
    ${repeat(4, (part) => `static void longs${part}() { ${longs(part)} }`)}
    static void others() { ${repeat(300, lateConstants)} }
    ${repeat(members, (i) => `static ${typeAt(i)} s${i};`)}
    interface Many { ${repeat(members, (i) => `${typeAt(i)} get${i}();`)} }
    static class Base implements Many {
      ${repeat(members, (i) => `${typeAt(i)} f${i}; public ${typeAt(i)} get${i}() { return f${i}; }`)}
      Base(int n) { ${repeat(members, (i) => `f${i} = ${valueAt(i, "n")}; s${i} = ${valueAt(i, "++n")};`)} }
    }
    static class Derived extends Base {
      ${repeat(members, (i) => (i % 3 ? "" : `public ${typeAt(i)} get${i}() { return s${i}; }`))}
      Derived(int n) { super(n); }
    }
    static void virtualCalls(Base base) { ${repeat(members, (i) => `mix(base.get${i}());`)} }
    static void interfaceCalls(Many many) { ${repeat(members, (i) => `mix(many.get${i}());`)} }
    public static void main(String[] args) {
      ${repeat(4, (part) => `longs${part}(); report("longs");`)}
      others();
      mix("${"é€x".repeat(10_000)}");
      report("other constants");
      for (Base base : new Base[] {new Base(args.length), new Derived(7)}) {
        virtualCalls(base);
        interfaceCalls(base);
        report("members");
      }
    }
  }`;
}

export function largePrograms(): Files {
  return {
    "generated/LargeFrames.java": largeFrames(),
    "generated/FarBranches.java": farBranches(),
    "generated/LargeConstants.java": largeConstants(),
  };
}
