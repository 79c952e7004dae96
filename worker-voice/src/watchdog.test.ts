import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Watchdog } from "./watchdog.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test("a quiet connection is probed, and counts as stalled only until it answers", () => {
  const [probe, onChange] = [vi.fn(), vi.fn()];
  const watchdog = new Watchdog({ probe, onChange });
  vi.advanceTimersByTime(11_000);
  watchdog.feed();
  vi.advanceTimersByTime(11_999);
  expect([probe.mock.calls.length, watchdog.isStalled]).toEqual([2, false]);
  vi.advanceTimersByTime(1);
  expect(watchdog.isStalled).toBe(true);
  watchdog.feed();
  expect([onChange.mock.calls.length, watchdog.isStalled]).toEqual([2, false]);
});
