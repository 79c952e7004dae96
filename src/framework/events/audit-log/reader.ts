import { type APIUser, RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { eq } from "drizzle-orm";
import { isAllowedGuild } from "../../../platform/config.ts";
import { persistedValues } from "../../../platform/database/schema.ts";
import { ignoreDiscordErrors } from "../../../platform/discord/errors.ts";
import { type AuditLogEntry, auditLogEntry, type EventUser } from "../../../platform/link/protocol.ts";
import type { GuildContext, PlanContext } from "../../context.ts";
import { createdAt } from "../../entities.ts";
import type { JobContext } from "../../jobs/job.ts";
import { hour, minute } from "../../text/duration.ts";
import { advancePosition, auditLogPosition, claimEntries, positionName, settleTime } from "./position.ts";
import { followAuditLog, isAuditLogWanted } from "./subscription.ts";

const pageSize = 100;
const maxPagesPerRun = 20;
const pollInterval = 10 * minute;

/** Delivers the entries since the saved position, and returns when to read again if that's before cron's next run. */
export async function readMissedEntries(ctx: JobContext): Promise<Date | undefined> {
  followAuditLog(ctx);
  const outcome = await ignoreDiscordErrors(readPages(ctx), Code.MissingPermissions, Code.MissingAccess);
  if (outcome === "unfinished") return new Date(Date.now() + settleTime);
  return outcome && findNextPollTime(ctx);
}

async function readPages(ctx: JobContext): Promise<"finished" | "unfinished" | undefined> {
  // A later page must not settle an entry that an earlier page was too early to include.
  const readAt = Date.now();
  let after = auditLogPosition.get(ctx)?.after;
  if (after === undefined) return undefined;
  for (let pages = 0; pages < maxPagesPerRun && ctx.callsLeft() >= 10; pages++) {
    const page = await fetchPage(ctx, after);
    await ctx.events.publish(() => {
      const wanted = page.filter(({ action_type }) => isAuditLogWanted(ctx, action_type));
      const missed = claimEntries(ctx, wanted);
      return missed.map((data) => ({ kind: "auditLogEntry", data, at: createdAt(data.id), missed: true }));
    });
    advancePosition(ctx, page, readAt);
    after = page[pageSize - 1]?.id;
    if (after === undefined) return "finished";
  }
  return "unfinished";
}

/** With `after`, Discord returns the oldest entries first. */
async function fetchPage({ discord, guildId }: GuildContext, after: string): Promise<AuditLogEntry[]> {
  const { audit_log_entries: entries, users } = await discord.guilds.getAuditLogs(guildId, { after, limit: pageSize });
  return entries.map((entry) => {
    const target = users.find(({ id }) => id === entry.target_id);
    return { ...auditLogEntry.parse(entry), target: target && toEventUser(target) };
  });
}

function toEventUser({ id, username, global_name, avatar, bot = false }: APIUser): EventUser {
  return { id, username, globalName: global_name ?? null, avatar: avatar ?? null, bot };
}

/** Without a companion that forwards entries, the job polls for the rest of the hour, until cron starts it again. */
async function findNextPollTime({ config, companion }: GuildContext): Promise<Date | undefined> {
  const state = config.COMPANION_SECRET ? await companion.state() : undefined;
  if (state?.online && !state.missingCapabilities.includes("serverEvents")) return undefined;
  const now = Date.now();
  return (now % hour) + pollInterval < hour ? new Date(now + pollInterval) : undefined;
}

export async function listServers(ctx: PlanContext): Promise<string[]> {
  const listeners = ctx.bot.features.filter(({ events }) => events?.auditLogEntry);
  if (listeners.length === 0) return [];
  const { guildId, name } = persistedValues;
  const [rows, ...lists] = await Promise.all([
    ctx.db.select({ guildId }).from(persistedValues).where(eq(name, positionName)),
    ...listeners.map(({ auditLog }) => auditLog?.servers?.(ctx) ?? []),
  ]);
  const guildIds = new Set([...rows.map((row) => row.guildId), ...lists.flat()]);
  return [...guildIds].filter((id) => isAllowedGuild(ctx.config, id));
}
