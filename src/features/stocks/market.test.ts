import { afterEach, expect, test, vi } from "vitest";
import { memoryStorage } from "../../../test/support/memory-storage.ts";
import { createBot } from "../../framework/index.ts";
import { runSharedProcedure } from "../../framework/requests/shared-procedure.ts";
import { translator } from "../../framework/text/translate.ts";
import { createLock } from "../../platform/lock.ts";
import { stocks } from "./index.ts";
import { fetchFreshQuote, fetchPrices } from "./market.ts";

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

/** Two servers before one shared object, and a Finnhub whose price is the number of calls so far. */
function market() {
  vi.setSystemTime("2026-01-05T15:00Z");
  const finnhub = vi.fn(async () => Response.json({ c: finnhub.mock.calls.length, pc: 1 }));
  vi.stubGlobal("fetch", finnhub);
  const log = { with: () => log, warn: () => {} };
  const shared = {
    bot: createBot([stocks]),
    config: {},
    t: translator("en-US"),
    log,
    storage: memoryStorage(),
    lock: createLock(),
  };
  const callShared = vi.fn((_object, name, input) => runSharedProcedure(shared, name, input));
  const [one, other] = [memoryStorage(), memoryStorage()].map((storage) => ({ storage, callShared }));
  return { one, other, finnhub, callShared };
}
const wait = (seconds) => vi.setSystemTime(Date.now() + seconds * 1000);

test("a quote lasts 60 s from Finnhub's answer, and a server that has it asks nobody", async () => {
  const { one, other, callShared } = market();
  await fetchFreshQuote(one, "A");
  wait(59);
  expect([await fetchFreshQuote(one, "A"), await fetchFreshQuote(other, "A")]).toMatchObject([
    { price: "1" },
    { price: "1" },
  ]);
  expect(callShared).toHaveBeenCalledTimes(2);
  wait(1);
  expect((await fetchFreshQuote(other, "A")).price).toBe("2");
});

test("in an outage an old quote values a holding, marked stale, but is not traded at", async () => {
  const { one, finnhub } = market();
  await fetchFreshQuote(one, "A");
  wait(3600);
  finnhub.mockResolvedValue(new Response(null, { status: 502 }));
  const { price, isStale } = (await fetchPrices(one, [{ symbol: "A" }])).get("A");
  expect([price.toFixed(), isStale]).toEqual(["1", true]);
  await expect(fetchFreshQuote(one, "A")).rejects.toMatchObject({
    values: { problem: expect.stringContaining("is having issues") },
  });
});

test("the sixty-first call waits until the first is a minute old", async () => {
  const { one, finnhub } = market();
  for (let call = 0; call < 60; call++) {
    await fetchFreshQuote(one, `S${call}`);
    wait(0.5);
  }
  await expect(fetchFreshQuote(one, "A")).rejects.toMatchObject({
    values: { problem: expect.stringContaining("31 seconds") },
  });
  expect(finnhub).toHaveBeenCalledTimes(60);
  wait(31);
  expect((await fetchFreshQuote(one, "A")).price).toBe("61");
});

test("a slow call counts from its answer, since Finnhub may have got it only then", async () => {
  const { one, finnhub } = market();
  const { promise: answered, resolve } = Promise.withResolvers();
  finnhub.mockImplementation(() => answered.then(() => Response.json({ c: 1, pc: 1 })));
  const slow = Array.from({ length: 30 }, (_, call) => fetchFreshQuote(one, `S${call}`));
  await vi.waitFor(() => expect(finnhub).toHaveBeenCalledTimes(30));
  wait(2);
  resolve();
  await Promise.all(slow);
  await expect(fetchFreshQuote(one, "A")).rejects.toMatchObject({
    values: { problem: expect.stringContaining("reached the limit") },
  });
});
