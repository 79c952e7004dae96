import * as fc from "fast-check";
import { expect, test } from "vitest";
import { hour, minute } from "../text/duration.ts";
import { pauseDmBudget, spendDmBudget } from "./dm-budget.ts";

function bucket(budget?) {
  return (priority, now) => {
    const result = spendDmBudget(budget, { priority, perHour: 120, now });
    if ("cause" in result) return result;
    budget = result;
    return "sent";
  };
}

const drain = (send, priority, now) =>
  Array.from({ length: 50 }, () => send(priority, now)).filter((result) => result === "sent").length;

test("each priority leaves a share for those above it", () => {
  const send = bucket();
  expect(["bulk", "automatic", "notice"].map((priority) => drain(send, priority, 0))).toEqual([10, 5, 5]);
});

test("a pause stops every DM, is never shortened, and ends with a single try", () => {
  const send = bucket(pauseDmBudget(pauseDmBudget(undefined, "quarantined", 0), "too-fast", minute));
  expect(send("notice", hour - 1)).toEqual({ cause: "quarantined", retryAt: hour });
  expect(drain(send, "notice", hour)).toBe(1);
});

const traffic = (...priorities) =>
  fc.array(fc.tuple(fc.constantFrom(...priorities), fc.nat(20_000)), { size: "large" });

test("no traffic exceeds the rate, and a DM that was held goes out at the promised time", async () => {
  const property = fc.property(traffic("bulk", "automatic", "notice"), (attempts) => {
    const send = bucket();
    let [now, sent] = [0, 0];
    for (const [priority, gap] of attempts) {
      now += gap;
      sent += Number(send(priority, now) === "sent");
    }
    expect(sent).toBeLessThanOrEqual(20 + (120 * now) / hour);
    drain(send, "bulk", now);
    expect(send("bulk", send("bulk", now).retryAt)).toBe("sent");
  });
  await fc.assert(property);
});

test("no amount of bulk DMs starves moderation notices", async () => {
  const property = fc.property(traffic("bulk"), (attempts) => {
    const send = bucket();
    let now = 0;
    for (const [, gap] of attempts) {
      now += gap;
      send("bulk", now);
    }
    expect(drain(send, "notice", now)).toBeGreaterThanOrEqual(10);
  });
  await fc.assert(property);
});
