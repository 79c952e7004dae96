import { localMap } from "edgewise";
import { expect, onTestFinished, test, vi } from "vitest";
import { memoryStorage } from "../../../test/support/memory-storage.ts";
import { getDailyActivity } from "./activity.ts";
import { weekly } from "./index.ts";

test("daily totals follow the local day, and include voice time that has run since before midnight and an upgrade", () => {
  vi.useFakeTimers({ toFake: ["Date"], now: new Date("2026-06-10T00:10+09:00") });
  onTestFinished(() => vi.useRealTimers());
  const counted = {
    "weekly.messages/2026-06-09": [
      { key: "1", total: 4 },
      { key: "2", total: 3 },
    ],
  };
  const ctx = {
    bot: { features: [weekly] },
    storage: memoryStorage(),
    settings: { timeZone: "Asia/Tokyo", get: () => ({ ignoredChannels: [] }) },
    counters: { top: (name) => counted[name] ?? [] },
  };
  localMap("weekly.stays").set(ctx, "1", Date.parse("2026-06-09T23:55+09:00"));
  expect(getDailyActivity(ctx, 3)).toEqual([
    { date: "2026-06-08", messages: 0, voiceSeconds: 0 },
    { date: "2026-06-09", messages: 7, voiceSeconds: 300 },
    { date: "2026-06-10", messages: 0, voiceSeconds: 600 },
  ]);
  expect(getDailyActivity(ctx, 1000)).toHaveLength(90);
});
