import { afterEach, expect, test, vi } from "vitest";
import { withProgress } from "../../src/host/progress.ts";
import * as terminal from "../../src/host/terminal.ts";

vi.mock("../../src/host/terminal.ts");
afterEach(() => vi.useRealTimers());

const CLEAR = "\r\x1b[K";

/** What is written by work that reports after each pause, and then fails. */
function shown(isTerminal, term, pauses) {
  vi.useFakeTimers().stubEnv("TERM", term);
  vi.mocked(terminal.isTerminal).mockReturnValue(isTerminal);
  vi.mocked(terminal.writeError).mockClear();
  const work = (progress) => {
    pauses.forEach((pause, index) => {
      vi.advanceTimersByTime(pause);
      progress("steps", index, pauses.length);
    });
    throw new Error("failed");
  };
  expect(() => withProgress(work)).toThrow("failed");
  return vi.mocked(terminal.writeError).mock.calls.flat();
}

test("long work shows on a terminal, and leaves no trace", () => {
  expect(shown(true, "xterm", [500, 600, 10, 200])).toEqual([`${CLEAR}1 of 4 steps`, `${CLEAR}3 of 4 steps`, CLEAR]);
});

test("nothing shows for short work, in a pipe, or on a dumb terminal", () => {
  expect(shown(true, "xterm", [400, 400])).toEqual([]);
  expect(shown(false, "xterm", [5000])).toEqual([]);
  expect(shown(true, "dumb", [5000])).toEqual([]);
});
