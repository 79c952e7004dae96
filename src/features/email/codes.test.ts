import { expect, onTestFinished, test, vi } from "vitest";
import { memoryStorage } from "../../../test/support/memory-storage.ts";
import { checkCode, hashAddress, saveChallenge } from "./codes.ts";

test("a code ends after 15 minutes, and a wrong try does not prolong it", async () => {
  vi.useFakeTimers({ toFake: ["Date"], now: 0 });
  onTestFinished(() => vi.useRealTimers());
  const ctx = { config: {}, storage: memoryStorage() };
  await saveChallenge(ctx, "1", "address", "12345678");
  expect(JSON.stringify(ctx.storage.list("email.challenges"))).not.toContain("12345678");

  vi.setSystemTime(14 * 60_000);
  await expect(checkCode(ctx, "1", "87654321")).rejects.toThrow("incorrect");
  expect(await checkCode(ctx, "1", "1234-5678")).toBe("address");
  vi.setSystemTime(15 * 60_000);
  await expect(checkCode(ctx, "1", "12345678")).rejects.toThrow("don't have an active code");
});

test("an address hashes differently in each server and under each secret", async () => {
  const contexts = [
    { guildId: "1", config: {} },
    { guildId: "2", config: {} },
    { guildId: "1", config: { EMAIL_HASH_SECRET: "secret" } },
  ];
  expect(new Set(await Promise.all(contexts.map((ctx) => hashAddress(ctx, "ada@example.edu")))).size).toBe(3);
});
