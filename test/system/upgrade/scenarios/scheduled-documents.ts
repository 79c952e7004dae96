import { hour } from "edgewise";
import { formatWeeklyTime } from "edgewise/time";
import { png } from "../../../../tools/sandbox/web/formats.ts";
import { expect } from "../../../harness.ts";

/** The release kept its own record of a post's attempts, and armed the timer for the next one. */
async function failedPost({ sandbox }) {
  const { web } = sandbox.upstreams;
  const guild = sandbox.discord.createGuild();
  const dueAt = new Date(Date.now() - hour);
  const When = formatWeeklyTime({ weekday: dueAt.getUTCDay(), minutes: dueAt.getUTCHours() * 60 });
  const Address = web.serve("/overdue.png", png());
  await (await guild.admin.run("document add")).submit({ Title: "Menu", Address, When, Channel: guild.general });
  await sandbox.sql("update scheduled_documents set settled_until = 'epoch' where guild_id = $1", [guild.id]);
  // A change that fails clears the cache, and saving the document again fires its timer.
  sandbox.bridge.failNext(/delete from "scheduled_documents"/);
  await guild.admin.run("document remove", { document: "Menu" });
  const refusal = guild.faults.inject("POST /channels/*/messages", { status: 403, code: 50001 });
  await (await guild.admin.run("document edit", { document: "Menu" })).submit({});
  await refusal.reached;
  return {
    isPending: () => guild.general.messages.length === 0,
    // Lifted any later, today's code would fail too, and back off for longer than the check waits.
    whileStopped: () => refusal.lift(),
    async check() {
      await sandbox.cron();
      await expect.poll(() => guild.general.messages, { timeout: 90_000 }).toHaveLength(1);
    },
  };
}

export const timers = [failedPost];
