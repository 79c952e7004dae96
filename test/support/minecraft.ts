import type { TestAPI } from "vitest";
import type { Channel, Guild, Role } from "../../tools/sandbox/discord/index.ts";
import type { Plugin } from "../../tools/sandbox/minecraft/plugin.ts";
import { test as base, configure, type Fixtures } from "../harness.ts";

export interface Home {
  guild: Guild;
  plugin: Plugin;
  staffChannel: Channel;
  restricted: Role;
  /** A new role that the bot can hand out, with a name that no earlier test has used. */
  role(name: string): Role;
}

/** A chargeback as the plugin posts it. */
export function noticeFor(discord_id?: string | null): { uuid: string; [field: string]: unknown } {
  return {
    uuid: crypto.randomUUID(),
    username: "Steve",
    discord_id,
    tier: "premium",
    timestamp: "2026-12-01T10:00:00Z",
  };
}

/**
 * There is one home server, and changing it takes a restart. So tests share it, each with a channel, roles and
 * members of its own, and its Minecraft settings are reset afterwards.
 */
export const test: TestAPI<Fixtures & { home: Home }> = base.extend<{ home: Home }>({
  home: async ({ sandbox }, use) => {
    const { guild, discord } = sandbox;
    const { plugin } = sandbox.upstreams.minecraft;
    const before = { roles: new Set(guild.roles), members: new Set(guild.members) };
    const role = (name: string): Role => guild.addRole(`${name} ${crypto.randomUUID().slice(0, 4)}`);
    const home = { guild, plugin, role, staffChannel: guild.addChannel("staff"), restricted: role("Restricted") };
    // A new server would start with fresh rate limits too.
    discord.rateLimits.reset();
    await configure(guild, "minecraft", {
      "Staff channel": home.staffChannel,
      "Staff roles": [guild.modRole],
      "Restricted role": home.restricted,
    });
    await use(home);

    guild.faults.liftAll();
    sandbox.bridge.heal();
    const page = await (await guild.admin.run("config")).select("minecraft");
    await (await page.click("Reset")).click("Reset");
    await sandbox.sql("delete from minecraft_chargebacks");
    plugin.donators = [];
    plugin.bans.length = 0;
    for (const member of guild.members) if (!before.members.has(member)) member.leave();
    for (const added of new Set(guild.roles).difference(before.roles)) added.delete();
    home.staffChannel.delete();
  },
});
