import { bot } from "../../../src/bot.ts";
import { expect, test } from "../../../test/support/embedded.ts";
import { inTransaction } from "../../database/connection.ts";
import { migrate } from "../../database/migrate.ts";
import { writeSections } from "./store.ts";

test("what the CLI changes is in the history, once, under the operator", async ({ client }) => {
  await migrate(client, { applicationId: "1300000000000000000" });
  const write = (changes) => inTransaction(client, () => writeSections(bot, client, "1", changes));
  await write({ server: { timeZone: "Asia/Tokyo" }, features: { music: false } });
  await write({ server: { timeZone: "Asia/Tokyo", language: "auto" } });

  const { rows } = await client.query(
    "select section, before, after, changed_by from settings_history order by number",
  );
  expect(rows).toEqual([
    { section: "server", before: { timeZone: "UTC" }, after: { timeZone: "Asia/Tokyo" }, changed_by: "operator" },
    { section: "features", before: { music: true }, after: { music: false }, changed_by: "operator" },
  ]);
});
