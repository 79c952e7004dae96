import { cachedNameRecord, cacheName, loadNames, mentionWithCachedName } from "edgewise/members";
import { expect, vi } from "vitest";
import { connectDiscord } from "../../src/platform/discord/client.ts";
import { discord, test } from "../../tools/sandbox/discord/test-kit.ts";
import { bareContext } from "../support/bare-context.ts";

function connect(guild) {
  const config = { DISCORD_API_BASE: discord.apiBase, DISCORD_TOKEN: discord.token };
  const ctx = bareContext({ guildId: guild.id, discord: connectDiscord(config) });
  const calls = [];
  const { guilds, users } = ctx.discord;
  const counted = (api, name) => ({ [name]: (...args) => calls.push(name) && api[name](...args) });
  return { ctx: { ...ctx, discord: { guilds: counted(guilds, "getMember"), users: counted(users, "get") } }, calls };
}

test("members, people who left and unknown users are each looked up once", async ({ guild }) => {
  const { ctx, calls } = connect(guild);
  guild.mod.leave();
  const ids = [guild.member.id, guild.mod.id, "1", guild.member.id];
  for (const _ of [1, 2]) await loadNames(ctx, ids);
  expect(ids.slice(0, 3).map((id) => mentionWithCachedName(ctx, id))).toEqual([
    `${guild.member.mention} (${guild.member.user.name})`,
    `${guild.mod.mention} (${guild.mod.user.name})`,
    "<@1>",
  ]);
  expect(calls).toHaveLength(5);
});

test("a long list costs at most 20 calls, and a failure ends the lookups", async ({ guild }) => {
  const ids = Array.from({ length: 60 }, (_, index) => String(index + 1));
  const long = connect(guild);
  await loadNames(long.ctx, ids);
  expect(long.calls.length).toBeLessThanOrEqual(20);

  const failing = connect(guild);
  guild.faults.inject("GET /guilds/*/members/*", { status: 403, code: 50001 });
  await loadNames(failing.ctx, ids);
  expect(failing.calls).toHaveLength(1);
  expect(mentionWithCachedName(failing.ctx, "1")).toBe("<@1>");
});

test("a name is written only when it changes, and can be erased", () => {
  const ctx = bareContext({});
  const writes = vi.spyOn(ctx.storage, "set");
  for (const username of ["ann", "ann", "anne"]) cacheName(ctx, { id: "1", username });
  expect(writes).toHaveBeenCalledTimes(2);
  expect(cachedNameRecord.read(ctx, "1")).toBe("anne");
  cachedNameRecord.erase(ctx, "1");
  expect(mentionWithCachedName(ctx, "1")).toBe("<@1>");
});
