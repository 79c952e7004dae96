import type pg from "pg";
import type { Bot } from "../../../src/framework/services/bot.ts";
import { inTransaction } from "../../database/connection.ts";
import { formatCount } from "../output.ts";
import { mergeSettings } from "./merge.ts";
import { type Snapshot, type Source, stageSource } from "./source.ts";

/** A hidden settings section that records when each source database was last imported. */
const IMPORTS = "imports";
const MAX_IDS_SHOWN = 10;

export interface Report {
  /** How many rows were copied, by the noun that the report uses for them. */
  readonly copied: Record<string, number>;
  readonly notes: string[];
}

interface ImportRun extends Report {
  readonly client: pg.ClientBase;
}

interface CopyOptions {
  readonly dryRun?: boolean;
  onProgress(line: string): void;
}

/** Runs in one transaction. A dry run does everything and then rolls back, so it hits the same errors as a real one. */
export function copyDatabase(
  bot: Bot,
  client: pg.ClientBase,
  source: Source,
  { dryRun, onProgress }: CopyOptions,
): Promise<Report> {
  return inTransaction(client, async () => {
    await client.query("savepoint untouched");
    const snapshot = await stageSource(client, source, onProgress);
    // The running bot assigns case numbers too, and a concurrent import must see that this one has run.
    await client.query("lock table moderation_cases in exclusive mode");
    const copy: ImportRun = { client, copied: {}, notes: [] };
    await dropOrphanedHoldings(copy);
    await skipAlreadyImported(copy, snapshot);
    await copySettings(bot, copy);
    await copyTempbans(copy);
    await copyStocks(copy);
    await copyActivity(copy);
    if (dryRun) await client.query("rollback to untouched");
    return copy;
  });
}

function dropOrphanedHoldings(copy: ImportRun): Promise<void> {
  return noteMembers(
    copy,
    "Skipped the shares of these members, who have no portfolio in the old database",
    `delete from old_stock_holdings old where quantity > 0 and not exists (
       select from old_stock_portfolios owner where (owner.guild_id, owner.user_id) = (old.guild_id, old.user_id))`,
  );
}

/** Skips rows that an earlier import saw, so that importing again does not bring back data that was erased or reset. */
async function skipAlreadyImported({ client, notes }: ImportRun, { name, takenAt }: Snapshot): Promise<void> {
  const dateColumns = {
    old_guild_settings: "'-infinity'",
    old_tempbans: "banned_at",
    old_stock_portfolios: "created_at",
    old_member_activity: "first_seen",
  };
  const servers = Object.keys(dateColumns).map((table) => `select guild_id from ${table}`);
  const { rows } = await client.query<{ guild_id: string }>(servers.join(" union "));
  let skipped = 0;
  for (const [table, date] of Object.entries(dateColumns)) {
    const { rowCount } = await client.query(
      `delete from ${table} old using guild_settings mark
       where mark.guild_id = old.guild_id and mark.section = $1 and ${date} <= (mark.value ->> $2)::timestamptz`,
      [IMPORTS, name],
    );
    skipped += rowCount ?? 0;
  }
  if (skipped > 0)
    notes.push(
      `Skipped ${formatCount(skipped, "row")} that an earlier import already covered. Any later changes to them ` +
        "weren't imported.",
    );
  await client.query(
    `insert into guild_settings (guild_id, section, value) select unnest($1::text[]), $2, $3
     on conflict (guild_id, section) do update set value = guild_settings.value || excluded.value, updated_at = now()`,
    [rows.map(({ guild_id }) => guild_id), IMPORTS, JSON.stringify({ [name]: takenAt })],
  );
}

async function copySettings(bot: Bot, { client, copied, notes }: ImportRun): Promise<void> {
  const { rows } = await client.query<{ guild: string; log: string; role: string; mode: boolean }>(
    `select guild_id as guild, coalesce(audit_log_channel_id, '') as log, coalesce(dj_role_id, '') as role,
       dj_mode_enabled as mode from old_guild_settings`,
  );
  copied.setting = 0;
  for (const { guild, log, role, mode } of rows) {
    if (mode && !role) notes.push(`DJ mode was left off in server ${guild}, which has no DJ role.`);
    const { set, kept } = await mergeSettings(bot, client, guild, {
      moderation: { logChannel: log || undefined },
      music: role ? { djRole: role, djMode: mode } : {},
    });
    copied.setting += set.length;
    if (kept.length > 0) notes.push(`Kept the existing values of ${kept.join(", ")} in server ${guild}.`);
  }
}

async function copyTempbans(copy: ImportRun): Promise<void> {
  const { client, copied } = copy;
  await client.query(
    `delete from old_tempbans where not unbanned and id not in (
       select distinct on (guild_id, user_id) id from old_tempbans where not unbanned
       order by guild_id, user_id, expires_at desc, id desc)`,
  );
  await noteMembers(
    copy,
    "These members were also banned or unbanned through Edgewise, so their old temporary bans were imported as " +
      "history only",
    `update old_tempbans old set unbanned = true where not unbanned and exists (
       select from moderation_cases ours where (ours.guild_id, ours.user_id) = (old.guild_id, old.user_id)
       and ours.action in ('ban', 'unban') and (ours.state <> 'closed' or ours.created_at >= old.banned_at))`,
  );
  const { rows } = await client.query<{ state: string }>(
    `insert into moderation_cases (guild_id, number, action, state, user_id, moderator_id, reason, created_at, expires_at)
     select guild_id,
       (select coalesce(max(number), 0) from moderation_cases ours where ours.guild_id = old.guild_id)
         + row_number() over (partition by guild_id order by banned_at, id),
       'ban', case when unbanned then 'closed' else 'active' end,
       user_id, moderator_id, nullif(trim(reason), ''), banned_at, expires_at
     from old_tempbans old returning state`,
  );
  const open = rows.filter(({ state }) => state === "active").length;
  Object.assign(copied, { "active temporary ban": open, "past temporary ban": rows.length - open });
}

/**
 * A portfolio is copied in full or not at all, since cash from one bot plus shares from the other would create money.
 */
async function copyStocks(copy: ImportRun): Promise<void> {
  await noteMembers(
    copy,
    "Kept the existing Edgewise portfolios of these members",
    `delete from old_stock_portfolios old using stock_portfolios ours
     where (ours.guild_id, ours.user_id) = (old.guild_id, old.user_id)`,
  );
  await insert(
    copy,
    "portfolio",
    `stock_portfolios (guild_id, user_id, cash, created_at)
     select guild_id, user_id, cash_balance, created_at from old_stock_portfolios`,
  );
  await insert(
    copy,
    "holding",
    `stock_holdings (guild_id, user_id, symbol, shares, average_cost)
     select guild_id, user_id, symbol, quantity, avg_cost
     from old_stock_holdings join old_stock_portfolios using (guild_id, user_id) where quantity > 0`,
  );
  await insert(
    copy,
    "trade",
    `stock_trades (guild_id, user_id, symbol, side, shares, price, total, created_at)
     select guild_id, user_id, symbol, lower(action), quantity, price_per_share, total_amount, old.created_at
     from old_stock_transactions old join old_stock_portfolios using (guild_id, user_id) order by old.id`,
  );
}

/** Message counts are added to those that Edgewise already has. Members who are already promoted are not counted. */
async function copyActivity(copy: ImportRun): Promise<void> {
  const waiting = `from old_member_activity old where not promoted and not exists (
    select from auto_role_promotions ours where (ours.guild_id, ours.user_id) = (old.guild_id, old.user_id))`;
  await insert(
    copy,
    "message count",
    `counters (guild_id, name, key, total) select guild_id, 'auto-role.messages', user_id, message_count ${waiting}
     and message_count > 0 on conflict (guild_id, name, key) do update set total = counters.total + excluded.total`,
  );
  await copy.client.query(
    `insert into counters (guild_id, name, key, total)
     select guild_id, 'auto-role.first-seen', user_id, extract(epoch from first_seen) * 1000 ${waiting}
     on conflict (guild_id, name, key) do update set total = least(nullif(counters.total, 0), excluded.total)`,
  );
  await insert(
    copy,
    "promotion",
    `auto_role_promotions (guild_id, user_id) select guild_id, user_id from old_member_activity where promoted
     on conflict do nothing`,
  );
}

async function insert({ client, copied }: ImportRun, noun: string, statement: string): Promise<void> {
  copied[noun] = (await client.query(`insert into ${statement}`)).rowCount ?? 0;
}

/** Runs a statement on a staged table aliased as `old`, and adds a note that lists the affected members. */
async function noteMembers({ client, notes }: ImportRun, reason: string, statement: string): Promise<void> {
  const { rows } = await client.query<{ user_id: string }>(`${statement} returning old.user_id`);
  const ids = [...new Set(rows.map(({ user_id }) => user_id))];
  const more = ids.length > MAX_IDS_SHOWN ? ` and ${ids.length - MAX_IDS_SHOWN} more` : "";
  if (ids.length > 0) notes.push(`${reason}: ${ids.slice(0, MAX_IDS_SHOWN).join(", ")}${more}.`);
}
