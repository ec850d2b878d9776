// Prints what `inspect` shows of an ELF file.
import { hex } from "../support/bytes.ts";
import { printableParagraphs } from "../support/diagnostics.ts";
import type { ElfInspection, InspectedModule, InspectedTarget } from "./inspect.ts";

type Row = readonly (string | number | undefined)[];

/** One long name must not widen every row. */
const MAX_COLUMN_WIDTH = 32;
const SIGN_LETTERS = { signed: "s", unsigned: "u", either: "i" };

export function renderElfInspection(data: ElfInspection): string {
  const { kind, name, target, elfMachine, entry } = data;
  const heading = [
    `ELF ${kind}${name === undefined ? "" : ` of ${name}`}`,
    target ? `for ${target.name}` : `from another linker, for ELF machine ${elfMachine}`,
    ...(entry === undefined ? [] : [`entry ${entry}`]),
  ];
  const memories = (target?.memories ?? []).map(({ name, unitBits, addressBits, endian, size }) => {
    return [name, unitBits, addressBits, endian, size];
  });
  const parts = [
    [
      heading.join(", "),
      ...(target?.description.length ? [`Holds the description ${target.description.join(", ")}`] : []),
    ],
    table("Memories (name, unit bits, address bits, byte order, size)", memories),
    ...moduleParts(data, target),
    ...data.imports.flatMap((module) => [[`Imported module ${module.name}`], ...moduleParts(module, target)]),
  ];
  return printableParagraphs(parts.filter((lines) => lines.length > 0));
}

function moduleParts({ sections, symbols }: InspectedModule, target: InspectedTarget | undefined): string[][] {
  const sectionRows = sections.map(
    ({ name, kind, memory, address, loadAddress, loadMemory, bank, size, alignment }) => {
      const loadedIn = loadMemory === undefined ? "" : ` in ${target?.memories[loadMemory].name}`;
      const load = loadAddress && `loaded at ${loadAddress}${loadedIn}`;
      return [
        name,
        kind,
        target?.memories[memory].name ?? "-",
        address ?? "-",
        size,
        alignment,
        [bank === undefined ? "" : `bank ${bank}`, load].filter(Boolean).join(", "),
      ];
    },
  );
  const symbolRows = symbols
    .filter(({ type }) => type !== "section")
    .map(({ name, binding, section, value, place }) => {
      const sectionName = typeof section === "number" ? sections[section].name : section;
      return [section === "undefined" ? "-" : value, binding, sectionName, name, place];
    });
  return [
    table("Sections (name, kind, memory, address, size, alignment)", sectionRows),
    table("Symbols (value, binding, section, name, place)", symbolRows),
    ...sections.map(({ name, relocations }) => {
      const rows = relocations.map(({ offset, field, value, place }) => {
        return [hex(BigInt(offset)), SIGN_LETTERS[field.sign] + field.width, value, place];
      });
      return table(`Relocations of ${name} (offset, field, value, place)`, rows);
    }),
  ];
}

/** Numbers are right-aligned. Without rows there is no table. */
function table(title: string, rows: readonly Row[]): string[] {
  if (rows.length === 0) return [];
  const widths = rows[0].map((_, column) => {
    const widest = rows.reduce((most, row) => Math.max(most, String(row[column] ?? "").length), 0);
    return Math.min(widest, MAX_COLUMN_WIDTH);
  });
  const cell = (value: Row[number], column: number) => {
    return typeof value === "number" ? String(value).padStart(widths[column]) : (value ?? "").padEnd(widths[column]);
  };
  return [title, ...rows.map((row) => `  ${row.map(cell).join("  ")}`.trimEnd())];
}
