// Writes the instructions of a block, for the routes chosen so far.
import { RESERVED_SLOTS } from "../../isa/abi.ts";
import { operationNamed } from "../../isa/config.ts";
import { type BackEndContext, fits } from "../ir/context.ts";
import { type MachineInstruction, numbered, sized } from "../ir/machine-code.ts";
import { groupOf, isCoalescedCopy, type Step, type StepBlock, type Value } from "../ir/steps.ts";
import type { FrameSlots } from "../slots/frame-slots.ts";
import { InstructionWriter } from "./instruction-writer.ts";
import type { Routes } from "./routes.ts";

/** Two words for each port of a step in `Routes.staged`. */
export const SCRATCH_WORDS = 6;

const scratchSlot = (port: number): number => RESERVED_SLOTS + 2 * port;

export class Expander {
  private readonly writer: InstructionWriter;
  /** Instructions that have sent a value whose user is still to come. */
  private readonly inFlight = new Map<Value, MachineInstruction[]>();
  /** The `fwd` of each `receive` step. */
  private readonly arrivals = new Set<MachineInstruction>();

  constructor(
    private readonly routes: Routes,
    private readonly slots: FrameSlots,
    private readonly argumentWords: number,
    private readonly context: BackEndContext,
  ) {
    this.writer = new InstructionWriter(context);
  }

  /** A returned value goes to a `nop` after `return_tm`, which stands for the caller's next instruction. */
  expand({ steps }: StepBlock): MachineInstruction[] {
    const { writer, arrivals } = this;
    writer.instructions = [];
    if (arrivals.size > 0) arrivals.clear();
    for (const step of steps) {
      writer.step = step;
      if (!isCoalescedCopy(step)) this.expandStep(step);
    }
    if (arrivals.size === 0) return numbered(writer.instructions);
    // What arrives after a call needs no `fwd` if its receiver comes next anyway.
    const isNeeded = (instruction: MachineInstruction, index: number) =>
      !arrivals.has(instruction) || instruction.receiver !== writer.instructions[index + 1];
    return numbered(writer.instructions.filter(isNeeded));
  }

  private expandStep(step: Step): void {
    const { writer } = this;
    const { action, result } = step;
    switch (action.kind) {
      case "operation":
      case "call": {
        if (this.expandShortPush(step)) return;
        const { operation, immediate } = action;
        const instruction = writer.add(
          operation,
          this.fetchOperands(step),
          Number(immediate?.bits ?? 0),
          immediate?.symbol,
        );
        if (action.kind === "call") instruction.callResult = action.callResult;
        if (result) this.deliver(result, instruction);
        return;
      }
      case "receive": {
        if (!result) return;
        const arrival = writer.add(sized("fwd", result.width));
        this.arrivals.add(arrival);
        this.deliver(result, arrival);
        return;
      }
      case "copy":
      case "assign": {
        const [sender] = this.fetchOperands(step);
        if (result && sender) this.deliver(result, sender);
        return;
      }
      case "return":
        this.expandReturn(step);
    }
  }

  private expandShortPush(step: Step): boolean {
    const { action, operands } = step;
    const [value] = operands;
    if (action.kind !== "operation" || action.operation.mnemonic !== "push32" || !value) return false;
    if (this.isInFlight(value, step)) return false;
    const mnemonic = value.literal ? "push32_i" : "readpush32";
    const immediate = value.literal ? Number(value.literal.bits) : this.slots.of(value);
    if (!fits(this.context, mnemonic, immediate)) return false;
    const push = this.writer.add(mnemonic, [], immediate, value.literal?.symbol);
    if (!value.literal) this.markAccess(value, push);
    return true;
  }

  private expandReturn(step: Step): void {
    const { writer, argumentWords } = this;
    const hasShortForm = fits(this.context, "return_fs_i", argumentWords);
    const [value] = step.operands;
    let [sender] = this.fetchOperands(step);
    if (value && sender) {
      // The result is sent only after the jump back, so it must not wait in front of what that jump needs.
      const needed = hasShortForm ? ["return_fs_i"] : ["imm", "return_fs"];
      const { category } = sender.operation;
      if (needed.some((mnemonic) => operationNamed(this.context.config, mnemonic).category === category)) {
        sender = writer.add(sized("fwd", value.width), [sender]);
      }
    }
    const address = hasShortForm
      ? writer.add("return_fs_i", [], argumentWords)
      : writer.add("return_fs", [undefined, writer.number(argumentWords)]);
    writer.add("return_tm", [address]);
    if (sender) writer.add("nop", [sender]);
  }

  private isInFlight(value: Value, step: Step): boolean {
    return !value.literal && this.routes.arrivesDirectly(value, step) && (this.inFlight.get(value)?.length ?? 0) > 0;
  }

  /** Gives the sender of each operand, by port. */
  private fetchOperands(step: Step): (MachineInstruction | undefined)[] {
    const { writer } = this;
    const { operands } = step;
    const senders = operands.map((value) =>
      value && this.isInFlight(value, step) ? this.inFlight.get(value)?.shift() : undefined,
    );
    const isStaged = this.routes.staged.has(step);
    for (let port = 0; isStaged && port < operands.length; port++) {
      const value = operands[port];
      if (value && !senders[port]) writer.write(scratchSlot(port), value.width, this.fetch(value));
    }
    for (let port = 0; port < operands.length; port++) {
      const value = operands[port];
      if (!value || senders[port]) continue;
      const sender = isStaged ? writer.read(scratchSlot(port), value.width) : this.fetch(value);
      sender.demotes = step;
      senders[port] = sender;
    }
    return senders;
  }

  private fetch(value: Value): MachineInstruction {
    const { writer } = this;
    if (value.literal) return writer.literal(value.literal);
    return this.markAccess(value, writer.read(this.slots.of(value), value.width));
  }

  private markAccess(value: Value, access: MachineInstruction): MachineInstruction {
    access.group = groupOf(value);
    return access;
  }

  private deliver(value: Value, sender: MachineInstruction): void {
    const { writer, routes, slots } = this;
    const route = routes.of(value);
    const senders: MachineInstruction[] = [];
    if (route === "direct" && value.useCount === 0) {
      writer.add(sized("disc", value.width), [sender]);
    } else if (route === "direct") {
      senders.push(sender);
      while (senders.length < value.useCount) {
        senders[senders.length - 1].keep = true;
        senders.push(writer.add(sized("send_again", value.width)));
      }
    } else if (route === "forwarded") {
      senders.push(writer.add(sized("fwd", value.width), [sender]));
    } else if (route === "slotAndDirect" && writer.isNearSlot(slots.of(value))) {
      senders.push(this.markAccess(value, writer.add(sized("writer", value.width), [sender], slots.of(value))));
    } else {
      this.markAccess(value, writer.write(slots.of(value), value.width, sender));
    }
    for (const instruction of senders) instruction.demotes = value;
    this.inFlight.set(value, senders);
  }
}
