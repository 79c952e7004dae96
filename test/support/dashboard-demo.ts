import { day } from "edgewise";
import type { Page } from "playwright-core";
import type { Guild } from "../../tools/sandbox/discord/index.ts";
import type { Sandbox } from "../../tools/sandbox/index.ts";
import { configure } from "./settings.ts";

export async function logInAs(page: Page, sandbox: Sandbox, { id }: { id: string }): Promise<void> {
  await page.goto(`${sandbox.url}/dashboard`);
  await page.getByRole("link", { name: "Log in with Discord" }).click();
  await page.locator(`button[value="${id}"]`).click();
  await page.getByRole("heading", { name: "Choose a server" }).waitFor();
}

/** Gives every page something to show: a made-up month of activity, then real commands. */
export async function populate(sandbox: Sandbox, guild: Guild): Promise<void> {
  await configure(guild, "weekly", { "Post in": guild.general });
  await configure(guild, "moderation", { "Log channel": guild.modLog, "Notify the member": false });
  await addPastMonth(sandbox, guild);
  await guild.mod.run("ban", {
    user: guild.addMember("spammer"),
    duration: "3d",
    reason: "Invite links in every channel",
  });
  await guild.admin.run("ban", { user: guild.addMember("scammer"), reason: "Phishing" });
  await guild.mod.run("timeout", { user: guild.member, duration: "10m", reason: "Cool off" });
  await guild.admin.run("feed watch", { source: "github", channel: guild.general, target: "example/app" });
}

async function addPastMonth(sandbox: Sandbox, { id, member, mod }: Guild): Promise<void> {
  const counts: { name: string; total: number }[] = [];
  const warnings: Date[] = [];
  for (let index = 0; index < 30; index++) {
    const moment = new Date(Date.now() - (29 - index) * day);
    const date = moment.toISOString().slice(0, 10);
    const bustle = ([0, 5, 6].includes(moment.getUTCDay()) ? 16 : 9) + ((index * 7) % 5) + index / 4;
    counts.push({ name: `weekly.messages/${date}`, total: Math.round(bustle * 31) });
    counts.push({
      name: `weekly.voiceSeconds/${date}`,
      total: Math.round((bustle - 6) * (1500 + ((index * 3) % 4) * 300)),
    });
    warnings.push(...Array<Date>((index * index) % 7 === 2 ? 2 : Number(index % 3 === 0)).fill(moment));
  }
  await sandbox.sql(
    "insert into counters select $1, name, $2, total from jsonb_to_recordset($3) as counts(name text, total bigint)",
    [id, member.id, JSON.stringify(counts)],
  );
  await sandbox.sql(
    `insert into moderation_cases
       (guild_id, number, action, state, user_id, user_name, moderator_id, reason, created_at)
     select $1, number, 'warn', 'closed', $2, 'member', $3, 'Off topic', moment
     from unnest($4::timestamptz[]) with ordinality as warnings(moment, number)`,
    [id, member.id, mod.id, warnings],
  );
  await sandbox.operate("POST", `/reload?after=${BigInt(id) - 1n}`);
}
