import type { Guild, Role } from "../discord/index.ts";
import type { Panel } from "../playground/snapshot.ts";
import type { Plugin } from "./plugin.ts";

/** The playground's buttons. They first fill in the home server's Minecraft settings, if nobody has. */
export function demoPanel(guild: Guild, plugin: Plugin, send: (notice: object) => Promise<Response>): Panel {
  // Fixed IDs, so that saved settings still name these roles after a restart.
  const addRole = (name: string, offset: bigint): Role =>
    guild.addRole(name, { id: String(BigInt(guild.id) + offset) });
  const supporter = addRole("Supporter", 801n);
  const restricted = addRole("Restricted", 802n);
  const steve = plugin.addPlayer("Steve", "STEVE1");

  async function setUp(): Promise<void> {
    const page = await (await guild.admin.run("config")).select("minecraft");
    if (page.text.includes("<#")) return;
    const staff = { "Staff channel": guild.modLog, "Restricted role": restricted };
    const saved = await (await page.click("Edit Minecraft")).submit(staff);
    await (await saved.click("Edit Donators")).submit({ Tiers: `supporter = ${supporter.name}`, "Check every": "1m" });
  }

  return {
    description:
      "Chargeback alerts are posted in #mod-log. The first time you click a button, it also sets up Minecraft in " +
      "/config.",
    actions: {
      async "Make member a donator"(): Promise<void> {
        plugin.donators = [{ discord_id: guild.member.id, tier: "supporter" }];
        await setUp();
      },
      async "Send a chargeback"(): Promise<void> {
        await setUp();
        const { uuid, username, discordId } = steve;
        const timestamp = new Date(guild.world.now()).toISOString();
        const response = await send({
          uuid,
          username,
          discord_id: discordId ?? guild.member.id,
          tier: "supporter",
          timestamp,
        });
        if (!response.ok) throw new Error(`The Worker responded with ${response.status}: ${await response.text()}`);
      },
    },
    items: () => [
      ...[...plugin.codes].map(([code, { username }]) => ({ title: `${username}'s code`, text: code })),
      { title: "Donators", text: String(plugin.donators.length) },
      ...plugin.bans.map(({ reason }) => ({ title: "Banned", text: reason })),
    ],
  };
}
