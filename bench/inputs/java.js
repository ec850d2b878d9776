// Java programs of any size, for measuring how the transpiler scales. Each is an object of source texts by file
// name, with a main class `Main` that prints one number.

/** Keeps the methods that create the classes small, however many classes there are. */
const CLASSES_PER_FILE = 50;

const range = (count) => Array.from({ length: count }, (_, index) => index);

const stepClass = (index) => `
final class Step${index} extends Step {
    private static int calls = ${index};
    private final String name = "step ${index}";

    @Override
    int apply(int value) {
        calls++;
        return value % 3 == 0 ? value + name.length() : value * 31 + calls;
    }
}`;

const groupFile = (group, members) => `
final class Group${group} {
    static int run(int value) {
        ${members.map((index) => `value = Main.apply(new Step${index}(), value);`).join("\n        ")}
        return value;
    }
}
${members.map(stepClass).join("\n")}
`;

/** `count` subclasses of one class, each with a static initialiser, a string and an overriding method, all in use. */
export function manyClasses(count) {
  const groups = range(Math.ceil(count / CLASSES_PER_FILE));
  const files = {
    "Step.java": "abstract class Step {\n    abstract int apply(int value);\n}\n",
    "Main.java": `
public class Main {
    static int apply(Step step, int value) {
        return step.apply(value);
    }

    public static void main(String[] args) {
        int value = args.length;
        ${groups.map((group) => `value = Group${group}.run(value);`).join("\n        ")}
        System.out.println(value);
    }
}
`,
  };
  for (const group of groups) {
    const first = group * CLASSES_PER_FILE;
    const members = range(Math.min(CLASSES_PER_FILE, count - first)).map((index) => first + index);
    files[`Group${group}.java`] = groupFile(group, members);
  }
  return files;
}

const arithmetic = (index) => `a = a * 31 + (b ^ ${index});`;
const branch = (index) => `if (a > ${index}) a -= b; else b += 3;`;
const call = (index) => `a = check(a + ${index});`;
const tryBlock = (index) => `try { ${call(index)} } catch (ArithmeticException e) { b++; }`;
const loop = (index) => `while (a > ${index}) a >>= 1;`;
const declareLocal = (index) => `int v${index} = a ^ ${index};`;
const useLocal = (index) => `b = b * 3 + v${index};`;
const MIXTURE = [arithmetic, branch, call, tryBlock, loop];

/** From the numbers of the statements to the lines of a method that works on `a` and `b`. */
const SHAPES = {
  mixed: (indices) => indices.map((index) => MIXTURE[index % MIXTURE.length](index)),
  straight: (indices) => indices.map(arithmetic),
  branches: (indices) => indices.map(branch),
  calls: (indices) => indices.map(call),
  loops: (indices) => indices.map(loop),
  tries: (indices) => indices.map(tryBlock),
  // Every local is live at the middle of the method.
  locals: (indices) => [...indices.map(declareLocal), ...indices.map(useLocal)],
  // Every local is live across every branch, so liveness holds a fact for each pair of them.
  crossing: (indices) => {
    const half = indices.slice(0, indices.length / 2);
    return [...half.map(declareLocal), ...half.map(branch), ...half.map(useLocal)];
  },
  switch: (indices) => ["switch (a) {", ...indices.map((index) => `case ${index}: b ^= ${index * 7}; break;`), "}"],
};

export const METHOD_SHAPES = Object.keys(SHAPES);

/** One method of so many statements. In every shape, 3,000 fit the 64 KB that a method may have. */
export function largeMethod(statements, shape = "mixed") {
  return {
    "Main.java": `
public class Main {
    static int check(int value) {
        return value + 100 / (value & 7);
    }

    static int large(int a, int b) {
        ${SHAPES[shape](range(statements)).join("\n        ")}
        return a + b;
    }

    public static void main(String[] args) {
        System.out.println(large(args.length + 5, 7));
    }
}
`,
  };
}
