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
const MAX_BANK = 65_535n;
const MAX_BANKS = 4096n;
const MAX_REGIONS = 16_384;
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
  let count = 0;
  const regions = readEach(root.required("regions").mapping(), ([name, value]) => {
    const banks = count > MAX_REGIONS ? [] : readBanks(readRegion(name, value), value);
    count += banks.length;
    return banks;
  }).flat();
  if (count > MAX_REGIONS) throw inputError(source.path, `a layout has at most ${MAX_REGIONS} regions and banks`);
  const groups = readEach(root.required("place").list(), (value) => readGroup(value, regions));
  checkPlacedOnce(groups);
  const symbols = readSymbols(keys.get("symbols"), (value) => readNumber(value, 0n, MAX_VALUE));
  const keep = (keys.get("keep")?.list() ?? []).map((value) => readSectionName(value).text);
  return { path: source.path, keep, regions, groups, symbols };
}

const REGION_KEYS = ["memory", "origin", "size", "symbols", "bank", "banks", "store", "offset"];

/** A region for each bank. They follow one another in the store, and the first defines the symbols. */
function readBanks(region: Region, written: YamlValue): Region[] {
  const keys = written.mapping(REGION_KEYS);
  const [bank, banks, store, offset] = ["bank", "banks", "store", "offset"].map((key) => keys.get(key));
  if (offset && !store) throw inputError(offset.keySpan, "'offset' is a place in the store, so it needs 'store'");
  if (!bank && !banks) {
    if (store) throw inputError(store.keySpan, "only a bank has a store; give the region 'bank' or 'banks'");
    return [region];
  }
  const first = bank ? readNumber(bank, 0n, MAX_BANK) : 0n;
  const start = offset ? readNumber(offset, 0n, MAX_VALUE) : first * region.size;
  return Array.from({ length: banks ? Number(readNumber(banks, 1n, MAX_BANKS)) : 1 }, (_, index) => ({
    ...region,
    bank: Number(first) + index,
    store: store && { name: readName(store), offset: start + BigInt(index) * region.size },
    symbols: index === 0 ? region.symbols : [],
  }));
}

function readRegion(text: string, region: YamlValue): Region {
  const keys = region.mapping(REGION_KEYS);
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
  const keys = group.mapping(["sections", "region", "bank", "load", "load_bank", "align", "symbols"]);
  const sections = group.required("sections").list().map(readSectionName);
  if (sections.length === 0) throw inputError(group.required("sections").span, "'sections' must name a section");
  const region = findRegion(group.required("region"), regions, keys.get("bank"), "bank");
  const [loadName, loadBank, align] = [keys.get("load"), keys.get("load_bank"), keys.get("align")];
  if (loadBank && !loadName) throw inputError(loadBank.keySpan, "'load_bank' needs 'load'");
  const load = loadName && findRegion(loadName, regions, loadBank, "load_bank");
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

/** `key` is the one that gives `bank`. */
function findRegion(value: YamlValue, regions: readonly Region[], bank: YamlValue | undefined, key: string): Region {
  const { text, span } = readName(value);
  const banks = regions.filter(({ name }) => name.text === text);
  if (banks.length === 0) {
    const names = new Set(regions.map(({ name }) => name.text));
    throw inputError(span, `there is no region '${text}'${didYouMean(text, names)}`);
  }
  const [first, last] = [banks[0].bank, banks.at(-1)?.bank];
  const range =
    first === undefined ? "no banks" : first === last ? `only bank ${first}` : `the banks ${first} to ${last}`;
  if (!bank && banks.length === 1) return banks[0];
  if (!bank) throw inputError(span, `region '${text}' has ${range}; choose one with '${key}'`);
  const number = Number(readNumber(bank, 0n, MAX_VALUE));
  const region = banks.find((each) => each.bank === number);
  if (!region) throw inputError(bank.span, `region '${text}' has ${range}, and so no bank ${number}`);
  return region;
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
