import * as z from "zod";
import {
  findDurationAttempt,
  type GuildContext,
  type PageRange,
  parseDuration,
  UserError,
} from "../../../framework/index.ts";
import {
  type Case,
  listActiveTempbans,
  listCases,
  type ModerationRequest,
  maxTimeoutDuration,
  moderate,
} from "../../moderation/index.ts";
import { formatLines, serverTool, type Tool, type ToolResult } from "../tool.ts";
import { requireMember, requireUser } from "./lookup.ts";
import { auditReason, id, integer, text, user_id } from "./parameters.ts";

const secondsInDay = 86_400;

const reason = z.string().trim().max(1000).optional().describe("Why. The member, the case and the audit log get this");
const duration = text("How long, such as 90s, 10m, 1h30m or 3d. A bare number is minutes", 100);
const range = {
  limit: integer("How many", 1, 100).default(25),
  offset: integer("How many to skip", 0, 1e9).default(0),
};

function parseDurationArgument(given: string, max?: number): number {
  return parseDuration(/^\s*\d+\s*$/.test(given) ? `${given}m` : given, { max });
}

/** Returns `undefined` for a permanent ban. Refuses if the duration seems to have been put in the reason by mistake. */
function parseBanDuration(given: string | undefined, reason = ""): number | undefined {
  if (given !== undefined) return given.trim().toLowerCase() === "permanent" ? undefined : parseDurationArgument(given);
  const attempt = findDurationAttempt(reason);
  if (!attempt) return undefined;
  throw new UserError('The reason mentions "{attempt}", so nobody was banned. Give a duration, or "permanent".', {
    attempt,
  });
}

function toCaseData(entry: Case): Record<string, unknown> {
  return {
    number: entry.number,
    action: entry.action,
    user_id: entry.userId,
    username: entry.userName,
    moderator_id: entry.moderatorId,
    via: entry.via,
    reason: entry.reason,
    created_at: entry.createdAt.toISOString(),
    expires_at: entry.expiresAt?.toISOString() ?? null,
  };
}

function formatCase({
  number,
  action,
  userName,
  userId,
  via,
  moderatorId,
  createdAt,
  expiresAt,
  reason,
}: Case): string {
  const parts = [
    `Case #${number}: ${action} ${userName ?? "unknown"} (${userId})`,
    `by ${via ?? moderatorId} at ${createdAt.toISOString()}`,
    expiresAt && `until ${expiresAt.toISOString()}`,
    reason?.replace(/\s+/g, " "),
  ];
  return parts.filter(Boolean).join(" | ");
}

async function runAction(ctx: GuildContext, request: Omit<ModerationRequest, "moderator">): Promise<ToolResult> {
  const { entry, notes } = await moderate(ctx, { ...request, moderator: { via: "MCP" } });
  return { text: [formatCase(entry), ...notes].join("\n"), data: { case: toCaseData(entry), notes } };
}

function buildPageResult({ cases, total }: { cases: Case[]; total: number }, { offset }: PageRange): ToolResult {
  const seen = offset + cases.length;
  const more = seen < total ? `\nThere are ${total} in all: go on with offset=${seen}.` : "";
  return { text: formatLines(cases, formatCase, "None.") + more, data: { cases: cases.map(toCaseData), total } };
}

export const moderationTools: Tool[] = [
  serverTool({
    name: "ban_member",
    description: "Ban a user, who need not be in the server, permanently or temporarily. It makes a case",
    effect: "destroys",
    input: {
      user_id,
      reason,
      delete_message_days: integer("Delete their messages of the last so many days", 0, 7).default(0),
      duration: text("How long, such as 1h30m or 3d, or permanent. A bare number is minutes", 100).optional(),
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
    description: "Lift a ban or a tempban. It makes a case",
    effect: "adds",
    input: { user_id, reason },
    run: async (ctx, { user_id, reason }) =>
      runAction(ctx, { action: "unban", target: await requireUser(ctx, user_id), reason }),
  }),

  serverTool({
    name: "kick_member",
    description: "Remove a member, who may join again. It makes a case",
    effect: "destroys",
    input: { user_id, reason },
    run: async (ctx, { user_id, reason }) =>
      runAction(ctx, { action: "kick", target: await requireMember(ctx, user_id), reason }),
  }),

  serverTool({
    name: "timeout_member",
    description: "Stop a member from writing and speaking, for at most 28 days. It makes a case",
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
    description: "End a member's timeout now",
    effect: "adds",
    input: { user_id },
    async run({ discord, guildId }, { user_id }) {
      await discord.guilds.editMember(guildId, user_id, { communication_disabled_until: null }, auditReason);
      return { text: `${user_id} is no longer timed out`, data: { user_id } };
    },
  }),

  serverTool({
    name: "warn_member",
    description: "Warn a member. It makes a case",
    effect: "destroys",
    input: { user_id, reason: text("Why. The member and the case get this", 1000) },
    run: async (ctx, { user_id, reason }) =>
      runAction(ctx, { action: "warn", target: await requireMember(ctx, user_id), reason }),
  }),

  serverTool({
    name: "get_bans",
    description: "List everyone who is banned, in order of id",
    effect: "reads",
    input: { limit: integer("How many", 1, 255).default(100), after: id("Only ids above this one").optional() },
    async run({ discord, guildId }, query) {
      const page = await discord.guilds.getMemberBans(guildId, query);
      const bans = page.map(({ user, reason }) => ({ user_id: user.id, username: user.username, reason }));
      const next_after = bans[query.limit - 1]?.user_id;
      const lines = formatLines(
        bans,
        (ban) => `${ban.username} | ID: ${ban.user_id} | ${ban.reason ?? "no reason"}`,
        "No bans.",
      );
      const more = next_after ? `\nThere may be more: go on with after=${next_after}.` : "";
      return { text: lines + more, data: { bans, next_after } };
    },
  }),

  serverTool({
    name: "list_cases",
    description: "List the moderation cases, newest first",
    effect: "reads",
    input: { user_id: id("Only the cases against this user").optional(), ...range },
    run: async (ctx, { user_id, ...page }) => buildPageResult(await listCases(ctx, user_id, page), page),
  }),

  serverTool({
    name: "list_tempbans",
    description: "List the tempbans that are running, soonest to end first",
    effect: "reads",
    input: range,
    run: async (ctx, page) => buildPageResult(await listActiveTempbans(ctx, page), page),
  }),
];
