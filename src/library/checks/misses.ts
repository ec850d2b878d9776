// Tells the user what reflection looked for in a run, and the image lacked.
import type { Miss } from "../../java/machine/simulator/misses.ts";
import type { Diagnostic } from "../../support/diagnostics.ts";

const SHOWN_MISSES = 10;

/** As it must be typed in a shell. */
const flagFor = ({ rule }: Miss): string =>
  `--keep ${/^[\p{L}\p{N}_.,:#/-]+$/u.test(rule) ? rule : `'${rule.replaceAll("'", String.raw`'\''`)}'`}`;

/** The first miss for each rule. */
export function distinctMisses(misses: readonly Miss[]): Miss[] {
  const byRule = new Map<string, Miss>();
  for (const miss of misses) if (!byRule.has(miss.rule)) byRule.set(miss.rule, miss);
  return [...byRule.values()];
}

/** After a run that went well, a miss that may have been a mere probe is not worth a word. */
export function missWarnings(misses: readonly Miss[], place: string, hasFailed: boolean): Diagnostic[] {
  const all = distinctMisses(misses.filter(({ isCertain }) => isCertain || hasFailed));
  const messages = all.slice(0, SHOWN_MISSES).map((miss) => {
    const condition = miss.isCertain ? "" : "if it exists, ";
    return `the program looked for ${miss.what}, which the image lacks; ${condition}link it with ${flagFor(miss)}`;
  });
  const rest = all.slice(SHOWN_MISSES);
  if (rest.length > 0) messages.push(`${rest.length} more lookups failed, which need ${rest.map(flagFor).join(" ")}`);
  return messages.map((message) => ({ severity: "warning", place, message }));
}
