// How each value travels from the step that makes it to the steps that use it.
import type { BackEndContext } from "../ir/context.ts";
import { isCoalescedCopy, Step, type StepBlock, type StepGraph, type Value } from "../ir/steps.ts";
import type { Illegality } from "./legality.ts";

/**
 * - direct: straight to every user, with a `send_again` for each after the first.
 * - forwarded: to its one user through a `fwd`, so that it does not hold up the queue of the unit that made it.
 * - slotAndDirect: written to its slot and passed on to the first user. The others read the slot.
 * - slot: written to its slot, and read by every user. This is always legal.
 */
export type Route = "direct" | "forwarded" | "slotAndDirect" | "slot";

/** Each duplicate waits in its unit's result queue and holds up all results behind it. */
const MAX_DIRECT_USERS = 3;

interface Made {
  readonly value: Value;
  readonly producer: Step;
  /** Its uses before the next call or the end of its block. */
  nearUses: number;
}

/** Starts with the best routes that might work. They are only ever demoted, so scheduling ends. */
export class Routes {
  private readonly routes = new Map<Value, Route>();
  /** Each value's first user, if that is in its block and no call comes between. */
  private readonly firstUsers = new Map<Value, Step>();
  /** While routes are proposed: the values that were made since the last call. */
  private readonly recent = new Map<Value, Made>();
  /** Steps whose operands take so many instructions to fetch that they go through scratch slots. */
  readonly staged = new Set<Step>();

  constructor(
    graph: StepGraph,
    private readonly context: BackEndContext,
  ) {
    for (const block of graph.blocks) this.proposeRoutes(block);
  }

  of(value: Value): Route {
    return this.routes.get(value) ?? "slot";
  }

  /** True if the value comes to this step, or to its first use in it, from an earlier instruction. */
  arrivesDirectly(value: Value, step: Step): boolean {
    const route = this.of(value);
    return (
      route === "direct" || route === "forwarded" || (route === "slotAndDirect" && this.firstUsers.get(value) === step)
    );
  }

  /** The values whose present routes need a slot. */
  slotValues(): Value[] {
    const values: Value[] = [];
    this.routes.forEach((route, value) => {
      if (route !== "direct" && route !== "forwarded") values.push(value);
    });
    return values;
  }

  /** Gives a value the next safer route, or stages a step's operands. False if there is nothing safer. */
  demote(culprit: Value | Step, cause: Illegality["cause"]): boolean {
    if (culprit instanceof Step) return this.staged.size < this.staged.add(culprit).size;
    const route = this.of(culprit);
    const canForward = cause === "deadlock" && this.context.level >= 2;
    if (route === "direct" && culprit.useCount > 1) this.routes.set(culprit, "slotAndDirect");
    else this.routes.set(culprit, route === "direct" && canForward ? "forwarded" : "slot");
    return route !== "slot";
  }

  /** No value may be in flight across a call. Those that leave their block are left to `sendAcrossBlocks`. */
  private proposeRoutes({ steps }: StepBlock): void {
    const { recent } = this;
    for (const step of steps) {
      const { operands, result } = step;
      if (isCoalescedCopy(step)) {
        if (result) this.routes.set(result, "slot");
        continue;
      }
      for (let port = 0; port < operands.length; port++) {
        const operand = operands[port];
        const made = operand && !operand.literal ? recent.get(operand) : undefined;
        if (made && made.nearUses++ === 0) this.firstUsers.set(made.value, step);
      }
      if (result) recent.set(result, { value: result, producer: step, nearUses: 0 });
      if (step.action.kind === "call") this.chooseRoutes();
    }
    this.chooseRoutes();
  }

  private chooseRoutes(): void {
    if (this.recent.size === 0) return;
    for (const made of this.recent.values()) this.routes.set(made.value, this.bestRoute(made));
    this.recent.clear();
  }

  private bestRoute({ value, producer: { action }, nearUses }: Made): Route {
    if (value.isPhiTemporary || action.kind === "assign") return "slot";
    const canDuplicate = this.context.level >= 2 && action.kind === "operation";
    if (nearUses === value.useCount && nearUses <= (canDuplicate ? MAX_DIRECT_USERS : 1)) return "direct";
    return nearUses > 0 ? "slotAndDirect" : "slot";
  }
}
