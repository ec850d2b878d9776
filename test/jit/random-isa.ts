// Random programs for any description.
//
// Most random instructions would fault or jump away at once. So each is first tried on an interpreter, and is mostly
// drawn again if it does.
import { encode, instructionsOf } from "../../src/isa/codec.ts";
import { Decoder } from "../../src/isa/decoder.ts";
import { fixedIndex } from "../../src/sim/behaviour/trees.ts";
import { InterruptCondition } from "../../src/sim/jit/translate/interrupts.ts";
import { toBits } from "../../src/sim/state/bits.ts";
import { boundsOf, bytesPerUnit, writeUnits } from "../../src/support/bit-field.ts";
import { getOrCreate } from "../../src/support/maps.ts";
import { dataSection, executableOf, start } from "../sim/support.ts";
import { processorOf } from "../support/engines.ts";
import { resumeAt, setRegister } from "./support.ts";

const INSTRUCTIONS = 48;
const TRIALS = 3;
/** For the jump that closes the loop, which a target may not have. */
const MAX_DRAWS = 300;

export class RandomProgram {
  /** The address of each instruction. */
  readonly starts = [];
  readonly executable;
  private readonly units = [];

  constructor(
    private readonly isa,
    private readonly dice,
  ) {
    const { codeMemory, options } = isa;
    this.decoder = new Decoder(isa);
    const byMnemonic = new Map();
    for (const form of instructionsOf(isa)) getOrCreate(byMnemonic, form.mnemonic, () => []).push(form);
    this.forms = [...byMnemonic.values()];
    // Otherwise a forward jump would mostly land within an instruction.
    this.hasOneLength = instructionsOf(isa).every(({ length }) => length === this.decoder.maxLength);
    this.scout = start(isa, this.executableOf([0n]), { engine: "interp" });
    this.scout.run(0);
    lowerWorkLimit(this.scout);
    // Random values in these could raise an interrupt that nothing ends, so they go back to those of the reset.
    this.calm = isa
      .events()
      .interrupts.flatMap(({ condition }) => new InterruptCondition(condition).reads)
      .map((read) => [read.register, fixedIndex(read) ?? 0])
      .map(([register, index]) => [register, index, this.scout.register(register.name, index)]);
    const room = Number(codeMemory.size - options.origin) / 2;
    while (this.starts.length < INSTRUCTIONS && this.units.length < room) this.append(false);
    this.append(true);
    this.executable = this.executableOf(this.units);
  }

  /** Gives what sets the same random registers in any machine. */
  drawRegisters(count) {
    const { dice } = this;
    const settings = Array.from({ length: this.isa.registers.length > 0 ? count : 0 }, () => {
      // The larger of two, since arrays hold most of a processor's registers.
      const [one, other] = [dice.pick(this.isa.registers), dice.pick(this.isa.registers)];
      const register = (one.count ?? 1) > (other.count ?? 1) ? one : other;
      return [register, dice.below(register.count ?? 1), this.drawValue(register.width)];
    });
    return (machine) => {
      for (const setting of [...settings, ...this.calm]) setRegister(machine, ...setting);
    };
  }

  /** For when it has overwritten itself, or its interrupt vectors. */
  reload(machine) {
    const { memories } = processorOf(machine);
    const [{ memory, address, contents }] = this.executable.sections;
    for (const { pages } of memories) for (const { bytes } of pages.values()) bytes.fill(0);
    memories[memory].fill(address, contents);
    machine.setBreakpoints([]); // Drops all decoded code.
  }

  private drawValue(width) {
    const { dice } = this;
    const data = () => (this.isa.dataMemory.size * 3n) / 4n + 8n * dice.big(8);
    const edge = () => (1n << dice.big(width + 1)) - dice.big(2);
    return dice.pick([data, data, edge, () => dice.big(40) - 8n, () => dice.big(1n << BigInt(width))])();
  }

  private drawOperand({ names, range, relativeTo, offset = 0 }, { pc, next, target }) {
    const { dice } = this;
    if (names) return dice.pick([...names.words.keys()]);
    const { min, max } = boundsOf(range);
    const step = 1n << BigInt(range.zeroBits);
    const isTarget = relativeTo || target.isFixed || dice.oneIn(6);
    const wanted = isTarget ? target.address - ({ pc, next }[relativeTo] ?? 0n) - BigInt(offset) : this.drawValue(32);
    if (wanted >= min && wanted <= max && wanted % step === 0n) return wanted;
    return (min / step + dice.big(max / step - min / step + 1n)) * step;
  }

  private append(closesLoop) {
    const { isa, dice, starts, units } = this;
    const { origin, align } = isa.options;
    const pc = origin + BigInt(units.length);
    starts.push(pc);
    const takesAny = !closesLoop && dice.oneIn(30);
    for (let draws = 1; ; draws++) {
      const instruction = dice.pick(dice.pick(this.forms));
      const { length } = instruction;
      const next = pc + BigInt(length);
      const near = dice.oneIn(2) || !this.hasOneLength ? dice.pick(starts) : next + BigInt(length * dice.below(3));
      const target = { address: closesLoop ? origin : near, isFixed: closesLoop };
      const values = instruction.fields.map((range, at) =>
        this.drawOperand({ ...instruction.operands[at], range }, { pc, next, target }),
      );
      const bits = encode(instruction, values);
      if (!this.decoder.decode(bits, length)) continue;

      const { unitBits } = isa.codeMemory;
      const unitAt = (_, unit) => BigInt.asUintN(unitBits, bits >> BigInt(unit * unitBits));
      const drawn = Array.from({ length: Math.ceil(length / align) * align }, unitAt);
      const isWanted = (end) => end === target.address || (!closesLoop && end === next);
      if (draws >= MAX_DRAWS || takesAny || this.alwaysEnds(pc, drawn, isWanted)) {
        units.push(...drawn);
        return;
      }
    }
  }

  private alwaysEnds(pc, units, isWanted) {
    const { scout } = this;
    const { index, addressBits, unitBits } = this.isa.codeMemory;
    const memory = processorOf(scout).memories[index];
    for (const [at, unit] of units.entries())
      memory.store(toBits(pc + BigInt(at), addressBits), 1, toBits(unit, unitBits));
    for (let trial = 0; trial < TRIALS; trial++) {
      this.drawRegisters(4)(scout);
      resumeAt(scout, pc);
      if (scout.run(1).kind !== "limit" || !isWanted(scout.pc)) return false;
    }
    return true;
  }

  private executableOf(units) {
    const { codeMemory, options } = this.isa;
    const contents = new Uint8Array(units.length * bytesPerUnit(codeMemory));
    for (const [at, unit] of units.entries()) writeUnits(contents, at, 1, codeMemory, unit);
    const section = { ...dataSection(contents, options.origin), memory: codeMemory.index, size: units.length };
    return executableOf(this.isa, [section]);
  }
}

/** A random count can make one instruction loop for a second. The limit stays above the rounds of compiled code. */
export function lowerWorkLimit(machine) {
  const processor = processorOf(machine);
  const countWork = processor.countWork.bind(processor);
  processor.countWork = (work) => countWork(1024 * work);
}
