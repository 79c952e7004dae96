import { PermissionFlagsBits } from "discord-api-types/v10";
import { afterEach, expect, test, vi } from "vitest";
import { bareContext } from "../../../../test/support/bare-context.ts";
import { minute } from "../../../framework/index.ts";
import { advanceRound } from "./round.ts";

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test("after an hour, an unchanged list mends a role that was taken by hand", async () => {
  const donor = { user: { id: "100000000000000001" }, roles: ["2"] };
  const bot = { user: { id: "9" }, roles: ["3"] };
  const roles = [
    { id: "2", position: 2, permissions: "0" },
    { id: "3", position: 3, permissions: String(PermissionFlagsBits.ManageRoles) },
  ];
  const guilds = {
    get: async () => ({ id: "1", roles }),
    getMember: async (_guild, id) => (id === bot.user.id ? bot : donor),
    getMembers: vi.fn(async () => [donor]),
    addRoleToMember: async (_guild, _user, roleId) => donor.roles.push(roleId),
  };
  const ctx = bareContext({
    config: { DISCORD_APPLICATION_ID: bot.user.id },
    discord: { guilds },
    settings: { get: () => ({ tiers: [{ tier: "vip", roleId: "2" }] }) },
  });
  vi.stubGlobal("fetch", async () => Response.json({ donators: [{ discord_id: donor.user.id, tier: "vip" }] }));
  async function syncAfter(minutes) {
    vi.setSystemTime(Date.now() + minutes * minute);
    while (await advanceRound(ctx, async () => true));
    return [guilds.getMembers.mock.calls.length, donor.roles];
  }

  expect(await syncAfter(0)).toEqual([1, ["2"]]);
  donor.roles = [];
  expect(await syncAfter(59)).toEqual([1, []]);
  expect(await syncAfter(2)).toEqual([2, ["2"]]);
});
