import { describe, expect, onTestFinished, test, vi } from "vitest";
import { memoryStorage } from "../../../test/support/memory-storage.ts";
import { DiscordBlocks } from "./blocks.ts";
import { connectDiscord } from "./client.ts";

test("a long-lived client does not keep a queue for every interaction that it has answered", async () => {
  vi.stubGlobal("fetch", async () => Response.json({}));
  onTestFinished(() => vi.unstubAllGlobals());
  const discord = connectDiscord({ DISCORD_API_BASE: "https://discord.invalid/api", DISCORD_TOKEN: "token" });
  discord.rest.options.globalRequestsPerSecond = Number.POSITIVE_INFINITY;
  for (let token = 0; token < 1200; token++) await discord.interactions.editReply("1".repeat(18), `t${token}`, {});
  expect(discord.rest.handlers.size).toBeLessThan(600);
});

const id = "1".repeat(18);
const config = { DISCORD_API_BASE: "https://discord.invalid/api", DISCORD_TOKEN: "token", DISCORD_APPLICATION_ID: id };
const ok = () => Response.json({});
const banned = (headers) => () => new Response("error code: 1015", { status: 429, headers });
const unauthorized = (code) => () => Response.json({ code, message: "Unauthorized" }, { status: 401 });

function stubDiscord(answer) {
  const fetch = vi.fn(async () => answer());
  vi.stubGlobal("fetch", fetch);
  onTestFinished(() => {
    vi.unstubAllGlobals();
    vi.useRealTimers();
  });
  return fetch;
}

function connect(storage = memoryStorage(), variables = {}) {
  const changed = { ...config, ...variables };
  return connectDiscord(changed, new DiscordBlocks(changed, storage));
}

const failureOf = (call) =>
  call.then(
    () => undefined,
    (error) => error,
  );

async function callOften(discord) {
  const errors = [];
  for (let call = 0; call < 20; call++) errors.push(await failureOf(discord.guilds.get(id)));
  return errors;
}

describe("an IP ban", () => {
  test.for([{}, { "Retry-After": "3600" }])("with headers %j costs one request for many calls", async (headers) => {
    const fetch = stubDiscord(banned(headers));
    for (const error of await callOften(connect())) {
      expect(error).toMatchObject({ uncertain: false, isPassing: true, block: { reason: "ip-ban" } });
    }
    expect(fetch).toHaveBeenCalledTimes(1);
  });

  test("stops calls that were already queued", async () => {
    const fetch = stubDiscord(banned());
    const discord = connect();
    await Promise.allSettled(Array.from({ length: 20 }, () => discord.guilds.get(id)));
    expect(fetch).toHaveBeenCalledTimes(1);
  });

  test("outlasts a restart, and ends with its time or with a move to a proxy", async () => {
    const fetch = stubDiscord(ok).mockImplementationOnce(async () => banned({ "Retry-After": "3600" })());
    const storage = memoryStorage();
    await callOften(connect(storage));
    vi.setSystemTime(Date.now() + 3_500_000);
    await callOften(connect(storage));
    expect(fetch).toHaveBeenCalledTimes(1);
    expect(await connect(storage, { DISCORD_API_BASE: "https://proxy.invalid" }).guilds.get(id)).toEqual({});
    vi.setSystemTime(Date.now() + 101_000);
    expect(await connect(storage).guilds.get(id)).toEqual({});
  });

  test("that only comes now and then, as on a shared address, is not waited out longer each time", async () => {
    const fetch = stubDiscord(ok);
    const discord = connect();
    for (let round = 0; round < 3; round++) {
      vi.setSystemTime(Date.now() + 10_000);
      fetch.mockImplementationOnce(banned());
      expect((await failureOf(discord.guilds.get(id))).block.until - Date.now()).toBe(5000);
      vi.setSystemTime(Date.now() + 60_000);
      await discord.guilds.get(id);
    }
  });

  test("is not assumed from one stray 429 that would leave an action half done or unanswered", async () => {
    const fetch = stubDiscord(ok);
    const discord = connect();
    await discord.guilds.get(id);
    const calls = [() => discord.guilds.banUser(id, id), () => connect().interactions.editReply(id, "token", {})];
    for (const call of calls) {
      fetch.mockImplementationOnce(banned());
      expect(await failureOf(call())).toBeUndefined();
    }
    fetch.mockClear().mockImplementation(banned());
    expect((await callOften(discord))[0]).toMatchObject({ uncertain: false, block: { reason: "ip-ban" } });
    expect(fetch).toHaveBeenCalledTimes(2);
  });

  test("of one route makes its caller wait longer each time, but not the other calls", async () => {
    const fetch = stubDiscord(ok);
    const discord = connect();
    const waits = [];
    vi.setSystemTime(Date.now());
    for (let attempt = 0; attempt < 4; attempt++) {
      fetch.mockImplementationOnce(banned({ "Retry-After": "2" }));
      const { block } = await failureOf(discord.guilds.unbanUser(id, id));
      waits.push((block.until - Date.now()) / 1000);
      vi.setSystemTime(Date.now() + 5000);
      expect(await discord.guilds.get(id)).toEqual({});
      vi.setSystemTime(block.until);
    }
    expect(waits).toEqual([5, 10, 20, 40]);
  });

  test("of unknown length is tested less and less often, but at least every five minutes", async () => {
    stubDiscord(banned());
    const discord = connect();
    const waits = [];
    vi.setSystemTime(Date.now());
    for (let attempt = 0; attempt < 8; attempt++) {
      const { block } = await failureOf(discord.guilds.get(id));
      waits.push((block.until - Date.now()) / 1000);
      vi.setSystemTime(block.until);
    }
    expect(waits).toEqual([5, 10, 20, 40, 80, 160, 300, 300]);
  });
});

describe("a rejected token", () => {
  test("stops calls once a second one confirms it, until the token is replaced", async () => {
    const fetch = stubDiscord(unauthorized(0));
    const storage = memoryStorage();
    const errors = await callOften(connect(storage));
    expect(errors.at(-1)).toMatchObject({ uncertain: false, isPassing: true, block: { reason: "invalid-token" } });
    expect(fetch).toHaveBeenCalledTimes(2);
    fetch.mockImplementation(ok);
    expect(await connect(storage, { DISCORD_TOKEN: "new" }).guilds.get(id)).toEqual({});
  });

  test("does not stop answers to interactions", async () => {
    const fetch = stubDiscord(unauthorized(0));
    const discord = connect();
    await callOften(discord);
    fetch.mockImplementation(ok);
    expect(await discord.interactions.editReply(id, "interaction", {})).toEqual({});
  });

  test("is not assumed when an interaction's token has expired", async () => {
    const fetch = stubDiscord(unauthorized(50027));
    const discord = connect();
    for (const token of ["a", "b", "c"]) {
      expect(await failureOf(discord.interactions.editReply(id, token, {}))).toMatchObject({ isPassing: false });
    }
    fetch.mockImplementation(ok);
    expect(await discord.guilds.get(id)).toEqual({});
  });
});

test.for([
  [10_000, undefined],
  [60_000, 404],
])("a deferred answer whose webhook is unknown for %i ms is retried only a few times", async ([unknownFor, status]) => {
  vi.useFakeTimers();
  const knownAt = Date.now() + unknownFor;
  const fetch = stubDiscord(() => (Date.now() < knownAt ? Response.json({ code: 10015 }, { status: 404 }) : ok()));
  const outcomes = [];
  void failureOf(connect().interactions.editReply(id, "interaction", {})).then((error) => outcomes.push(error?.status));
  while (outcomes.length === 0) await vi.advanceTimersByTimeAsync(50);
  expect(outcomes).toEqual([status]);
  expect(fetch.mock.calls.length).toBeLessThanOrEqual(5);
});
