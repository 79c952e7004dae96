import { and, eq, sql } from "drizzle-orm";
import type * as z from "zod";
import { isAllowedGuild } from "../../platform/config.ts";
import { guildSettings } from "../../platform/database/schema.ts";
import type { PlanContext } from "../context.ts";
import type { FormSchema } from "../forms/control.ts";
import type { SettingsSection } from "./section.ts";

/** For cron: the servers that have filled in this setting, whether or not its feature is on. */
export async function serversWithSetting<Schema extends FormSchema>(
  { db, config }: PlanContext,
  section: SettingsSection<Schema>,
  key: keyof z.output<Schema> & string,
): Promise<string[]> {
  const isFilledIn = sql`${guildSettings.value} -> ${key}::text not in ('null', '[]')`;
  const rows = await db
    .select({ guildId: guildSettings.guildId })
    .from(guildSettings)
    .where(and(eq(guildSettings.section, section.id), isFilledIn));
  return rows.map(({ guildId }) => guildId).filter((guildId) => isAllowedGuild(config, guildId));
}
