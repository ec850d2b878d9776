// Builds an image from source that states its tables, as the disassembler writes it. Nothing is linked in or dropped.
// Only what depends on code addresses is derived, so that instructions can be added and removed.
import { displayMember } from "../../java/classfile/descriptor.ts";
import type { ClassDef, MethodDef } from "../../java/classfile/model.ts";
import type { DebugClass, DebugData } from "../../java/debug-info/debug-data.ts";
import { nameMethod } from "../../java/debug-info/describe.ts";
import { Diagnostics, inputError } from "../../support/diagnostics.ts";
import type { Span } from "../../support/source.ts";
import { didYouMean } from "../../support/suggest.ts";
import { CodeSection } from "../code/code-section.ts";
import { describeCode } from "../code/debug-method.ts";
import type { Linkage } from "../code/symbols.ts";
import type { MethodCode } from "../isa/method-code.ts";
import type { DojaConfig } from "../isa/operation.ts";
import { checkImage } from "../nax/check-image.ts";
import type { Image } from "../nax/image.ts";
import { type AssemblyUnit, declare } from "./assemble-source.ts";
import { type AssemblyBody, resolveBody, symbolsOf } from "./body.ts";
import { formatMethod, formatSymbol } from "./format-symbol.ts";
import { IMAGE_SOURCE_VERSION, ImagePool, impliedSymbols } from "./image-symbols.ts";
import { ImageTables } from "./image-tables.ts";
import { UNKNOWN_SIGNATURE } from "./names.ts";
import type { Address } from "./syntax.ts";

interface AssembledImage {
  readonly image: Image;
  /** Absent if a method's signature is unknown, as in the disassembly of an image without debug data. */
  readonly debug: DebugData | undefined;
  /** In the order of their addresses, for the verifier. */
  readonly methods: readonly { readonly name: string; readonly code: MethodCode }[];
}

interface SourceMethod {
  readonly method: MethodDef;
  readonly body: AssemblyBody;
}

function findMarker(units: readonly AssemblyUnit[]): Span | undefined {
  return units.flatMap((unit) => unit.imageDirectives).find(({ value }) => value.kind === "image")?.span;
}

/** Refuses files that hold parts of a whole image, but not its `.image` line. */
export function isWholeImage(units: readonly AssemblyUnit[]): boolean {
  if (findMarker(units)) return true;
  const stray = units.find((unit) => unit.imageOnly)?.imageOnly;
  if (stray) throw inputError(stray, `this belongs to a whole image, but no file has '.image ${IMAGE_SOURCE_VERSION}'`);
  return false;
}

/** `isWholeImage(units)` must hold. */
export function assembleImage(units: readonly AssemblyUnit[], config: DojaConfig): AssembledImage {
  const marker = findMarker(units);
  if (!marker) throw new Error("the source is not a whole image");
  const diagnostics = new Diagnostics();
  const tables = new ImageTables();
  for (const unit of units) {
    for (const directive of unit.imageDirectives) diagnostics.attempt(() => tables.add(directive));
  }
  const { definitions, methods } = gatherClasses(units, diagnostics);
  const ordered = orderMethods(methods, tables, diagnostics);
  const spell = ({ value }: Address) => (typeof value === "number" ? value : formatMethod(value));
  const implied = impliedSymbols(tables.classNames, tables.classTable, tables.methodEntries.map(spell));
  const symbols = new Map([...implied, ...tables.defined]);
  for (const { body } of ordered.values()) checkSymbols(body, symbols, diagnostics);
  const objects = tables.objects(diagnostics);
  diagnostics.throwIfErrors();

  const { boot, fault } = tables.entryPoints;
  if (!boot || !fault) throw inputError(marker, `a whole image needs '.${boot ? "fault" : "boot"}'`);
  const entryPoints = [boot, fault].map(spell);
  const poolWords = tables.words("constantPool");
  const pool = new ImagePool(poolWords, claimTableWords([...ordered.values()], poolWords));
  const linkage: Linkage = {
    valueOf: (symbol) => symbols.get(formatSymbol(symbol)) ?? 0, // `checkSymbols` has found each.
    poolIndex: (value) => pool.indexOf(value),
    reservePool: (words) => pool.reserve(words),
  };
  const section = new CodeSection();
  const addresses = new Map<string, number>();
  const placed: (SourceMethod & { name: string; code: MethodCode })[] = [];
  for (const [spelling, { method, body }] of ordered) {
    diagnostics.attempt(() => {
      const name = displayMember(method);
      const entered = entryPoints.includes(spelling) ? "withoutCall" : undefined;
      const code = { ...resolveBody(body, linkage, config), entered } as const;
      addresses.set(spelling, section.add(code, name, body.instructions[0].span));
      placed.push({ method, body, name, code });
    });
  }
  diagnostics.throwIfErrors();

  const addressOf = (address: Address) => {
    const target = spell(address);
    return typeof target === "number"
      ? target
      : (diagnostics.attempt(() => find(addresses, target, address.span)) ?? 0);
  };
  const firstArray = tables.boundaries.firstarray ?? tables.classTable.length;
  const image: Image = {
    bootAddress: addressOf(boot),
    faultAddress: addressOf(fault),
    firstInterface: tables.boundaries.firstinterface ?? firstArray,
    firstArray,
    ...section.finish(pool.words),
    gcInfo: { statics: tables.words("staticHandles"), classes: tables.classHandles() },
    classTable: tables.classTable,
    methodTable: tables.methodEntries.map(addressOf),
    implementedInterfaces: tables.words("implementedInterfaces"),
    interfaceTable: tables.words("interfaceTable"),
    objects,
  };
  diagnostics.throwIfErrors();
  checkImage(image, marker.source.path);

  const debug = placed.some(({ method }) => method.descriptor === UNKNOWN_SIGNATURE)
    ? undefined
    : {
        classes: tables.classNames.map((name) => describeClass(name, definitions.get(name), symbols)),
        methods: placed.map(({ method, code, body }) =>
          describeCode(nameMethod(method), method.access, code, body.locals),
        ),
      };
  return { image, debug, methods: placed.map(({ name, code }) => ({ name, code })) };
}

/** The pool indices of the jump tables that state their place. */
function claimTableWords(methods: readonly SourceMethod[], pool: readonly number[]): Set<number> {
  const claimed = new Set<number>();
  for (const { poolIndex, labels, span } of methods.flatMap(({ body }) => body.tables)) {
    if (poolIndex === undefined) continue;
    for (let index = poolIndex; index < poolIndex + labels.length; index++) {
      if (pool[index] !== 0 || claimed.has(index)) {
        const remedy = "without 'POOL', the table joins the end of the pool";
        throw inputError(span, `this table needs word ${index} of the constant pool, which is not a free 0; ${remedy}`);
      }
      claimed.add(index);
    }
  }
  return claimed;
}

/** Methods are keyed by their spelling. */
function gatherClasses(units: readonly AssemblyUnit[], diagnostics: Diagnostics) {
  const declarations = new Map<string, Span>();
  const definitions = new Map<string, ClassDef>();
  const methods = new Map<string, SourceMethod>();
  for (const { definition, bodies, span } of units.flatMap((unit) => unit.classes)) {
    diagnostics.attempt(() => declare(declarations, `class ${definition.name}`, span));
    definitions.set(definition.name, definition);
    for (const [method, body] of bodies) {
      methods.set(formatMethod({ ...method, owner: definition.name }), { method, body });
    }
  }
  return { definitions, methods };
}

function find<Value>(methods: ReadonlyMap<string, Value>, spelling: string, span: Span): Value {
  const value = methods.get(spelling);
  if (value !== undefined) return value;
  throw inputError(span, `no file has code for ${spelling}${didYouMean(spelling, methods.keys())}`);
}

/** The methods that `.code` lists come first; the others follow in the order of the source. */
function orderMethods(methods: ReadonlyMap<string, SourceMethod>, tables: ImageTables, diagnostics: Diagnostics) {
  const listed = new Map<string, Span>();
  const ordered = new Map<string, SourceMethod>();
  for (const { value, span } of tables.codeOrder) {
    diagnostics.attempt(() => {
      const spelling = formatMethod(value);
      declare(listed, `the place of ${spelling}`, span);
      ordered.set(spelling, find(methods, spelling, span));
    });
  }
  return new Map([...ordered, ...methods]);
}

function checkSymbols(body: AssemblyBody, symbols: ReadonlyMap<string, number>, diagnostics: Diagnostics): void {
  for (const { value, span } of symbolsOf(body)) {
    const spelling = formatSymbol(value);
    if (symbols.has(spelling)) continue;
    const help = didYouMean(spelling, symbols.keys()) || "; give it one with '.define'";
    diagnostics.error(span, `${spelling} has no value in this image${help}`);
  }
}

function describeClass(name: string, definition: ClassDef | undefined, symbols: Map<string, number>): DebugClass {
  const { access = 0, superName, interfaces = [], sourceFile } = definition ?? {};
  const fields = (definition?.fields ?? []).flatMap((field) => {
    const offset = symbols.get(formatSymbol({ kind: "OFF", owner: name, name: field.name })) ?? -1;
    return offset < 0 ? [] : [{ name: field.name, descriptor: field.descriptor, access: field.access, offset }];
  });
  return { name, access, superName, interfaces, sourceFile, fields };
}
