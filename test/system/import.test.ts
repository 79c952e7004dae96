import { withDatabase } from "../../tools/database/connection.ts";
import { configure, expect, test } from "../harness.ts";
import { Folder } from "../support/cli.ts";
import { oldBotFolder, oldTables } from "../support/old-bot.ts";

/** Fills a schema beside Edgewise's own, and returns the address of a role that can only read it. */
async function oldDatabase(databaseUrl, schema, statements) {
  const role = `${new URL(databaseUrl).pathname.slice(1)}_${schema}`;
  await withDatabase(databaseUrl, (client) =>
    client.query(`create schema ${schema}; set search_path = ${schema}; ${statements};
      create role ${role} login password 'reader-password'; alter role ${role} set default_transaction_read_only = on;
      grant usage on schema ${schema} to ${role}; grant select on all tables in schema ${schema} to ${role}`),
  );
  return Object.assign(new URL(databaseUrl), { username: role, password: "reader-password" }).href;
}

test("the old bot's data moves in once, from either schema", async ({ startSandbox, databaseUrl }) => {
  const sandbox = await startSandbox({ databaseUrl });
  const folder = new Folder().setVariables(sandbox.variables);

  for (const [schema, amount] of [
    ["exact", "numeric(18, 4)"],
    ["floats", "double precision"],
  ]) {
    const guild = sandbox.discord.createGuild();
    const { member, mod, admin } = guild;
    const [overdue, repeat, rebanned] = ["overdue", "repeat", "rebanned"].map((name) => guild.addUser(name));
    for (const user of [overdue, repeat]) guild.ban(user, { reason: "Tempban by mod" });
    await mod.run("ban", { user: rebanned, reason: "For good" });
    await mod.run("stock buy", { symbol: "AAPL", amount: "$10" });
    await configure(guild, "music", { "DJ role": guild.adminRole });
    const of = ({ id }) => `'${guild.id}', '${id}'`;
    const ban = (user, hours, unbanned = false) =>
      `(${of(user)}, '${mod.id}', 'Ends in ${hours}', now() - interval '9h', now() + interval '${hours}h', ${unbanned})`;
    const url = await oldDatabase(
      databaseUrl,
      schema,
      `${oldTables(amount)}
      insert into tempbans (guild_id, user_id, moderator_id, reason, banned_at, expires_at, unbanned) values
        ${[ban(overdue, -1), ban(repeat, 48), ban(repeat, -2), ban(repeat, 5), ban(member, -3, true), ban(rebanned, -1)]};
      insert into guild_settings values ('${guild.id}', '${guild.modLog.id}', '${guild.modRole.id}', true);
      insert into stock_portfolios values (${of(member)}, 699.7::float8 + 0.1 + 0.2), (${of(mod)}, 5), (${of(admin)}, -1e-13);
      insert into stock_holdings (guild_id, user_id, symbol, quantity, avg_cost) values
        (${of(member)}, 'AAPL', 0.1::float8 + 0.2, 1000), (${of(member)}, 'MSFT', 1e-15, 1), (${of(mod)}, 'NVDA', 9, 1),
        (${of(repeat)}, 'AAPL', 1, 1);
      insert into stock_transactions (guild_id, user_id, symbol, action, quantity, price_per_share, total_amount)
        select ${of(member)}, 'AAPL', 'BUY', 0.3, 1000, 300 from generate_series(1, 5001);
      insert into member_activity values (${of(member)}, 17, '2024-01-01Z', false), (${of(mod)}, 90, now(), true)`,
    );
    const run = (...flags) => folder.edgewise("import", "--database", url, "--schema", schema, ...flags);
    const rows = (query) => sandbox.sql(query.replace("WHERE", "where guild_id = $1"), [guild.id]);
    const everything = () =>
      Promise.all(
        ["moderation_cases", "stock_portfolios", "stock_holdings", "stock_trades", "auto_role_promotions"].map(
          (table) => rows(`select count(*) from ${table} WHERE`),
        ),
      );
    const before = await everything();

    const summary = "1 setting, 2 active temporary bans, 2 past temporary bans, 2 portfolios, 1 holding, 5001 trades";
    if (schema === "exact") {
      expect((await run("--dry-run")).output).toContain(`Would import ${summary}`);
      expect((await run("--schema", "public")).output).toContain("Pass --schema with one of: exact");
    } else {
      await sandbox.sql("update floats.stock_transactions set total_amount = 'NaN' where id = 5001");
      expect(await run()).toEqual({ code: 1, output: expect.stringMatching(/row in stock_transactions.*NaN/) });
      await sandbox.sql("update floats.stock_transactions set total_amount = 300");
    }
    expect(await everything()).toEqual(before);

    const { code, output } = await run();
    expect(output).toContain(`Imported ${summary}`);
    expect(output).toMatch(
      /read 5000 rows.*no portfolio.*music\.djRole.*history only.*existing Edgewise portfolios.*reloaded/s,
    );
    expect([code, output.includes("reader-password")]).toEqual([0, false]);
    await expect.poll(() => overdue.banned).toBe(false);
    await expect.poll(() => guild.modLog.messages.length).toBe(1);
    expect([repeat.banned, rebanned.banned]).toEqual([true, true]);
    await expect
      .poll(() => rows("select reason from moderation_cases WHERE and state = 'active'"))
      .toEqual([{ reason: "Ends in 48" }]);
    expect(
      await rows(
        `select cash, symbol, shares from stock_portfolios join stock_holdings using (guild_id, user_id) WHERE and user_id = '${member.id}'`,
      ),
    ).toEqual([{ cash: "700.00000000", symbol: "AAPL", shares: "0.3000" }]);
    expect((await mod.run("stock portfolio")).text).not.toContain("NVDA");
    expect((await member.run("stock sell", { symbol: "AAPL", amount: "all" })).text).toContain("0.3");

    await sandbox.sql("delete from stock_portfolios where guild_id = $1 and user_id = $2", [guild.id, admin.id]);
    const after = await everything();
    expect((await run()).output).toContain("Imported 0 settings, 0 active temporary bans");
    expect(await everything()).toEqual(after);
    // The bot moves first-seen times from the counters to the persisted values.
    const progress =
      "select guild_id, name, total::text from counters union select guild_id, name, value from persisted_values";
    expect(
      await rows(`select name, total from (${progress}) progress WHERE and name like 'auto-role.%' order by name`),
    ).toEqual([
      { name: "auto-role.first-seen", total: String(Date.UTC(2024, 0, 1)) },
      { name: "auto-role.messages", total: "17" },
    ]);
  }
});

test("config moves in, and settings go round through TOML", async ({ startSandbox, databaseUrl }) => {
  const sandbox = await startSandbox({ databaseUrl });
  const guild = sandbox.discord.createGuild();
  const folder = new Folder().setVariables({ ...sandbox.variables, GEMINI_API_KEY: "" });
  const old = oldBotFolder({ ".env": (text) => text.replace("GEMINI_API_KEY=", "$&old-gemini") });
  const server = ["--guild", guild.id];
  const help = async () => (await guild.member.run("help", { command: "play" })).text;
  await configure(guild, "server", { "Time zone": "Tokyo" });

  const { code, output } = await folder.edgewise("import", "--config", old, ...server);
  expect(output).toMatch(/Kept the existing values of server\.timeZone.*FINNHUB_API_KEY/);
  expect([code, output.includes("old-gemini")]).toEqual([0, false]);
  expect(folder.variables()).toMatchObject({ ...sandbox.variables, GEMINI_API_KEY: "old-gemini" });
  expect(await help()).toContain("!m play");

  const { output: exported } = await folder.edgewise("settings", "export", ...server);
  expect(exported).toContain('timeZone = "Asia/Tokyo"');
  const rule = (type) => `[[rules]]\nversion = 1\nname = "Draft"\nenabled = true\ntrigger = { type = "${type}" }\n`;
  const edited = exported.replace('"!m"', '"?"').replace(/^rules = .*$/m, "");
  folder.write("server.toml", edited + rule("nonsense"));
  expect(await folder.edgewise("settings", "apply", "server.toml", ...server)).toEqual({
    code: 1,
    output: expect.stringContaining("Nothing was changed"),
  });
  expect(await help()).toContain("!m play");

  folder.write("server.toml", edited + rule("member_join"));
  expect((await folder.edgewise("settings", "apply", "server.toml", ...server)).output).toMatch(
    /added: Draft.*Updated typed\n/s,
  );
  expect(await help()).toContain("?play");
  await folder.edgewise("settings", "export", "again.toml", ...server);
  expect(folder.read("again.toml")).toContain('name = "Draft"');
  expect((await folder.edgewise("settings", "apply", "again.toml", ...server)).output).toMatch(
    /1 rule\n.*already match the file/,
  );
});
