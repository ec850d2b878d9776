// Gives a slot its specialised behaviour and its closure, when its instruction first runs or has been overwritten.
import type { Routine } from "../../isa/behaviour.ts";
import type { Decoded } from "../../isa/codec.ts";
import type { Instruction, Isa, Memory, Register } from "../../isa/model.ts";
import { MachineFault } from "../../machine/result.ts";
import { getOrCreate } from "../../support/maps.ts";
import { Flow, type FlowRegisters, isAnnulled } from "../behaviour/flow.ts";
import { probed } from "../behaviour/probes.ts";
import { type Site, specialise } from "../behaviour/specialise.ts";
import { type Bits, toBigInt } from "../state/bits.ts";
import type { ClosureCompiler, Runtime } from "./closures.ts";
import { type CodeCache, type Fetched, SIMPLE_EFFORT, Slot, showUnits } from "./code-cache.ts";
import type { KeptBits } from "./patched-code.ts";

type Run = () => unknown;

/** Where an `on undefined` leads until it sets `pc`. */
const NOWHERE = new Slot(0);

const NO_BEHAVIOUR: Routine = { name: "annulled", body: [], locals: [], parameters: 0, resultWidth: 0 };

export interface Executor extends Runtime {
  readonly flow: FlowRegisters;
  readonly code: CodeCache;
  readonly hasHalted: boolean;
  /** True if instructions are compiled before they have run. */
  readonly isEager: boolean;
  resumeAt(address: Bits): Slot;
  hidden(register: Register): number;
}

/** An instruction that does the same wherever it lies. About half of a program's instructions repeat another. */
interface Shared {
  readonly decoded: Decoded;
  readonly routine: Routine;
  readonly run: Run;
  readonly callsHost: boolean;
  readonly effort: number;
}

/** Notes whether the behaviour has asked where the instruction lies. */
class InstructionSite implements Site {
  isPlaced = false;

  constructor(
    readonly operands: Site["operands"],
    readonly prefixes: Site["prefixes"],
    private readonly slot: Slot,
    private readonly code: CodeCache,
  ) {}

  get pc(): bigint {
    this.isPlaced = true;
    return toBigInt(this.slot.address);
  }

  get next(): bigint {
    this.isPlaced = true;
    return toBigInt(this.slot.following.address);
  }

  readAhead(memory: Memory, units: number): bigint | undefined {
    this.isPlaced = true;
    return this.code.readAhead(this.slot, memory, units);
  }
}

export class InstructionCompiler {
  private readonly shared = new Map<Instruction, Map<bigint, Shared>>();

  constructor(
    private readonly isa: Isa,
    private readonly executor: Executor,
    private readonly closures: ClosureCompiler,
  ) {}

  forgetClosures(): void {
    this.shared.clear();
  }

  /** `mayBePatched` is false if each run of the instruction must show its operands as they are. */
  compile(slot: Slot, mayBePatched: boolean): Run {
    let run = slot.routine ? this.closures.action(slot.routine) : this.decode(slot, mayBePatched);
    if (slot.switches) run = this.withSwitch(slot, run);
    const kept = slot.rewrites?.patching?.kept ?? [];
    slot.run = kept.length > 0 ? this.withCheck(slot, kept, run) : run;
    return slot.run;
  }

  private decode(slot: Slot, mayBePatched: boolean): Run {
    const fetched = this.executor.code.fetch(slot, mayBePatched);
    const { decoded, prefixes, bits } = fetched;
    if (isAnnulled(slot.due)) return this.specialised(slot, NO_BEHAVIOUR, this.siteOf(slot, []));
    if (!decoded) return this.undefinedInstruction(slot, fetched);

    const { instruction, values } = decoded;
    const patching = slot.rewrites?.patching;
    const isPlain = slot.due === 0 && prefixes.length === 0 && !patching;
    const known = isPlain ? getOrCreate(this.shared, instruction, () => new Map()) : undefined;
    const same = known?.get(bits);
    if (same?.decoded.values.every((value, index) => value === values[index])) {
      slot.routine = same.routine;
      slot.switches = false;
      slot.callsHost = same.callsHost;
      slot.effort = same.effort;
      return same.run;
    }
    const site = this.siteOf(slot, patching?.operands ?? values, prefixes);
    const run = this.specialised(slot, instruction.behaviour(), site);
    const { routine, switches, callsHost, effort } = slot;
    if (routine && !site.isPlaced && !switches && !this.closures.jumps)
      known?.set(bits, { decoded, routine, run, callsHost, effort });
    return run;
  }

  private siteOf(slot: Slot, operands: Site["operands"], prefixes: readonly Decoded[] = []): InstructionSite {
    const before = prefixes.map(({ instruction, values }) => ({ routine: instruction.behaviour(), operands: values }));
    return new InstructionSite(operands, before, slot, this.executor.code);
  }

  private specialised(slot: Slot, behaviour: Routine, site: Site): Run {
    const flow = new Flow(this.executor.flow, slot.due, "instruction");
    const whole = specialise(behaviour, site, flow);
    const routine = this.executor.isEager ? whole : probed(whole);
    const run = this.closures.action(routine);
    slot.routine = routine;
    slot.switches = flow.switches;
    slot.callsHost = this.closures.callsHost;
    slot.effort = Math.max(this.closures.effort, SIMPLE_EFFORT);
    return run;
  }

  private undefinedInstruction(slot: Slot, fetched: Fetched): Run {
    const { executor, isa } = this;
    const routine = isa.events().undefined;
    const problem = () => `${showUnits(fetched, isa.codeMemory)} does not start an instruction`;
    if (!routine) throw new MachineFault(problem(), "instruction");
    const flow = new Flow(executor.flow, slot.due, "event");
    const run = this.closures.action(specialise(routine, this.siteOf(slot, [], fetched.prefixes), flow));
    slot.switches = flow.switches;
    return () => {
      executor.following = NOWHERE;
      run();
      if (executor.following !== NOWHERE) return;
      if (!executor.hasHalted) throw new MachineFault(`${problem()}, and 'on undefined' did not set pc`, "instruction");
      executor.following = slot;
    };
  }

  /** A closure knows only the address that it leads to. After a switch, the hidden registers choose the slot there. */
  private withSwitch(slot: Slot, run: Run): Run {
    const { executor } = this;
    const { mode, due } = executor.flow;
    let last: Slot | undefined;
    return () => {
      run();
      const { address } = executor.following;
      if (last?.address !== address || last.mode !== executor.hidden(mode) || last.due !== executor.hidden(due)) {
        last = executor.resumeAt(address);
        slot.noteTarget(last);
      }
      executor.following = last;
    };
  }

  /** A patched instruction is decoded again if more than its known operands has changed. */
  private withCheck(slot: Slot, kept: readonly KeptBits[], run: Run): Run {
    const { executor } = this;
    const memory = executor.memories[this.isa.codeMemory.index];
    const isKept = ({ address, mask, bits }: KeptBits) => (toBigInt(memory.load(address, 1)) & mask) === bits;
    return () => {
      if (kept.every(isKept)) return run();
      executor.code.empty(slot);
      const fresh = this.compile(slot, true);
      executor.following = slot.following;
      return fresh();
    };
  }
}
