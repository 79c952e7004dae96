import { clip, command, type MemberContext, type Message, option, plainLine, UserError } from "edgewise";
import { findDurationAttempt } from "edgewise/text";
import { maxTimeoutDuration } from "../actions.ts";
import { maxReasonLength } from "../changes.ts";
import type { ModerationRequest } from "../execute.ts";
import { moderate } from "../moderate.ts";
import { resultView } from "../views.ts";
import { deleteMessagesOption, logReasonOption, secondsToDelete } from "./options.ts";

const reason = option.string("The reason, which is shown to the member and in the log", { max: maxReasonLength });

async function runAction(ctx: MemberContext, request: Omit<ModerationRequest, "moderator">): Promise<Message> {
  return resultView(ctx, await moderate(ctx, { ...request, moderator: ctx.user }));
}

export const ban = command({
  name: "ban",
  description: "Ban a user, permanently or temporarily",
  synonyms: ["tempban", "hackban"],
  prefix: { rest: "reason" },
  permissions: ["BanMembers"],
  botPermissions: ["BanMembers"],
  tool: { confirm: true },
  options: {
    user: option.user("The user to ban. If they've left the server, paste their ID"),
    duration: option
      .durationOrPermanent("How long the ban lasts, such as 3d or 1h30m (default: permanent)")
      .optional((t) => t("permanent")),
    reason: reason.optional(),
    delete_messages: deleteMessagesOption,
  },
  validate({ duration, reason }) {
    const attempt = duration === undefined && findDurationAttempt(reason ?? "");
    if (!attempt) return;
    throw new UserError(
      "I haven't banned anyone yet. Your reason mentions “{attempt}”, but you didn't set a duration. Run the command again with a duration, such as `duration:3d` or `duration:permanent`.",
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
  description: "Unban a user",
  permissions: ["BanMembers"],
  botPermissions: ["BanMembers"],
  tool: { confirm: true },
  options: {
    user: option.user("The ID of the user to unban"),
    reason: logReasonOption,
  },
  run: (ctx, { user, reason }) => runAction(ctx, { action: "unban", target: user, reason }),
});

export const kick = command({
  name: "kick",
  description: "Kick a member from the server. They can rejoin with an invite",
  permissions: ["KickMembers"],
  botPermissions: ["KickMembers"],
  tool: { confirm: true },
  options: { user: option.member("The member to kick"), reason: reason.optional() },
  run: (ctx, { user, reason }) => runAction(ctx, { action: "kick", target: user, reason }),
});

export const timeout = command({
  name: "timeout",
  description: "Temporarily stop a member from chatting and joining voice channels",
  synonyms: ["mute", "tempmute"],
  permissions: ["ModerateMembers"],
  botPermissions: ["ModerateMembers"],
  tool: { confirm: true },
  options: {
    user: option.member("The member to time out"),
    duration: option.duration("How long the timeout lasts, such as 10m or 1d (maximum: 28 days)", {
      max: maxTimeoutDuration,
    }),
    reason: reason.optional(),
  },
  run: (ctx, { user, duration, reason }) => runAction(ctx, { action: "timeout", target: user, duration, reason }),
});

export const untimeout = command({
  name: "untimeout",
  description: "Remove a member's timeout",
  synonyms: ["unmute"],
  permissions: ["ModerateMembers"],
  botPermissions: ["ModerateMembers"],
  tool: { confirm: true },
  options: { user: option.member("The member whose timeout to remove"), reason: reason.optional() },
  run: (ctx, { user, reason }) => runAction(ctx, { action: "untimeout", target: user, reason }),
});

export const warn = command({
  name: "warn",
  description: "Warn a member and add the warning to their moderation history",
  permissions: ["ModerateMembers"],
  tool: { confirm: true },
  options: { user: option.member("The member to warn"), reason },
  run: (ctx, { user, reason }) => runAction(ctx, { action: "warn", target: user, reason }),
});
