import { drizzle } from "drizzle-orm/pg-proxy";
import type { SettingsSection } from "edgewise";
import { featureSwitches } from "edgewise/settings";
import type pg from "pg";
import type { Bot } from "../../../src/framework/services/bot.ts";
import { buildHistoryStatements, buildRevisions, operatorAuthorId } from "../../../src/framework/settings/history.ts";

type Values = Record<string, unknown>;
/** Settings values, by section ID. */
export type Sections = Record<string, Values>;

/** The ID of the section that stores which features an admin has turned on or off. */
export const SWITCHES = featureSwitches.id;

export function listSections(bot: Bot): SettingsSection[] {
  return [...bot.sections.values()].map(({ section }) => section);
}

/** Inside a transaction, the rows stay locked until it ends. */
export async function readSections(client: pg.ClientBase, guildId: string): Promise<Sections> {
  const query = "select section, value from guild_settings where guild_id = $1 for update";
  const { rows } = await client.query<{ section: string; value: Values }>(query, [guildId]);
  return Object.fromEntries(rows.map(({ section, value }) => [section, value]));
}

/**
 * Replaces these sections, and records the change in the history. Call it in a transaction. Rows that already have
 * these values are left alone. Returns the IDs of the sections that changed.
 */
export async function writeSections(
  bot: Bot,
  client: pg.ClientBase,
  guildId: string,
  changes: Sections,
): Promise<string[]> {
  const revisions = buildRevisions(bot.features, await readSections(client, guildId), changes);
  const { rows } = await client.query<{ section: string }>(
    `insert into guild_settings (guild_id, section, value)
     select $1, given.key, given.value from jsonb_each($2) given
     where given.value <> coalesce((select value from guild_settings where guild_id = $1 and section = given.key), '{}')
     on conflict (guild_id, section) do update set value = excluded.value, updated_by = null, updated_at = now()
     returning section`,
    [guildId, JSON.stringify(changes)],
  );
  const db = drizzle((text, values) => client.query(text, values));
  for (const statement of buildHistoryStatements({ db, guildId }, revisions, operatorAuthorId)) await statement;
  return rows.map(({ section }) => section).sort();
}
