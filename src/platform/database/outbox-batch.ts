import { type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import journal from "../../../migrations/meta/_journal.json" with { type: "json" };
import { ForeignDatabaseError } from "./foreign-database-error.ts";
import type { SerializedStatement } from "./outbox-statement.ts";

/** The oldest writes of one guild object's outbox. */
export interface OutboxBatch {
  readonly applicationId: string;
  readonly guildId: string;
  readonly stream: string;
  /** From `listLatestMigrations`. No write is given up on until Postgres has these. */
  readonly featureMigrations?: readonly string[];
  readonly writes: readonly (SerializedStatement & { readonly sequence: number })[];
}

interface FeatureMigrations {
  readonly id: string;
  readonly migrations?: readonly { readonly name: string }[];
}

/** The name that Postgres records for the last migration of each feature that has any. */
export function listLatestMigrations(features: readonly FeatureMigrations[]): string[] {
  return features.flatMap(({ id, migrations = [] }) => migrations.slice(-1).map(({ name }) => `${id}/${name}`));
}

/** How many of the stream's writes Postgres has rejected so far, and the latest of them. */
export interface Receipt {
  readonly rejections: number;
  readonly lastRejection: string | null;
}

/**
 * The work is done inside Postgres so that it always takes a single round trip:
 *
 * - Locking the progress row makes concurrent batches take turns, and each skips the writes that are already applied.
 * - Each write has its own savepoint, so one that can never succeed is skipped without failing the transaction.
 * - Any other error, or any error at all while migrations are pending, fails the transaction and keeps every write.
 * - With `%rowtype`, a missing progress table is reported as an unknown table, which we recognize as a pending migration.
 */
const applyBatch = sql.raw(`do $$
declare
  batch constant jsonb := current_setting('edgewise.outbox')::jsonb;
  progress outbox_progress%rowtype;
  entry record;
begin
  if exists (select from installation where application_id <> batch->>'applicationId') then return; end if;
  insert into outbox_progress (guild_id, stream) values (batch->>'guildId', batch->>'stream')
    on conflict (guild_id, stream) do update set stream = excluded.stream returning * into progress;
  for entry in
    select * from jsonb_to_recordset(batch->'writes') as writes (sequence bigint, template text, params text)
    where sequence > progress.position order by sequence
  loop
    begin
      execute format(entry.template, variadic array(select json_array_elements_text(entry.params::json)));
    exception
      when insufficient_privilege then raise;
      when data_exception or integrity_constraint_violation or syntax_error_or_access_rule_violation
        or cardinality_violation or feature_not_supported or program_limit_exceeded or plpgsql_error then
        if (select count(*) from edgewise_meta.migrations) < ${journal.entries.length} then
          raise undefined_table using message = 'The outbox is waiting for a migration';
        end if;
        -- Nested, so that a bot whose features have no migrations doesn't need their table.
        if batch->'featureMigrations' <> '[]' then
          if exists (
            select jsonb_array_elements_text(batch->'featureMigrations')
            except select name from edgewise_meta.feature_migrations
          ) then
            raise undefined_table using message = 'The outbox is waiting for a migration';
          end if;
        end if;
        progress.rejections := progress.rejections + 1;
        progress.last_rejection := sqlstate || ' ' || left(entry.template, 300);
    end;
    progress.position := entry.sequence;
  end loop;
  update outbox_progress
    set position = progress.position, rejections = progress.rejections, last_rejection = progress.last_rejection
    where guild_id = progress.guild_id and stream = progress.stream;
end $$`);

const receiptRow = z.object({
  owner: z.string().nullable(),
  rejections: z.number().nullable(),
  last_rejection: z.string().nullable(),
});

/** The statements that apply a batch. They must share a transaction. Pass the last one's rows to `parseReceipt`. */
export function buildBatchStatements(batch: OutboxBatch): [SQL, ...SQL[]] {
  return [
    // A DO block takes no parameters, so the batch travels in a setting that lasts as long as the transaction.
    sql`select set_config('edgewise.outbox', ${JSON.stringify(batch)}, true) is null`,
    applyBatch,
    sql`select application_id as owner, rejections, last_rejection from installation full join (
      select * from outbox_progress where guild_id = ${batch.guildId} and stream = ${batch.stream}
    ) as progress on true`,
  ];
}

/** Throws if the database belongs to another application, in which case nothing was applied. */
export function parseReceipt({ applicationId }: OutboxBatch, rows: readonly unknown[]): Receipt {
  const { owner, rejections, last_rejection } = receiptRow.parse(rows[0]);
  if (owner !== null && owner !== applicationId) throw new ForeignDatabaseError(owner);
  return { rejections: rejections ?? 0, lastRejection: last_rejection };
}
