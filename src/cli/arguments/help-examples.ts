// The end of each command's help. A test runs these, in this order.

const EXAMPLES: Readonly<Record<string, readonly string[]>> = {
  as: ["-t wren.isa main.s -o main.o", "-t wren.isa print.s -o print.o --depfile print.d -Werror"],
  ar: ["print.o -o libprint.a"],
  ld: [
    "main.o print.o -o main.elf --map main.map",
    "main.o -L . -l print --gc-sections -o main.elf",
    "main.o print.o -o rom.memh --max-size 2k",
  ],
  build: ["-t wren.isa main.s print.s -o main.elf", "-t srm hello.s -f ihex -o -"],
  transpile: ["app.jar -o app.nax", "app.jar -t axt -o app.axt --max-size 1m"],
  run: [
    "app.nax -- first second",
    "main.elf --expect expected.txt --max-steps 1e6",
    "main.elf --retire-trace core.log",
    "main.elf --compare-trace core.log",
  ],
  debug: ["main.elf -c 'break print' -c continue -c backtrace"],
  verify: ["wren.isa --diagnostics json", "app.nax --against-java --classpath app.jar"],
  dis: ["main.elf", "app.nax --method main"],
  inspect: ["main.elf", "app.nax --json"],
  targets: [""],
};

export function examplesOf(command: string): string {
  const lines = EXAMPLES[command].map((args) => `  isaforge ${command} ${args}`.trimEnd());
  return ["", "Examples:", ...lines].join("\n");
}
