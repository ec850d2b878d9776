// What the flow analysis knows of one method, and which of its code can run.
import type { Bytecode, Code } from "../../classfile/bytecode.ts";
import type { MethodDef } from "../../classfile/model.ts";
import type { Site } from "../site.ts";
import { type Failure, throwAtUnresolved } from "../unresolved-references.ts";
import { Callee } from "./callee.ts";
import { DirectCall, VirtualCall } from "./calls.ts";
import type { FlowContext, Linked } from "./context.ts";
import { findBlockStarts, Interpreter, type Link, MalformedCode, type Surroundings } from "./interpreter.ts";
import { withoutDeadCode } from "./prune.ts";
import type { Value } from "./values.ts";
import type { Reader } from "./variable.ts";

/** Most instructions are of these kinds, which refer to nothing and call no routine on any target. */
const needsNoLink = ({ op }: Bytecode): boolean =>
  op === "load" || op === "store" || op === "if" || op === "goto" || op === "stack" || op === "return";

export class MethodFlow extends Callee implements Reader, Surroundings {
  links: (Link | undefined)[] = [];
  /** True if more of its code has been reached since this was last cleared. */
  hasGrown = false;
  private code: Code | undefined;
  private blockStarts: Uint8Array | undefined;
  /** If so, all its code is kept, and nothing is known of the values that it passes on. */
  private isOpaque: boolean;
  private isLoaded = false;
  private isAwake = false;
  private readonly failures = new Map<number, Failure>();
  /** By handler: undefined until it is first reached. */
  private catches: ("linked" | "unresolved" | undefined)[] = [];

  constructor(
    readonly method: MethodDef,
    private readonly flow: FlowContext,
  ) {
    super(method, flow.values);
    this.isOpaque = flow.linker.isOpaque(method);
    for (const parameter of this.parameters) parameter.addReader(this);
  }

  wake(): void {
    if (this.isAwake || (this.isOpaque && this.isLoaded)) return;
    this.isAwake = true;
    this.flow.schedule(this, !this.isLoaded);
  }

  /** For a generated method whose code depends on the rest of the program. */
  reload(): void {
    this.isLoaded = false;
    this.wake();
  }

  run(): void {
    this.isAwake = false;
    if (!this.isLoaded) this.load();
    const { code } = this;
    if (code && !this.isOpaque) {
      this.blockStarts ??= findBlockStarts(code);
      try {
        new Interpreter(code, this.blockStarts, this, this.flow.values).run();
        return;
      } catch (error) {
        if (!(error instanceof MalformedCode)) throw error;
      }
    }
    this.isOpaque = true;
    this.result.storeUnknown();
    if (code) this.linkAll(code);
  }

  /** The code that goes into the image. Undefined for a method that has no bytecode. */
  liveCode(): Code | undefined {
    const { code, failures, catches, links } = this;
    if (!code) return undefined;
    const handlers = code.handlers.filter((_, number) => catches[number] === "linked");
    const linked = failures.size > 0 ? throwAtUnresolved({ ...code, handlers }, failures) : { ...code, handlers };
    if (!links.includes(undefined)) return linked;
    const isLive = new Uint8Array(linked.instructions.length).fill(1);
    for (let index = 0; index < links.length; index++) if (!links[index]) isLive[index] = 0;
    return withoutDeadCode(linked, isLive);
  }

  link(index: number): Link {
    const { flow } = this;
    if (this.code && needsNoLink(this.code.instructions[index])) {
      this.hasGrown = true;
      this.links[index] = "linked";
      return "linked";
    }
    const site = this.siteOf(index);
    const linked = this.linkInstruction(index, site);
    let link: Link = linked?.kind === "failure" ? "unresolved" : "linked";
    if (linked?.kind === "field") {
      link = flow.fieldOf(linked.field);
      if (linked.isRead) link.addReader(this);
    } else if (linked?.kind === "call") {
      const { method, receiver } = linked;
      link = receiver
        ? new VirtualCall(method, receiver, this, site, flow)
        : new DirectCall(method, flow.calleeOf(method), this, flow);
    }
    this.links[index] = link;
    return link;
  }

  mayBeObject({ types }: Value): boolean {
    for (let index = 0; index < types.length; index++) if (this.flow.hasInstances(types[index], this)) return true;
    return false;
  }

  mayCatch(number: number): boolean {
    if (!this.catches[number]) {
      const className = this.code?.handlers[number].className;
      if (className === undefined || this.flow.hasInstances({ className, isExact: false }, this))
        this.linkHandler(number);
    }
    return this.catches[number] === "linked";
  }

  private load(): void {
    this.isLoaded = true;
    this.hasGrown = true;
    this.code = this.flow.linker.load(this.method);
    this.links = new Array(this.code?.instructions.length ?? 0).fill(undefined);
    this.catches = [];
    this.failures.clear();
  }

  private linkAll({ instructions, handlers }: Code): void {
    const { flow } = this;
    for (let index = 0; index < instructions.length; index++) {
      const site = this.siteOf(index);
      const linked = this.linkInstruction(index, site);
      this.links[index] = "linked";
      if (linked?.kind === "field" && !linked.isRead) flow.fieldOf(linked.field).storeUnknown();
      if (linked?.kind === "call") flow.callWithUnknown(linked.method, linked.receiver, site);
    }
    for (let number = 0; number < handlers.length; number++) this.linkHandler(number);
  }

  private linkInstruction(index: number, site: Site): Linked | undefined {
    const linked = this.code && this.flow.linker.link(this.code.instructions[index], site);
    if (linked?.kind === "failure") this.failures.set(index, linked.failure);
    this.hasGrown = true;
    return linked;
  }

  private linkHandler(number: number): void {
    const handler = this.code?.handlers[number];
    const isLinked = !handler?.className || this.flow.linker.linkCaught(handler.className, this.siteOf(handler.target));
    this.catches[number] = isLinked ? "linked" : "unresolved";
  }

  private siteOf(index: number): Site {
    return { method: this.method, line: this.code?.lines[index] };
  }
}
