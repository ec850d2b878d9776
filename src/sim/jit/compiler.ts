// Compiles units, installs them, and drops them again.
import type { Isa } from "../../isa/model.ts";
import { getOrCreate } from "../../support/maps.ts";
import { CodeTable, type LinearMemory } from "../../wasm/engine.ts";
import type { FunctionWriter, Signature } from "../../wasm/function.ts";
import type { FlowRegisters } from "../behaviour/flow.ts";
import { fixedIndex } from "../behaviour/trees.ts";
import type { RegisterFile } from "../state/registers.ts";
import { signatureFor, starter, uncompiled } from "./emit/convention.ts";
import { UnitWriter } from "./emit/unit-writer.ts";
import type { Gathered } from "./plan/gather.ts";
import { type Sites, Unit } from "./plan/sites.ts";
import { layOut, startOf } from "./plan/traces.ts";
import type { FlatMemory } from "./runtime/flat-memory.ts";
import { Links } from "./runtime/links.ts";
import { REGISTERS } from "./runtime/memory-map.ts";
import { Cells } from "./translate/cells.ts";
import type { Reliance } from "./translate/guest-memory.ts";
import { InterruptCondition } from "./translate/interrupts.ts";

interface GuestState {
  readonly registers: RegisterFile;
  readonly flow: FlowRegisters;
}

export class Compiler {
  readonly table: CodeTable;
  /** The start of the WebAssembly memory, up to the registers. See memory-map.ts. */
  readonly shared: DataView;
  readonly links: Links;
  readonly conditions: readonly InterruptCondition[];
  private readonly signature: Signature;
  private functions = 0;
  private written: { readonly tableIndex: number; readonly code: FunctionWriter }[] = [];
  /** For each memory, by position: the units that store there without a check. */
  private readonly reliant: Map<number, Unit[]>[];

  constructor(
    private readonly isa: Isa,
    private readonly guest: GuestState,
    private readonly sites: Sites,
    memory: LinearMemory,
    readonly flats: readonly FlatMemory[],
    private readonly maxFunctions: number,
  ) {
    this.table = new CodeTable(memory);
    this.shared = new DataView(memory.buffer, 0, REGISTERS);
    this.links = new Links(isa, this.shared);
    this.conditions = isa.events().interrupts.map(({ condition }) => new InterruptCondition(condition));
    this.signature = signatureFor(isa);
    this.reliant = flats.map((flat) => {
      const units = new Map<number, Unit[]>();
      flat.onTaken = (position, count) => {
        for (let at = position; at < position + count; at++) {
          if (!units.has(at)) continue;
          for (const unit of units.get(at) ?? []) this.drop(unit);
          units.delete(at);
        }
      };
      return units;
    });
  }

  get isFull(): boolean {
    return this.functions >= this.maxFunctions || this.links.isFull;
  }

  /** Counts the changes of which units are free. */
  get changesOfMemory(): number {
    return this.flats.reduce((sum, { changes }) => sum + changes, 0);
  }

  /** The unit cannot run before the next `install`. */
  compile(gathered: Gathered): void {
    const { sites, links, flats, conditions, guest } = this;
    const { members, size, absorbed } = gathered;
    const layout = layOut(gathered);
    for (const old of absorbed) this.drop(old);

    const unit = new Unit([...members.keys()], size);
    const indexed = new Set(conditions.flatMap((condition) => condition.indexed));
    members.forEach(({ site, shape }) => {
      site.assign(unit);
      if (shape.indexed.length > 0) for (const register of shape.indexed) indexed.add(register);
    });
    const { codeMemory } = this.isa;
    const cells = new Cells(guest.registers, indexed, codeMemory.addressBits);
    for (const read of conditions.flatMap(({ reads }) => reads)) {
      const cell = cells.at(read.register, fixedIndex(read));
      if (cell) cells.watched.push(cell);
    }
    const reliances: Reliance[] = [];
    const context = { codeMemory, sites, links, layout, cells, flats, hidden: guest.flow, conditions, reliances };
    const { code, flow } = new UnitWriter(unit, context, this.signature);

    if (this.functions === 0) {
      for (const write of [uncompiled, starter])
        this.written.push({ tableIndex: this.functions++, code: write(this.signature) });
    }
    const tableIndex = this.functions++;
    this.written.push({ tableIndex, code });
    for (const trace of flow.blocks) {
      const site = startOf(trace);
      if (!site || !flow.hasLanding(trace)) continue;
      unit.entries.push(site);
      site.slot.entry = { tableIndex, label: flow.labelOf(trace) };
      links.update(site.slot);
    }
    for (const { flat, position, units } of reliances) {
      const reliant = this.reliant[flat.space.index];
      for (let at = position; at < position + units; at++) {
        const others = getOrCreate(reliant, at, () => []);
        if (others.at(-1) !== unit) others.push(unit);
      }
    }
  }

  /** Makes one module of all that has been compiled since the last call. */
  install(): void {
    if (this.written.length > 0) this.table.install(this.written);
    this.written = [];
  }

  drop(unit: Unit): void {
    if (!unit.isAlive) return;
    unit.isAlive = false;
    for (const site of unit.members) site.assign(undefined);
    for (const { slot } of unit.entries) {
      slot.entry = undefined;
      this.links.update(slot);
    }
  }

  dropAll(): void {
    if (this.functions === 0) return;
    this.functions = 0;
    this.written = [];
    this.table.clear();
    this.links.clear();
    for (const units of this.reliant) units.clear();
  }
}
