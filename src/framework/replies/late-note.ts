import { RESTJSONErrorCodes as Code, MessageFlags } from "discord-api-types/v10";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import { sleep } from "../../platform/timeout.ts";
import type { GuildContext, MemberContext } from "../context.ts";
import { buildMessageBody } from "./body.ts";
import type { Origin } from "./reply-stream.ts";
import { sendMessage, unreachableMessageCodes } from "./send.ts";

/** In milliseconds. Together they cover the 30 seconds that the Worker has to deliver a deferred reply. */
const replyCheckDelays = [0, 500, 1_500, 4_000, 8_000, 16_000];

/**
 * Where to reach the member whose command or click is being handled, after it has been answered. The result is JSON,
 * so a job can use it. Returns `undefined` if the request didn't come from a member in Discord.
 */
export function getOrigin(ctx: GuildContext | MemberContext): Origin | undefined {
  if (!("user" in ctx) || ctx.channel.id === "") return undefined;
  const id = ctx.interaction?.id ?? ctx.requestId;
  if (id === undefined) return undefined;
  return { id, token: ctx.interaction?.token, userId: ctx.user.id, channelId: ctx.channel.id, locale: ctx.t.locale };
}

/** The context with the language of the member who made the request. */
export function withOriginLocale<Context extends GuildContext>(ctx: Context, origin: Origin | undefined): Context {
  return origin?.locale === undefined ? ctx : { ...ctx, t: ctx.t.forLocale(origin.locale) };
}

/**
 * Tells a member something after their request has been answered: privately for an interaction, and as a reply for a
 * prefix command. The note is dropped if they can no longer be reached. It waits for the answer to go out first, so
 * call it from a job and not from the handler.
 */
export async function sendLateNote(ctx: GuildContext, origin: Origin, content: string, once?: string): Promise<void> {
  const { id, token, channelId } = origin;
  const delivery =
    token === undefined
      ? // A prefix command holds this lock until it has replied.
        ctx.lock(`reply/${id}`, async () => void (await sendMessage(ctx, channelId, content, { replyTo: id, once })))
      : sendFollowUp(ctx, token, content);
  await ignoreDiscordErrors(delivery, Code.UnknownWebhook, Code.InvalidWebhookToken, ...unreachableMessageCodes);
}

async function sendFollowUp(ctx: GuildContext, token: string, content: string): Promise<void> {
  if (!(await waitForReply(ctx, token))) return;
  const body = { ...buildMessageBody({ content }).data, flags: MessageFlags.Ephemeral };
  await ctx.discord.interactions.followUp(ctx.config.DISCORD_APPLICATION_ID, token, body);
}

/** While a deferred reply is still loading, a follow-up would take its place and be visible to everyone. */
async function waitForReply({ discord, config }: GuildContext, token: string): Promise<boolean> {
  for (const delay of replyCheckDelays) {
    await sleep(delay);
    const lookup = discord.interactions.getOriginalReply(config.DISCORD_APPLICATION_ID, token);
    const reply = await ignoreDiscordErrors(lookup, Code.UnknownMessage);
    if (!((reply?.flags ?? 0) & MessageFlags.Loading)) return true;
  }
  return false;
}
