import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  type CallerContext,
  command,
  displayName,
  ignoreDiscordErrors,
  option,
  UserError,
  withServerLocale,
} from "edgewise";
import { postToLog } from "../notifications.ts";
import { reserveDrasticActions, settleDrasticActions } from "../policy/limit.ts";
import { assertCanApplyFilter } from "./filter.ts";
import { purge } from "./purge.ts";
import { purgeGuards, startPurge } from "./task.ts";
import { formatPurgeSummary, kindLabels, purgeLogView } from "./views.ts";

const scanLimit = 10_000;

const author = option.user("Only delete messages from this user").optional();

/** Returns the ID of the message in this channel that a link or an ID refers to. */
async function parseMessageId(text: string, { discord, channel }: CallerContext): Promise<string> {
  // The second form is what Discord copies when you hold Shift.
  const linked = /\/channels\/\d+\/(\d{17,20})\/(\d{17,20})\b/.exec(text) ?? /^(\d{17,20})-(\d{17,20})$/.exec(text);
  const [, channelId, messageId] = linked ?? [];
  if (messageId && channelId === channel.id) return messageId;
  if (messageId) throw new UserError("That message is in another channel. Run the command there instead.");
  // Any other kind of ID would be read as a point in time, and could delete far more than was meant.
  const message =
    /^\d{17,19}$/.test(text) &&
    (await ignoreDiscordErrors(discord.channels.getMessage(channel.id, text), Code.UnknownMessage));
  if (message) return message.id;
  throw new UserError("I couldn't find that message in this channel. Right-click it and choose **Copy Message Link**.");
}

export const purgeCommand = command({
  name: "purge",
  description: "Delete up to 1,000 messages in this channel, with optional filters. Pinned messages are kept",
  help: "`count` is how many matching messages to delete, newest first. I search up to 10,000 messages to find them.\n- `/purge count:50`\n- `/purge count:200 only:invites`\n- `/purge count:1000 after:<message link>` deletes everything since that message",
  synonyms: ["clear", "prune", "clean"],
  prefix: { rest: "contains" },
  ...purgeGuards,
  private: true,
  options: {
    count: option.integer("The number of messages to delete", { min: 1, max: 1000 }),
    user: author,
    only: option.choice("Only delete this kind of message", kindLabels).optional(),
    contains: option.string("Only delete messages that contain this text", { max: 200 }).optional(),
    after: option.custom("Only delete messages sent after this one. Paste its link or ID", parseMessageId).optional(),
  },
  async run(ctx, { count, user, only, contains, after }) {
    const reason = withServerLocale(ctx).t("/purge used by {name}", { name: ctx.user.username });
    const request = { channelId: ctx.channel.id, count, authorId: user?.id, only, contains, after, scanLimit, reason };
    await assertCanApplyFilter(ctx, request);
    return startPurge(ctx, request, user && displayName(user));
  },
});

export const nuke = command({
  name: "nuke",
  description: "Purge recent messages in this channel. Pinned messages are kept",
  prefix: { vanishes: true },
  ...purgeGuards,
  tool: { confirm: true },
  private: true,
  options: { count: option.integer("The number of messages to delete", { min: 1, max: 100 }), user: author },
  async run(ctx, { count, user }) {
    const inServerLocale = withServerLocale(ctx);
    const reason = inServerLocale.t("/nuke used by {name}", { name: ctx.user.username });
    const request = { channelId: ctx.channel.id, count, authorId: user?.id, before: ctx.requestId, reason };
    const reservation = await reserveDrasticActions(ctx);
    const result = await purge(ctx, request).catch((error: unknown) => {
      settleDrasticActions(ctx, reservation, 0);
      throw error;
    });
    settleDrasticActions(ctx, reservation, Math.min(result.deleted, 1));
    const moderator = { id: ctx.user.id, name: displayName(ctx.user) };
    const post = purgeLogView(
      inServerLocale,
      request,
      { moderator, authorName: user && displayName(user) },
      result.deleted,
    );
    const logProblem = result.deleted > 0 && (await postToLog(ctx, post));
    return [formatPurgeSummary(ctx, result, count), logProblem].filter(Boolean).join("\n");
  },
});
