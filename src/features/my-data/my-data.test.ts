import { getTableName } from "drizzle-orm";
import { configure, expect, test } from "../../../test/harness.ts";
import { features } from "../index.ts";

/** Any other column that ends in `_id` or `_by` is taken to name a person. */
const notAPerson = /(^|_)(application|guild|channel|thread|role|message|webhook|feed|rule|case|app)_id$/;

test("every column that names a person is declared in some feature's memberData", async ({ sandbox }) => {
  const columns = await sandbox.sql(
    `select table_name || '.' || column_name as name, column_name from information_schema.columns
     where table_schema = 'public' and data_type in ('text', 'ARRAY') and column_name ~ '_(ids?|by)$'`,
  );
  const personal = columns.filter(({ column_name }) => !notAPerson.test(column_name)).map(({ name }) => name);
  const declared = features
    .flatMap(({ memberData }) => Object.values(memberData?.records ?? {}))
    .flatMap(({ column }) => (column ? `${getTableName(column.table)}.${column.name}` : []));
  expect(personal).toContain("moderation_cases.user_id");
  expect(personal.filter((name) => !declared.includes(name))).toEqual([]);
});

test("exports, and erases all but moderation after asking", async ({ guild, sandbox }) => {
  const other = sandbox.discord.createGuild();
  for (const owner of [
    [guild.id, guild.member.id],
    [guild.id, guild.mod.id],
    [other.id, guild.member.id],
  ]) {
    await sandbox.sql("insert into stock_portfolios values ($1, $2, 12.5)", owner);
    await sandbox.sql("insert into stock_holdings values ($1, $2, 'KO', 1, 60)", owner);
  }
  await sandbox.sql("insert into counters values ($1, 'auto-role.messages', $2, 7)", [guild.id, guild.member.id]);
  await guild.mod.run("warn", { user: guild.member, reason: "Spam" });

  const reply = await guild.member.run("mydata");
  const exported = await (await fetch(reply.message.attachments[0].url)).text();
  expect(reply.private).toBe(true);
  expect(JSON.parse(exported).features).toMatchObject({
    moderation: { cases: [{ action: "warn", reason: "Spam" }] },
    stocks: { portfolio: [{ cash: "12.50000000" }], holdings: [{ symbol: "KO" }] },
    "auto-role": { messages: 7 },
  });
  expect(exported).not.toContain(guild.mod.id);

  const portfolios = () => sandbox.sql("select from stock_portfolios where guild_id in ($1, $2)", [guild.id, other.id]);
  await (await reply.click("Delete my data")).click("Cancel");
  expect(await portfolios()).toHaveLength(3);
  const question = await reply.click("Delete my data");
  expect(question.text).toContain("can't delete their moderation history");
  expect((await question.click("Delete")).text).toContain("Your data has been deleted.");
  expect(await portfolios()).toHaveLength(2);
  expect(await sandbox.sql("select from counters where key = $1", [guild.member.id])).toEqual([]);
  expect((await guild.member.run("mydata")).text).toContain("covers these features: Moderation.");
});

test("erasing an admin's data leaves the settings that they saved", async ({ guild, sandbox }) => {
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  await (await (await guild.admin.run("mydata")).click("Delete my data")).click("Delete");
  expect((await guild.admin.run("mydata")).text).toBe("I don't have any data about you in this server.");
  expect(await sandbox.sql("select value from guild_settings where guild_id = $1", [guild.id])).toMatchObject([
    { value: { logChannel: guild.modLog.id } },
  ]);
});
