import { and, desc, eq, lte, type SQL, sql } from "drizzle-orm";
import type { BatchItem } from "drizzle-orm/batch";
import type { PgDatabase, PgQueryResultHKT } from "drizzle-orm/pg-core";
import { settingsHistory as history } from "../../platform/database/schema.ts";
import { totalRows } from "../../platform/database/total-rows.ts";
import type { PageRange } from "../components/pager.ts";
import type { DatabaseContext } from "../context.ts";
import type { Feature } from "../feature.ts";
import { findChangedKeys, type SectionValues } from "./merge.ts";
import { readSection, type Sections, switches } from "./section.ts";

/** One entry in a server's settings history. */
export type SettingsChange = typeof history.$inferSelect;

/** How many changes are kept for each server. The oldest are deleted first. */
export const maxSettingsChanges = 1_000;

/** Recorded as the author of a change that was made with the CLI. */
export const operatorAuthorId = "operator";

interface Revision {
  readonly section: string;
  readonly before: SectionValues;
  readonly after: SectionValues;
}

/** Each section's values before and after, with defaults filled in. A section that has no form is left out. */
export function buildRevisions(features: readonly Feature[], stored: Sections, changes: Sections): Revision[] {
  const allOn = Object.fromEntries(features.map(({ id }) => [id, true]));
  const forms = features.flatMap(({ settings = [] }) => settings);
  return Object.entries(changes).flatMap(([id, value]) => {
    const revision = (read: (row: unknown) => SectionValues): Revision => ({
      section: id,
      before: read(stored[id]),
      after: read(value),
    });
    if (id === switches.id) return revision((row) => ({ ...allOn, ...switches.schema.parse(row) }));
    const section = forms.find((form) => form.id === id);
    return section ? revision((row) => readSection(section, row).values) : [];
  });
}

/** The statements that record a change, to run in its transaction. Only one may run at a time for each server. */
export function buildHistoryStatements(
  { db, guildId }: { db: Pick<PgDatabase<PgQueryResultHKT>, "insert" | "delete">; guildId: string },
  revisions: readonly Revision[],
  changedBy: string,
): (BatchItem<"pg"> & PromiseLike<unknown>)[] {
  const latest = (offset: number): SQL =>
    sql`(select coalesce(max(${history.number}), 0) + ${offset} from ${history} where ${history.guildId} = ${guildId})`;
  const rows = revisions
    .map((revision) => ({ ...revision, keys: findChangedKeys(revision.before, revision.after) }))
    .filter(({ keys }) => keys.length > 0)
    .map(({ section, before, after, keys }, index) => {
      const differing = (values: SectionValues): SectionValues =>
        Object.fromEntries(keys.map((key) => [key, values[key]]));
      return {
        guildId,
        number: latest(index + 1),
        section,
        before: differing(before),
        after: differing(after),
        changedBy,
      };
    });
  if (rows.length === 0) return [];
  const outdated = and(eq(history.guildId, guildId), lte(history.number, latest(-maxSettingsChanges)));
  return [db.insert(history).values(rows), db.delete(history).where(outdated)];
}

/** Newest first. */
export async function fetchSettingsChanges(
  { db, guildId }: DatabaseContext,
  { limit, offset }: PageRange,
): Promise<{ changes: SettingsChange[]; total: number }> {
  const rows = await db
    .select({ change: history, total: totalRows })
    .from(history)
    .where(eq(history.guildId, guildId))
    .orderBy(desc(history.number))
    .limit(limit)
    .offset(offset);
  return { changes: rows.map(({ change }) => change), total: rows[0]?.total ?? 0 };
}
