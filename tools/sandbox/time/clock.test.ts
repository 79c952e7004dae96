import { configure, describe, expect, test } from "../../../test/harness.ts";
import { getSnowflakeTime } from "../discord/world/snowflake.ts";

const [second, hour, day] = [1_000, 3_600_000, 86_400_000];
const expectAround = (time, expected) => expect(Math.abs(Number(time) - expected)).toBeLessThan(60 * second);
const ban = (guild, duration, user = guild.member) => guild.mod.run("ban", { user, duration });

async function readCase(sandbox, guild) {
  await sandbox.idle();
  const [row] = await sandbox.sql("select created_at, expires_at from moderation_cases where guild_id = $1", [
    guild.id,
  ]);
  return row;
}

test("advancing fires each alarm at its own time, and none early", async ({ sandbox, guild }) => {
  const start = sandbox.clock.now();
  const members = ["a", "b", "c"].map((name) => guild.addMember(name));
  await ban(guild, "3d", members[0]);
  await ban(guild, "2h", members[1]);
  await ban(guild, "1d", members[2]);

  await sandbox.clock.advance("1h58m");
  expect(members.map(({ banned }) => banned)).toEqual([true, true, true]);
  await sandbox.clock.advanceTo(new Date(start + 4 * day));
  const unbans = guild.log.filter(({ method, path }) => method === "DELETE" && path.includes("/bans/"));
  expect(unbans.map(({ path }) => path.split("/").at(-1))).toEqual([1, 2, 0].map((index) => members[index].id));
  for (const [index, delay] of [2 * hour, day, 3 * day].entries()) expectAround(unbans[index].time, start + delay);
  expectAround(sandbox.clock.now(), start + 4 * day);
});

test("time keeps flowing after an advance", async ({ sandbox, guild }) => {
  await ban(guild, "1h");
  await sandbox.clock.advanceTo((await readCase(sandbox, guild)).expires_at - 300);
  await expect.poll(() => guild.member.banned).toBe(false);
});

test("the Worker, Discord and Postgres agree on the time", async ({ sandbox, guild }) => {
  await sandbox.clock.advance(40 * day);
  const now = Date.now() + 40 * day;
  await configure(guild, "moderation", {});
  await ban(guild, "1h");

  expectAround((await readCase(sandbox, guild)).expires_at, now + hour);
  expectAround(getSnowflakeTime(guild.admin.say("Hello").id), now);
  expectAround((await sandbox.sql("select now()"))[0].now, now);
  const insert = "insert into guild_settings (guild_id, section, value) values ($1, 'new', '{}') returning updated_at";
  expectAround((await sandbox.sql(insert, [guild.id]))[0].updated_at, now);
});

test("what has expired on the sandbox's clock is refused", async ({ sandbox, guild }) => {
  const { discord } = sandbox;
  const signedEarlier = discord.signed({ type: 1 });
  const { interaction } = await guild.member.run("ping");
  await sandbox.clock.advance("16m");
  expect((await discord.post(signedEarlier)).status).toBe(401);
  expect((await discord.post(discord.signed({ type: 1 }))).status).toBe(200);
  expect(interaction.expired).toBe(true);
});

test("the companion stays online, and its events carry the sandbox's time", async ({ sandbox, guild, companion }) => {
  await configure(guild, "weekly", {});
  await sandbox.clock.advance("10d");
  await companion.settled();
  guild.member.say("Hello");
  await sandbox.clock.advance("2h");
  const rows = await sandbox.sql("select name from counters where guild_id = $1 and name like 'weekly.messages%'", [
    guild.id,
  ]);
  expect(Date.parse(rows[0].name.split("/")[1])).toBeGreaterThan(Date.now() + 8 * day);
});

test("cron runs on each hour, if asked to", async ({ sandbox }) => {
  const countTicks = () => sandbox.logs.filter(({ message }) => message === "Timers planned").length;
  const before = countTicks();
  await sandbox.clock.advance("3h");
  expect(countTicks()).toBe(before);
  await sandbox.clock.advance("3h", { cron: true });
  expect(countTicks()).toBe(before + 3);
});

test("the clock refuses to go back, or to advance twice at once", async ({ sandbox: { clock } }) => {
  await expect(clock.advance(-1)).rejects.toThrow("cannot advance");
  await expect(clock.advance("soon")).rejects.toThrow();
  await expect(clock.advanceTo(clock.now() - day)).rejects.toThrow("only moves forward");
  const first = clock.advance("1s");
  await expect(clock.advance("1s")).rejects.toThrow("already advancing");
  await first;
});

describe("handing the sandbox over", () => {
  test("brings real time back", async ({ sandbox }) => {
    await sandbox.clock.advance("300d", { wait: false });
    await sandbox.guild.member.run("help");
    await sandbox.retireGuilds();
    await sandbox.resetClock();

    const guild = sandbox.discord.createGuild();
    await ban(guild, "1h");
    expectAround(sandbox.clock.now(), Date.now());
    expectAround((await readCase(sandbox, guild)).expires_at, Date.now() + hour);
    expectAround((await sandbox.sql("select now()"))[0].now, Date.now());
    expect((await sandbox.guild.member.run("help")).text).toContain("Available commands");
  });

  test("ends an advance that is still running", async ({ sandbox }) => {
    const cancelled = expect(sandbox.clock.advance("300d", { cron: true })).rejects.toThrow("handed to another test");
    await sandbox.retireGuilds();
    await cancelled;
  });

  test("stops the earlier servers' timers", async ({ sandbox, guild }) => {
    await ban(guild, "1h");
    await sandbox.retireGuilds();
    await sandbox.clock.advance("2h", { cron: true });
    expect(guild.member.banned).toBe(true);
  });
});

describe("idle", () => {
  test("waits for the handlers of the companion's events", async ({ sandbox, guild, companion: _ }) => {
    await configure(guild, "welcome", { Channel: guild.general });
    guild.faults.inject("POST /channels/*/messages", { delay: 200 });
    guild.addMember("newcomer");
    await sandbox.idle();
    expect(guild.general.messagesFor(guild.mod).filter(({ text }) => text.includes("Welcome"))).toHaveLength(1);
  });

  test("says what is still busy", async ({ sandbox, guild }) => {
    await ban(guild, "1h");
    const hold = guild.faults.inject("DELETE /guilds/*/bans/*", { hold: true });
    await sandbox.clock.advance("61m", { wait: false });
    await hold.reached;
    await expect(sandbox.idle({ timeout: 50 })).rejects.toThrow(
      new RegExp(`Timer ${guild.id}/moderation.*Guild ${guild.id}: fetch .*/bans/${guild.member.id}`, "s"),
    );
    hold.lift();
    await sandbox.idle();
    expect(guild.member.banned).toBe(false);
  });
});
