import { day, hour, minute, parseDuration } from "edgewise";
import { translator } from "edgewise/text";
import { configure, describe, expect, refusal, test } from "../../test/harness.ts";
import { parsePuzzleDate } from "../features/puzzles/dates.ts";
import { parseYesOrNo } from "../framework/text/parse-values.ts";
import { formatWeeklyTime, parseWeeklyTime } from "../framework/time/weekly.ts";

describe("German as it is typed", () => {
  test("lengths of time, answers and weekdays", () => {
    const lengths = ["3 Tage", "1 Stunde", "1,5 Std.", "2 Wochen und 1 Tag", "10 Min.", "1 Monat"];
    expect(lengths.map((text) => parseDuration(text))).toEqual([3 * day, hour, 1.5 * hour, 15 * day, 10 * minute, 30 * day]);
    expect(parseDuration(translator("de").duration(2 * day + hour + 61_000))).toBe(2 * day + hour + 61_000);
    expect(["Ja", "nein", "AUS"].map(parseYesOrNo)).toEqual([true, false, false]);
    const times = ["Montag 09:00", "jeden Di um 17 Uhr", "sonntags 8.30 Uhr", "Fr 17 Uhr", "sun 9am"];
    expect(times.map((text) => formatWeeklyTime(parseWeeklyTime(text), translator("de")))).toEqual([
      "Montag 09:00",
      "Dienstag 17:00",
      "Sonntag 08:30",
      "Freitag 17:00",
      "Sonntag 09:00",
    ]);
  });

  test.each([
    ["Heute", "2025-01-08"],
    ["gestern", "2025-01-07"],
    ["Montag", "2025-01-06"],
    ["3. März 2024", "2024-03-03"],
    ["25 Dez 2024", "2024-12-25"],
    ["5.6.2024", "2024-06-05"],
  ])("the puzzle of %s", async (typed, date) => {
    expect(await parsePuzzleDate(typed, { first: "2021-06-19", today: "2025-01-08" })).toBe(date);
  });
});

test("help and refusals name commands, options and permissions as a German client shows them", async ({ guild }) => {
  guild.mod.setLocale("de");
  expect((await guild.mod.run("help")).text).toContain("`/bannen` `/entbannen`");
  for (const command of ["/Bannen", "ban"]) {
    const { text } = await guild.mod.run("help", { command });
    expect(text).toContain("`/bannen <person> [dauer] [grund] [nachrichten_löschen]`");
    expect(text).toContain("Du brauchst: Mitglieder bannen.");
  }
  expect(await guild.mod.autocomplete("help", { command: "verwarn" })).toEqual([{ name: "verwarnen", value: "verwarnen" }]);
  const refused = await guild.mod.run("ban", { user: guild.member, duration: "bald" }, refusal);
  expect(refused.text).toContain("**dauer**: Das ist keine Dauer.");
  guild.mod.setLocale("fr");
  expect((await guild.mod.run("help")).text).toContain("Available commands");
});

test("Discord takes the localised registration", ({ guild }) => {
  const ban = guild.mod.commands().find(({ name }) => name === "ban");
  expect(ban).toMatchObject({ name_localizations: { de: "bannen" }, description_localizations: { de: expect.stringContaining("Banne") } });
  expect(ban.options.at(-1).choices[1]).toMatchObject({ name_localizations: { de: "Letzte Stunde" } });
  const history = guild.mod.commands().find(({ name }) => name === "Moderation history");
  expect(history.name_localizations).toEqual({ de: "Moderationsverlauf" });
});

test("a German moderator is answered in German, while the log and the member read the server's English", async ({ guild, sandbox }) => {
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  guild.mod.setLocale("de");
  const reply = await guild.mod.run("ban", { user: guild.member, duration: "3 Tage" });
  expect(reply.text).toContain("wurde für 3 Tage gebannt.");
  await sandbox.idle();
expect(guild.modLog.messages[0].text).toContain("Case #1: Tempban");
  expect(guild.member.dms[0].text).toContain("You have been banned");
  expect(guild.auditLog.at(-1).reason).toContain("Case #1 by mod");
});

test("the language that an admin chose holds for logs, jobs and shared boards", async ({ guild, sandbox }) => {
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  await configure(guild, "server", { Language: "Deutsch" });
  expect((await guild.member.run("wordle play", { puzzle: "Übung" })).text).toContain("Noch 6 Versuche.");
  expect((await guild.mod.run("ban", { user: guild.member, duration: "1s" })).text).toContain("Banned");
  expect(guild.member.dms[0].text).toContain("Du wurdest für 1 Sekunde");
  await sandbox.idle();
expect(guild.modLog.messages[0].text).toContain("Fall #1: Befristeter Bann");
  await expect.poll(() => guild.modLog.messages[1]?.text).toContain("Der befristete Bann ist abgelaufen.");
});

test("a server's language in Discord outlasts its object's sleep", async ({ guild, sandbox, companion }) => {
  guild.locale = "de";
  await configure(guild, "welcome", { Channel: guild.general });
  await sandbox.evict("Guild", guild.id);
  const newcomer = guild.addMember("newcomer");
  await companion.settled();
  await expect.poll(() => guild.general.messages[0]?.text).toBe(`Willkommen auf **Sandbox**, ${newcomer.mention}!`);
});
