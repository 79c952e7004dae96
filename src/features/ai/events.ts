import { type GuildContext, type GuildEvent, hour, isHumanMessage, localValue, mention, minute } from "edgewise";
import { spendCooldowns } from "edgewise/commands";
import { describeMessage, getAttachments, isClaimed, refuseOnce, withChannelLocation } from "edgewise/messages";
import { isWordleGuess } from "../puzzles/index.ts";
import { assertReady, requestLimit } from "./budget.ts";
import { answerJob } from "./jobs.ts";
import { requestSchema } from "./question.ts";
import { isChatAllowed } from "./settings.ts";

/** After an outage, the companion delivers questions that nobody is waiting on any more. */
const staleAfter = 5 * minute;
/** The ID of the bot's own role, or an empty string if it was invited without one. */
const ownRole = localValue<string>("ai.own-role", { lifetime: hour });

type ChatMessage = GuildEvent<"messageCreate">;

export function answerIfAddressed(ctx: GuildContext, message: ChatMessage): Promise<void> | undefined {
  const botId = ctx.config.DISCORD_APPLICATION_ID;
  const { content, mentions, replyTo, at } = message;
  const namesRole = content.includes("<@&");
  const isAddressed = replyTo?.authorId === botId || mentions.some(({ id }) => id === botId);
  if (!(isAddressed || namesRole) || !isHumanMessage(message) || isClaimed(ctx, message)) return undefined;
  if (at <= Date.now() - staleAfter || isWordleGuess(ctx, message)) return undefined;
  return isAddressed ? answerMessage(ctx, message) : answerIfOwnRole(ctx, message);
}

/** Discord's picker offers the bot's role under the same name as the bot, and people can't tell them apart. */
async function answerIfOwnRole(ctx: GuildContext, message: ChatMessage): Promise<void> {
  const botId = ctx.config.DISCORD_APPLICATION_ID;
  let roleId = ownRole.get(ctx);
  if (roleId === undefined) {
    roleId = (await ctx.discord.guilds.getRoles(ctx.guildId)).find(({ tags }) => tags?.bot_id === botId)?.id ?? "";
    ownRole.set(ctx, roleId);
  }
  const content = message.content.replaceAll(mention.role(roleId), mention.user(botId));
  if (roleId !== "" && content !== message.content) await answerMessage(ctx, { ...message, content });
}

async function answerMessage(ctx: GuildContext, message: ChatMessage): Promise<void> {
  const { id, channelId, author } = message;
  const isAllowed =
    isChatAllowed(ctx, { channelId }) ||
    (await withChannelLocation(ctx, message, (place) => isChatAllowed(ctx, place)));
  if (!isAllowed) return;
  try {
    spendCooldowns({ ...ctx, user: author }, [requestLimit]);
    assertReady(ctx);
  } catch (error) {
    return refuseOnce(ctx, message, requestLimit, error);
  }
  const request = requestSchema.parse({
    text: describeMessage(message),
    attachments: getAttachments(message),
    mentions: message.mentions,
    hasMore: message.replyTo !== null || message.attachments.length > 0,
  });
  await answerJob.reply(ctx, request).later({ id, channelId, userId: author.id });
}
