// Every stack instruction on every mix of operands that it accepts. Each case pushes distinct values over a marker,
// shuffles them, and prints what it then finds on the stack.

import type { Files } from "../../support/files.ts";

/** The stack before and after, top last. A small letter is one word and a capital is two. */
const forms = {
  pop: ["a>"],
  pop2: ["ab>", "A>"],
  dup: ["a>aa"],
  dup_x1: ["ab>bab"],
  dup_x2: ["abc>cabc", "Ab>bAb"],
  dup2: ["ab>abab", "A>AA"],
  dup2_x1: ["abc>bcabc", "aB>BaB"],
  dup2_x2: ["abcd>cdabcd", "abC>CabC", "Abc>bcAbc", "AB>BAB"],
  swap: ["ab>ba"],
};

/** Each type's descriptor, and the code that turns an int into it. */
const narrowTypes = [
  { descriptor: "I", convert: "nop" },
  { descriptor: "F", convert: "i2f" },
  { descriptor: "Ljava/lang/Object;", convert: "invokestatic java/lang/String.valueOf (I)Ljava/lang/String;" },
];
const wideTypes = [
  { descriptor: "J", convert: "i2l, ldc2_w 4294967297L, lmul" },
  { descriptor: "D", convert: "i2d" },
];

function caseCode(instruction: string, form: string, variant: number): string {
  const [before, after] = form.split(">").map((letters) => [..."m", ...letters]);
  const typeOf = (letter: string) => {
    const types = letter === letter.toLowerCase() ? narrowTypes : wideTypes;
    return types[(before.indexOf(letter) + variant) % types.length];
  };
  const pushes = before.map((letter, index) => `iload_0, bipush ${index}, iadd, ${typeOf(letter).convert}`);
  const prints = after.reverse().map((letter) => `invokestatic StackForms.print (${typeOf(letter).descriptor})V`);
  // In half of the variants, the operands arrive from another block.
  const merge = variant < 3 ? [] : ["iload_0, ifeq merge", "iinc 0 1", "merge:"];
  return [...pushes, ...merge, instruction, ...prints, "return"].join("\n");
}

export function stackForms(): Files {
  const cases = Object.entries(forms).flatMap(([instruction, shapes]) =>
    shapes.flatMap((form) =>
      [0, 1, 2, 3, 4, 5].map((variant) => ({
        name: `${instruction}_${form.split(">")[0]}_${variant}`,
        code: caseCode(instruction, form, variant),
      })),
    ),
  );
  const methods = cases.map(({ name, code }) => `.method static ${name} (I)V\n${code}`);
  const calls = cases.map(({ name }) => `Shuffles.${name}(args.length + 1); System.out.println("${name}");`);
  return {
    "generated/StackForms/Shuffles.j": [".class Shuffles 49", ...methods].join("\n"),
    "generated/StackForms.java": `public class StackForms {
      static void print(int value) { System.out.print("int " + value + ", "); }
      static void print(float value) { System.out.print("float " + (int) value + ", "); }
      static void print(long value) { System.out.print("long " + value + ", "); }
      static void print(double value) { System.out.print("double " + (int) value + ", "); }
      static void print(Object value) { System.out.print("object " + value + ", "); }
      public static void main(String[] args) { ${calls.join("\n")} }
    }`,
  };
}
