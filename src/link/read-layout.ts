// Reads a layout file. docs/formats/layout-files.md lists the keys.
import { Diagnostics, inputError } from "../support/diagnostics.ts";
import type { Source } from "../support/source.ts";
import { didYouMean } from "../support/suggest.ts";
import { YamlValue } from "../support/yaml-file.ts";
import { GROUP_VALUES, type Layout, type LayoutGroup, type LayoutSymbol, type Name, type Region } from "./layout.ts";

const VERSION = "1";
const NUMBER = /^(0x[\da-f]+|0b[01]+|\d+) ?([KMG]?)$/i;
const SCALES = ["", "K", "M", "G"];
const MAX_VALUE = (1n << 64n) - 1n;
const MAX_ALIGNMENT = 1n << 30n;

export function readLayout(source: Source): Layout {
  const root = YamlValue.parse(source, "the layout", "text");
  root.requireVersion(VERSION, "layouts");
  const keys = root.mapping(["version", "regions", "place", "symbols", "keep"]);
  const diagnostics = new Diagnostics();
  const readEach = <Item, Result>(items: Iterable<Item>, read: (item: Item) => Result): Result[] => {
    const results = [...items].flatMap((item) => diagnostics.attempt(() => [read(item)]) ?? []);
    diagnostics.throwIfErrors();
    return results;
  };
  const regions = readEach(root.required("regions").mapping(), ([name, value]) => readRegion(name, value));
  const groups = readEach(root.required("place").list(), (value) => readGroup(value, regions));
  checkPlacedOnce(groups);
  const symbols = readSymbols(keys.get("symbols"), (value) => readNumber(value, 0n, MAX_VALUE));
  const keep = (keys.get("keep")?.list() ?? []).map((value) => readSectionName(value).text);
  return { path: source.path, keep, regions, groups, symbols };
}

function readRegion(text: string, region: YamlValue): Region {
  const keys = region.mapping(["memory", "origin", "size", "symbols"]);
  const memory = keys.get("memory");
  return {
    name: { text, span: region.keySpan },
    memory: memory && readName(memory),
    origin: readNumber(region.required("origin"), 0n, MAX_VALUE),
    size: readNumber(region.required("size"), 1n, MAX_VALUE),
    symbols: readSymbols(keys.get("symbols"), (value) => readChoice(value, ["start", "end", "size"])),
  };
}

function readGroup(group: YamlValue, regions: readonly Region[]): LayoutGroup {
  const keys = group.mapping(["sections", "region", "load", "align", "symbols"]);
  const sections = group.required("sections").list().map(readSectionName);
  if (sections.length === 0) throw inputError(group.required("sections").span, "'sections' must name a section");
  const region = findRegion(group.required("region"), regions);
  const [loadName, align] = [keys.get("load"), keys.get("align")];
  const load = loadName && findRegion(loadName, regions);
  return {
    sections,
    region,
    load: load === region ? undefined : load,
    alignment: align ? Number(readNumber(align, 1n, MAX_ALIGNMENT)) : 1,
    symbols: readSymbols(keys.get("symbols"), (value) => readChoice(value, GROUP_VALUES)),
  };
}

const readName = (value: YamlValue): Name => ({ text: value.text("a name"), span: value.span });

function readSectionName(value: YamlValue): Name {
  const name = readName(value);
  if (name.text === "*" || !name.text.includes("*")) return name;
  throw inputError(name.span, "'*' must stand alone; a name such as .text also stands for .text.anything");
}

function findRegion(value: YamlValue, regions: readonly Region[]): Region {
  const { text, span } = readName(value);
  const region = regions.find(({ name }) => name.text === text);
  if (region) return region;
  const names = regions.map(({ name }) => name.text);
  throw inputError(span, `there is no region '${text}'${didYouMean(text, names)}`);
}

function readSymbols<Value>(symbols: YamlValue | undefined, read: (value: YamlValue) => Value): LayoutSymbol<Value>[] {
  return [...(symbols?.mapping() ?? [])].map(([text, value]) => {
    return { name: { text, span: value.keySpan }, value: read(value) };
  });
}

function readChoice<const Choice extends string>(value: YamlValue, choices: readonly Choice[]): Choice {
  const expected = `one of ${choices.join(", ")}`;
  const choice = choices.find((candidate) => candidate === value.text(expected));
  if (choice === undefined) throw value.mustBe(expected);
  return choice;
}

function readNumber(value: YamlValue, min: bigint, max: bigint): bigint {
  const expected = "a number such as 4096, 0x1000 or 4K";
  const parts = NUMBER.exec(value.text(expected).replaceAll("_", ""));
  if (!parts) throw value.mustBe(expected);
  const number = BigInt(parts[1]) << BigInt(10 * SCALES.indexOf(parts[2].toUpperCase()));
  if (number < min || number > max) throw inputError(value.span, `${value.title} is out of range (${min} to ${max})`);
  return number;
}

function checkPlacedOnce(groups: readonly LayoutGroup[]): void {
  const seen = new Map<string, Name>();
  for (const name of groups.flatMap(({ sections }) => sections)) {
    const first = seen.get(name.text);
    if (first)
      throw inputError(name.span, `'${name.text}' is placed twice`, [{ place: first.span, message: "first here" }]);
    seen.set(name.text, name);
  }
}
