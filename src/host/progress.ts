// A line on the terminal that shows how long work is going. Where standard error is no terminal, there is none.
import { isTerminal, writeError } from "./terminal.ts";

const QUIET_MILLISECONDS = 1000;
const REFRESH_MILLISECONDS = 100;
const CLEAR_LINE = "\r\x1b[K";

/** The line is gone again when the work ends, whether well or not. */
export function withProgress<Result>(
  work: (progress: (activity: string, done: number, total?: number) => void) => Result,
): Result {
  if (!isTerminal("error") || process.env.TERM === "dumb") return work(() => {});
  let nextUpdate = Date.now() + QUIET_MILLISECONDS;
  let isShown = false;
  try {
    return work((activity, done, total) => {
      if (Date.now() < nextUpdate) return;
      nextUpdate = Date.now() + REFRESH_MILLISECONDS;
      isShown = true;
      writeError(`${CLEAR_LINE}${done}${total === undefined ? "" : ` of ${total}`} ${activity}`);
    });
  } finally {
    if (isShown) writeError(CLEAR_LINE);
  }
}
