import type { APIBan } from "discord-api-types/v10";
import { type GuildContext, type PageRange, parseDuration, UserError } from "edgewise";
import { isTimedOut } from "edgewise/members";
import { findDurationAttempt } from "edgewise/text";
import * as z from "zod";
import {
  type Case,
  type CaseList,
  formatCaseNumber,
  listActiveTempbans,
  listCases,
  type ModerationRequest,
  maxTimeoutDuration,
  moderate,
  requireCase,
} from "../../moderation/index.ts";
import { extendResult, resultFormat, type ToolResult, withNextPage } from "../results.ts";
import { serverTool, type Tool } from "../tool.ts";
import { requireMember, requireUser } from "./lookup.ts";
import { after, id, integer, limit, text, user_id } from "./parameters.ts";

const secondsInDay = 86_400;

const reason = z.string().trim().max(1000).optional().describe("The reason, shown to the member and in the logs");
const duration = text("The duration, such as 90s, 10m, 1h30m or 3d. A number on its own means minutes", 100);
const range = {
  limit: limit(100).default(25),
  offset: integer("The number of results to skip", 0, 1e9).default(0),
};

function parseDurationArgument(given: string, max?: number): number {
  return parseDuration(/^\s*\d+\s*$/.test(given) ? `${given}m` : given, { max });
}

/** Returns `undefined` for a permanent ban. Refuses if the duration seems to have been put in the reason by mistake. */
function parseBanDuration(given: string | undefined, reason = ""): number | undefined {
  if (given !== undefined) return given.trim().toLowerCase() === "permanent" ? undefined : parseDurationArgument(given);
  const attempt = findDurationAttempt(reason);
  if (!attempt) return undefined;
  throw new UserError('The reason mentions "{attempt}", so nobody was banned. Pass a duration, or "permanent".', {
    attempt,
  });
}

const caseResults = resultFormat(
  "case",
  (entry: Case) => ({
    number: entry.number,
    action: entry.action,
    user_id: entry.userId,
    username: entry.userName,
    channel_id: entry.channelId,
    moderator_id: entry.moderatorId,
    source: entry.source,
    via: entry.via,
    reason: entry.reason,
    created_at: entry.createdAt.toISOString(),
    expires_at: entry.expiresAt?.toISOString() ?? null,
    voided_at: entry.voidedAt?.toISOString() ?? null,
    voided_by: entry.voidedBy,
  }),
  ({ number, action, user_id, username, channel_id, moderator_id, via, reason, created_at, expires_at, voided_at }) => [
    `Case #${formatCaseNumber({ number })}: ${action} ${user_id ? `${username ?? "unknown"} (${user_id})` : (channel_id ?? "all channels")}`,
    voided_at && `voided at ${voided_at}`,
    `by ${via ?? moderator_id} at ${created_at}`,
    expires_at && `until ${expires_at}`,
    reason?.replace(/\s+/g, " "),
  ],
);

const banResults = resultFormat(
  "ban",
  ({ user, reason }: APIBan) => ({ user_id: user.id, username: user.username, reason }),
  ({ user_id, username, reason }) => [username, `ID: ${user_id}`, reason ?? "no reason"],
);

async function runAction(ctx: GuildContext, request: ModerationRequest): Promise<ToolResult> {
  const { entry, notes } = await moderate(ctx, { ...request, source: { kind: "integration", name: "MCP" } });
  return extendResult(caseResults.one(entry), notes, { notes });
}

function buildPageResult({ cases, total, isPartial = false }: CaseList, { offset }: PageRange): ToolResult {
  const seen = offset + cases.length;
  const warnings = isPartial ? ["The database can't be reached, so older cases may be missing"] : [];
  const details = { total, ...(isPartial && { is_partial: true }) };
  const result = extendResult(caseResults.list([...cases]), [`Total: ${total}`, ...warnings], details);
  return withNextPage(result, "offset", seen < total ? seen : undefined);
}

export const moderationTools: Tool[] = [
  serverTool({
    name: "ban_member",
    description: "Ban a user permanently or temporarily, even if they aren't a member. Creates a moderation case",
    effect: "destroys",
    input: {
      user_id,
      reason,
      delete_message_days: integer("The number of days of their recent messages to delete", 0, 7).default(0),
      duration: text(
        "The duration, such as 3d or permanent (the default). A number alone means minutes",
        100,
      ).optional(),
    },
    run: async (ctx, args) =>
      runAction(ctx, {
        action: "ban",
        target: await requireUser(ctx, args.user_id),
        reason: args.reason,
        duration: parseBanDuration(args.duration, args.reason),
        deleteMessageSeconds: args.delete_message_days * secondsInDay,
      }),
  }),

  serverTool({
    name: "unban_member",
    description: "Lift a permanent or temporary ban. Creates a moderation case",
    effect: "adds",
    input: { user_id, reason },
    run: async (ctx, { user_id, reason }) =>
      runAction(ctx, { action: "unban", target: await requireUser(ctx, user_id), reason }),
  }),

  serverTool({
    name: "kick_member",
    description: "Kick a member, who can rejoin with an invite. Creates a moderation case",
    effect: "destroys",
    input: { user_id, reason },
    run: async (ctx, { user_id, reason }) =>
      runAction(ctx, { action: "kick", target: await requireMember(ctx, user_id), reason }),
  }),

  serverTool({
    name: "timeout_member",
    description: "Stop a member from chatting and joining voice for up to 28 days. Creates a moderation case",
    effect: "destroys",
    input: { user_id, duration, reason },
    run: async (ctx, { user_id, duration, reason }) =>
      runAction(ctx, {
        action: "timeout",
        duration: parseDurationArgument(duration, maxTimeoutDuration),
        target: await requireMember(ctx, user_id),
        reason,
      }),
  }),

  serverTool({
    name: "remove_timeout",
    description: "Remove a member's timeout. Creates a moderation case if they had one",
    effect: "adds",
    input: { user_id, reason },
    async run(ctx, { user_id, reason }) {
      const target = await requireMember(ctx, user_id);
      const text = `${user_id} is no longer timed out`;
      if (!target.member || !isTimedOut(target.member)) return { text, data: { user_id } };
      return extendResult(await runAction(ctx, { action: "untimeout", target, reason }), [text], { user_id });
    },
  }),

  serverTool({
    name: "warn_member",
    description: "Warn a member. Creates a moderation case",
    effect: "destroys",
    input: { user_id, reason: text("The reason, shown to the member and in the logs", 1000) },
    run: async (ctx, { user_id, reason }) =>
      runAction(ctx, { action: "warn", target: await requireMember(ctx, user_id), reason }),
  }),

  serverTool({
    name: "get_bans",
    description: "List banned users, sorted by ID",
    effect: "reads",
    input: { limit: limit(255).default(100), after },
    async run({ discord, guildId }, query) {
      const page = await discord.guilds.getMemberBans(guildId, query);
      return withNextPage(banResults.list(page), "after", page[query.limit - 1]?.user.id);
    },
  }),

  serverTool({
    name: "list_cases",
    description: "List moderation cases, newest first",
    effect: "reads",
    input: {
      user_id: id("Only return cases for this user ID").optional(),
      moderator_id: id("Only return cases by this moderator").optional(),
      include_voided: z.boolean().default(false).describe("Whether to include voided cases"),
      ...range,
    },
    async run(ctx, { user_id, moderator_id, include_voided, ...page }) {
      const filter = { userId: user_id, moderatorId: moderator_id, includeVoided: include_voided };
      return buildPageResult(await listCases(ctx, filter, page), page);
    },
  }),

  serverTool({
    name: "get_case",
    description: "Get one moderation case with its staff notes",
    effect: "reads",
    input: { number: integer("The case number", 1, 2 ** 31 - 1) },
    async run(ctx, { number }) {
      const entry = await requireCase(ctx, number);
      const notes = entry.notes.map(({ authorId, text, at }) => ({
        author_id: authorId,
        text,
        created_at: new Date(at).toISOString(),
      }));
      const lines = notes.map(({ author_id, text }) => `Note by ${author_id}: ${text.replace(/\s+/g, " ")}`);
      return extendResult(caseResults.one(entry), lines, { staff_notes: notes });
    },
  }),

  serverTool({
    name: "list_tempbans",
    description: "List active temporary bans in the order they expire",
    effect: "reads",
    input: range,
    run: async (ctx, page) => buildPageResult(await listActiveTempbans(ctx, page), page),
  }),
];
