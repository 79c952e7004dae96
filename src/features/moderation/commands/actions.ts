import {
  type Cooldown,
  clip,
  command,
  findDurationAttempt,
  type MemberContext,
  type Message,
  minute,
  option,
  plainLine,
  UserError,
  withServerLocale,
} from "../../../framework/index.ts";
import { maxTimeoutDuration } from "../actions.ts";
import { type ModerationRequest, moderate } from "../moderate.ts";
import { postToLog } from "../notifications.ts";
import { purge } from "../purge.ts";
import { formatPurgeSummary, purgeLogView, resultView } from "../views.ts";

/** Limits what a stolen moderator account can do in a minute. */
const destructiveCooldown: Cooldown = { name: "moderation.drastic", per: "user", uses: 5, window: minute };
const routineCooldown: Cooldown = { name: "moderation.routine", per: "user", uses: 20, window: minute };

const reason = option.string("Why. The member and the log see this", { max: 1000 });

const secondsToDelete = { none: 0, "1h": 3600, "6h": 21_600, "24h": 86_400, "3d": 259_200, "7d": 604_800 };

async function runAction(ctx: MemberContext, order: Omit<ModerationRequest, "moderator">): Promise<Message> {
  return resultView(ctx, await moderate(ctx, { ...order, moderator: ctx.user }));
}

export const ban = command({
  name: "ban",
  description: "Ban someone, for good or for a while",
  typed: { rest: "reason" },
  permissions: ["BanMembers"],
  botPermissions: ["BanMembers"],
  cooldown: destructiveCooldown,
  tool: { confirm: true },
  options: {
    user: option.user("Who to ban. Paste their id if they have left"),
    duration: option.durationOrPermanent("How long, such as 3d or 1h30m. Permanent if left out").optional(),
    reason: reason.optional(),
    delete_messages: option
      .choice("Delete their recent messages too", {
        none: "None",
        "1h": "Last hour",
        "6h": "Last 6 hours",
        "24h": "Last 24 hours",
        "3d": "Last 3 days",
        "7d": "Last 7 days",
      })
      .default("none"),
  },
  validate({ duration, reason }) {
    const attempt = duration === undefined && findDurationAttempt(reason ?? "");
    if (!attempt) return;
    throw new UserError(
      "Your reason mentions “{attempt}”, but the ban has no duration, so I haven't banned anyone. Add `duration:3d` with the length that you want, or `duration:permanent`.",
      { attempt: plainLine(clip(attempt, 60)) },
    );
  },
  run: (ctx, { user, duration, reason, delete_messages }) =>
    runAction(ctx, {
      action: "ban",
      target: user,
      duration: duration === Number.POSITIVE_INFINITY ? undefined : duration,
      reason,
      deleteMessageSeconds: secondsToDelete[delete_messages],
    }),
});

export const unban = command({
  name: "unban",
  description: "Lift a ban now",
  permissions: ["BanMembers"],
  botPermissions: ["BanMembers"],
  cooldown: destructiveCooldown,
  tool: { confirm: true },
  options: {
    user: option.user("Who to unban. Paste their id"),
    reason: option.string("Why. The log sees this", { max: 1000 }).optional(),
  },
  run: (ctx, { user, reason }) => runAction(ctx, { action: "unban", target: user, reason }),
});

export const kick = command({
  name: "kick",
  description: "Remove someone, who may join again",
  permissions: ["KickMembers"],
  botPermissions: ["KickMembers"],
  cooldown: routineCooldown,
  tool: { confirm: true },
  options: { user: option.member("Who to kick"), reason: reason.optional() },
  run: (ctx, { user, reason }) => runAction(ctx, { action: "kick", target: user, reason }),
});

export const timeout = command({
  name: "timeout",
  description: "Stop someone from writing and speaking for a while",
  permissions: ["ModerateMembers"],
  botPermissions: ["ModerateMembers"],
  cooldown: routineCooldown,
  tool: { confirm: true },
  options: {
    user: option.member("Who to time out"),
    duration: option.duration("How long, such as 10m or 1d. At most 28 days", { max: maxTimeoutDuration }),
    reason: reason.optional(),
  },
  run: (ctx, { user, duration, reason }) => runAction(ctx, { action: "timeout", target: user, duration, reason }),
});

export const warn = command({
  name: "warn",
  description: "Warn someone, and keep it on their record",
  permissions: ["ModerateMembers"],
  cooldown: routineCooldown,
  tool: { confirm: true },
  options: { user: option.member("Who to warn"), reason },
  run: (ctx, { user, reason }) => runAction(ctx, { action: "warn", target: user, reason }),
});

export const nuke = command({
  name: "nuke",
  description: "Delete this channel's latest messages, except pinned ones",
  typed: { vanishes: true },
  permissions: ["ManageMessages"],
  botPermissions: ["ViewChannel", "ReadMessageHistory", "ManageMessages"],
  cooldown: destructiveCooldown,
  tool: { confirm: true },
  private: true,
  options: {
    count: option.integer("How many", { min: 1, max: 100 }),
    user: option.user("Only this person's").optional(),
  },
  async run(ctx, { count, user }) {
    const reason = withServerLocale(ctx).t("/nuke by {name}", { name: ctx.user.username });
    const result = await purge(ctx, {
      channelId: ctx.channel.id,
      count,
      authorId: user?.id,
      before: ctx.requestId,
      reason,
    });
    const logProblem =
      result.deleted > 0 && (await postToLog(ctx, purgeLogView(withServerLocale(ctx), result.deleted, user)));
    return [formatPurgeSummary(ctx, result, count), logProblem].filter(Boolean).join("\n");
  },
});
