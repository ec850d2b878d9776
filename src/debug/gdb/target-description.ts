// The XML that tells GDB the architecture and its registers. GDB numbers the registers in the order given.
import type { GdbLayout } from "../gdb-target.ts";

export function targetDescription({ architecture, registers }: GdbLayout): string {
  const features = [...new Set(registers.map(({ feature }) => feature))].flatMap((feature) => [
    `<feature name="${feature}">`,
    ...registers
      .filter((register) => register.feature === feature)
      .map(({ name, bits, type }) => `<reg name="${name}" bitsize="${bits}" type="${type}"/>`),
    "</feature>",
  ]);
  return [
    '<?xml version="1.0"?>',
    '<!DOCTYPE target SYSTEM "gdb-target.dtd">',
    "<target>",
    ...(architecture === undefined ? [] : [`<architecture>${architecture}</architecture>`]),
    // Or else GDB assumes Linux, where it steps by planting breakpoints and looks for shared libraries.
    "<osabi>none</osabi>",
    ...features,
    "</target>\n",
  ].join("\n");
}
