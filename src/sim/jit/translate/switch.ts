// Translates a switch, which finds the target of a computed jump among those that it has had.
import { Load } from "../../../wasm/opcodes.ts";
import { toBigInt } from "../../state/bits.ts";
import { type Action, type Destination, type Leave, NONE, type Translation } from "../ir/actions.ts";
import { against, plus, resize } from "../ir/simplify.ts";
import { type Cell, constant, hostLoad, initialOf } from "../ir/term.ts";
import type { Trace } from "../plan/traces.ts";
import type { Links } from "../runtime/links.ts";

/** Targets that lie further than this from the first are looked up like any other address. */
const MAX_TABLE_ENTRIES = 1 << 15;

export function translateSwitch(trace: Trace, target: Cell, links: Links): Translation {
  const slots = trace.successors.map(({ courses }) => courses[0].site.slot);
  const addresses = slots.map(({ address }) => toBigInt(address));
  const [first] = addresses.toSorted((a, b) => Number(a - b));
  const differences = addresses.reduce((bits, address) => bits | (address - first), 0n);
  const shift = Math.min(constant(64, differences).zeroBits, target.width - 1);
  const places = addresses.map((address) => Number((address - first) >> BigInt(shift)));
  const length = 1 + Math.max(...places.filter((place) => place < MAX_TABLE_ENTRIES));

  // Case 0 is for all other addresses. The last entry, which is 0, stands for those beyond the table.
  const { address: table, entries } = links.newTable(length + 1);
  for (const [index, place] of places.entries()) if (place < length) entries[place] = index + 1;

  const initial = initialOf(target);
  // The rotation puts the low bits at the top, so an address that has any of them lies beyond the table too.
  const place = resize(against("rotr", plus(initial, -first), shift), Math.max(target.width, 32));
  const index = hostLoad(Load.u16, 32, against("shl", resize(against("umin", place, length), 32), 1), table);

  const destinations: Destination[] = [
    { kind: "computed", mode: slots[0].mode, due: 0 },
    ...trace.successors.map((each) => ({ kind: "trace" as const, trace: each })),
  ];
  const cases = destinations.map(
    (destination): Leave => ({
      kind: "leave",
      destination,
      returnsTo: undefined,
      ran: 0,
      writes: NONE,
      transfers: NONE,
      lastTransfers: undefined,
      checks: NONE,
    }),
  );
  const actions: Action[] = [{ kind: "switch", index, cases }];
  return {
    trace,
    steps: [
      { actions, reads: [target], writes: NONE, leaves: cases, stores: false, mayFault: false, callsHost: false },
    ],
    leaves: cases,
    checks: NONE,
    initials: new Map([[target, initial]]),
    omitsPaths: false,
  };
}
