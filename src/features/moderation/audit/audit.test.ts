import { readCases } from "../../../../test/cases.ts";
import { configure, expect, test } from "../../../../test/harness.ts";

const minutesOf = ({ created_at, expires_at }) =>
  expires_at && Math.round((new Date(expires_at) - new Date(created_at)) / 60_000);

test("actions by moderators, other bots and AutoMod become cases", async ({ guild, sandbox, companion }) => {
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  const [spammer, troll, shouter] = ["spammer", "troll", "shouter"].map((name) => guild.addMember(name));
  const otherBot = guild.addMember("other-bot", { bot: true });
  await guild.mod.run("kick", { user: guild.addMember("first") });
  guild.as(guild.mod, "Spam").ban(spammer);
  guild.as(guild.admin).unban(spammer);
  guild.as(guild.mod).editMember(troll, { nick: "Not a case" });
  guild.as(otherBot, "Rude").timeOut(troll, 600_000);
  guild.as(guild.mod).removeTimeout(troll);
  guild.triggerAutoMod(shouter, "AAA", { rule: "No shouting", timeoutSeconds: 300 });
  await companion.settled();
  await companion.miss(() => guild.as(otherBot).kick(troll));

  const cases = await readCases(sandbox, guild);
  expect(cases.map((row) => [row.action, row.user_name, row.moderator_id, row.reason, minutesOf(row)])).toEqual([
    ["kick", "first", guild.mod.id, null, null],
    ["ban", "spammer", guild.mod.id, "Spam", null],
    ["unban", "spammer", guild.admin.id, null, null],
    ["timeout", "troll", otherBot.id, "Rude", 10],
    ["untimeout", "troll", guild.mod.id, null, null],
    ["timeout", "shouter", guild.bot.id, "No shouting", 5],
    ["kick", "troll", otherBot.id, null, null],
  ]);
  expect(guild.modLog.messages.filter(({ text }) => text.includes("Outside this bot"))).toHaveLength(6);
  expect([spammer.dms, troll.dms]).toEqual([[], []]);
});
