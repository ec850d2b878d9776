// The operations that the host carries out for compiled code, which then goes on.
import { SchedulerOperation } from "../../../../java/machine/abi.ts";
import { Outcome } from "../../../../java/machine/jit/host-services.ts";
import type { FunctionWriter } from "../../../../wasm/function.ts";
import { I32, I64, Type } from "../../../../wasm/opcodes.ts";
import { SERVICES, type Service, State } from "../convention.ts";
import { lazy, type Node, type Output, plain, ZERO } from "../graph/nodes.ts";
import { HEAP } from "./heap.ts";
import type { Site, Translations } from "./site.ts";

/** Pushes an `Outcome`. Any result is then at `State.result`. */
export function callService(out: Output, service: Service, a: Node, b: Node, c = ZERO): FunctionWriter {
  out.code.i32(SERVICES.indexOf(service));
  out.bits(a);
  out.bits(b);
  if (c.width === 64) {
    out.bits(c).op(I32.wrap);
    out.bits(c).i64(32).op(I64.shrU).op(I32.wrap);
  } else {
    out.bits(c).i32(0);
  }
  return out.code.call(0);
}

function serve(site: Site, service: Service, a: Node, b: Node, c: Node): void {
  const { path } = site;
  const write = (out: Output) => {
    callService(out, service, a, b, c);
    const outcome = out.temporaries.hold(Type.i32);
    out.bailIf(() => out.code.get(outcome).i32(Outcome.refused).op(I32.eq));
    out.code.get(outcome);
  };
  const outcome = path.check([a, b, c], write, Type.i32);
  path.passCheckpoint();
  site.afterwards = () => path.bailIf([outcome], (out) => out.bits(outcome).i32(Outcome.doneButUrgent).op(I32.eq));
}

export const HOST: Translations = {
  phyread: (site, inputs) => {
    const { path } = site;
    const { uncharged } = path;
    const address = inputs[0].value;
    if ((address.constant ?? 0) >= 0) return HEAP.phyread(site, inputs);
    const fuel = lazy(Type.i32, [], (out) => out.code.get(out.fuel).i32(uncharged).op(I32.sub));
    serve(site, "phyread", address, fuel, ZERO);
    return plain(path.compute(Type.i32, [], (out) => out.state(State.result)));
  },
  phywrite: (site, inputs) => {
    serve(site, "phywrite", inputs[0].value, ZERO, inputs[2].value);
    // It may have made a reference, which changes that object's flags.
    site.path.facts = undefined;
    return true;
  },
  inv_scheduler: (site, [{ value: a }, b, c]) => {
    const { path } = site;
    serve(site, "inv_scheduler", a, b.value, c.value);
    return {
      value: path.compute(Type.i32, [], (out) => out.state(State.result)),
      flag: path.compute(Type.i32, [a], (out) => out.bits(a).i32(SchedulerOperation.currentObject).op(I32.eq)),
    };
  },
};
