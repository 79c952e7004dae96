import { getTableName } from "drizzle-orm";
import { bot } from "../src/bot.ts";
import { readCases } from "./cases.ts";
import { configure, describe, expect, test } from "./harness.ts";

async function isListed(sandbox, guild) {
  const { servers } = await (await sandbox.operate("GET", "/removed")).json();
  return servers.some(({ id }) => id === guild.id);
}

async function listTimers(sandbox, guild) {
  return (await sandbox.timers()).filter(({ name }) => name.startsWith(`${guild.id}/moderation.review`));
}

async function tablesWithServerRows(sandbox) {
  const rows = await sandbox.sql(
    "select table_name from information_schema.columns where table_schema = 'public' and column_name = 'guild_id'",
  );
  return rows.map(({ table_name }) => table_name).toSorted();
}

async function countRows(sandbox, guild) {
  const counts = (await tablesWithServerRows(sandbox)).map(
    (name) => `(select count(*) from ${name} where guild_id = $1)`,
  );
  return (await sandbox.sql(`select (${counts.join(" + ")})::int as total`, [guild.id]))[0].total;
}

describe("when the bot is removed from a server", () => {
  test("its jobs pause, and a tempban that fell due is lifted when it is added again", async ({
    guild,
    sandbox,
    companion: _,
  }) => {
    await guild.mod.run("ban", { user: guild.member, duration: "1h" });
    await sandbox.idle();
    guild.removeBot();
    await sandbox.idle();
    expect(await isListed(sandbox, guild)).toBe(true);
    await sandbox.clock.advance("2h");
    await expect.poll(() => listTimers(sandbox, guild)).toEqual([]);
    expect(guild.member.banned).toBe(true);

    guild.addBot();
    await sandbox.idle();
    expect(guild.member.banned).toBe(false);
    expect(await isListed(sandbox, guild)).toBe(false);
  });

  test("cron notices without a companion, plans nothing for it, and notices its return", async ({ guild, sandbox }) => {
    await guild.mod.run("ban", { user: guild.member, duration: "1d" });
    await sandbox.idle();
    await sandbox.sql("update moderation_cases set expires_at = now() where guild_id = $1", [guild.id]);
    guild.removeBot();
    expect(await sandbox.cron()).toBe("ok");
    expect(await isListed(sandbox, guild)).toBe(true);
    await sandbox.flushLogs();
    expect(sandbox.logs.findLast(({ message }) => message === "Timers planned")).toMatchObject({ skipped: 2 });
    // The case, the position in the audit log, and the outbox's progress.
    expect(await countRows(sandbox, guild)).toBe(3);

    guild.addBot();
    await sandbox.cron();
    await expect.poll(() => guild.member.banned).toBe(false);
  });

  test("a failing job notices before cron does, and the first command notices its return", async ({
    guild,
    sandbox,
  }) => {
    await guild.mod.run("ban", { user: guild.member, duration: "1h" });
    await sandbox.idle();
    guild.removeBot();
    await sandbox.clock.advance("61m");
    expect(await isListed(sandbox, guild)).toBe(true);
    guild.addBot();
    await guild.mod.run("help");
    await expect.poll(() => guild.member.banned).toBe(false);
  });

  test("a failed listing marks nothing, and neither does a failed check", async ({ guild, sandbox }) => {
    // This gives the server a row, without a job that would notice the removal by itself.
    await configure(guild, "moderation", { "Record actions taken elsewhere": false });
    guild.removeBot();
    for (const route of ["GET /users/@me/guilds", `GET /guilds/${guild.id}`]) {
      const fault = sandbox.discord.faults.inject(route, { status: 403, html: true });
      expect(await sandbox.cron()).toBe("ok");
      expect([fault.hits > 0, await isListed(sandbox, guild)]).toEqual([true, false]);
      fault.lift();
    }
  });
});

describe("deleting a server's data", () => {
  test("covers every table that has a server's rows", async ({ sandbox }) => {
    const covered = bot.serverTables.map(getTableName).toSorted();
    expect(covered).toEqual(await tablesWithServerRows(sandbox));
  });

  test("needs the bot to be gone, and then leaves nothing behind", async ({ guild, sandbox }) => {
    const other = sandbox.discord.createGuild();
    await configure(guild, "moderation", { "Log channel": guild.modLog });
    for (const each of [guild, other]) {
      await each.mod.run("warn", { user: each.member, reason: "Spam" });
      await readCases(sandbox, each);
    }
    const remove = async (id = guild.id) => (await sandbox.operate("DELETE", `/servers/${id}`)).status;
    const rows = await countRows(sandbox, guild);
    expect([await remove(), await remove("nonsense")]).toEqual([409, 400]);

    guild.removeBot();
    sandbox.bridge.down();
    expect(await remove()).toBe(503);
    sandbox.bridge.heal();
    expect([await countRows(sandbox, guild), await isListed(sandbox, guild)]).toEqual([rows, true]);

    expect([await remove(), await remove()]).toEqual([200, 200]);
    expect([await countRows(sandbox, guild), await countRows(sandbox, other)]).toEqual([0, 3]);
    expect(await isListed(sandbox, guild)).toBe(false);

    guild.addBot();
    expect((await guild.admin.run("status")).text).toContain("0 run");
    const logged = guild.modLog.messages.length;
    await guild.mod.run("warn", { user: guild.member, reason: "Again" });
    await sandbox.idle();
    expect(guild.modLog.messages).toHaveLength(logged);
  });
});
