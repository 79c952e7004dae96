import {
  type DmPriority,
  dmsClosedCodes,
  type GuildContext,
  hasDiscordCode,
  type Message,
  mention,
  reportFailure,
  type SentMessage,
  sendDirectMessage,
  sendWithFallback,
} from "../../framework/index.ts";
import type { Case } from "./schema.ts";
import { moderationSettings } from "./settings.ts";

// None of these throws: a post that fails must not undo or hide the action that it reports.

/** Names one event in a case's life, so that it is posted once however often the job runs. */
export function buildIdempotencyKey(
  { number, createdAt }: Case,
  event: "opened" | "expired" | "failed" | "stuck",
): string {
  return `case/${number}/${createdAt.getTime()}/${event}`;
}

/** Posts in the log channel, if there is one. Returns what to tell the moderator if that fails. */
export async function postToLog(ctx: GuildContext, message: Message, once?: string): Promise<string | undefined> {
  const { logChannel } = ctx.settings.get(moderationSettings);
  if (!logChannel) return undefined;
  try {
    await sendWithFallback(ctx, logChannel, message, { once });
    return undefined;
  } catch (error) {
    const channel = mention.channel(logChannel);
    return ctx.t("I couldn't log this in {channel}. {advice}", { channel, advice: reportFailure(ctx, error) });
  }
}

/** Posts in the log channel or, failing that, sends a DM to the fallback user. Returns whether it arrived. */
export async function alertStaff(
  ctx: GuildContext,
  alert: Message,
  { once, fallbackUserId }: { once?: string; fallbackUserId?: string | null } = {},
): Promise<boolean> {
  const { logChannel } = ctx.settings.get(moderationSettings);
  if (logChannel && (await postToLog(ctx, alert, once)) === undefined) return true;
  if (!fallbackUserId) return false;
  return "id" in (await tryDirectMessage(ctx, fallbackUserId, alert, { once, priority: "automatic" }));
}

/** An alert about a case falls back on its moderator. */
export function alertModerators(ctx: GuildContext, about: Case, alert: Message, once: string): Promise<boolean> {
  return alertStaff(ctx, alert, { once, fallbackUserId: about.via === null ? about.moderatorId : null });
}

/** The message that was sent, or what to tell the moderator. */
export type Delivery = SentMessage | { readonly problem: string };

export async function tryDirectMessage(
  ctx: GuildContext,
  userId: string,
  message: Message,
  { once, priority }: { once?: string; priority: DmPriority },
): Promise<Delivery> {
  try {
    return await sendDirectMessage(ctx, userId, message, { once: once && `${ctx.guildId}/${once}`, priority });
  } catch (error) {
    if (hasDiscordCode(error, ...dmsClosedCodes)) {
      return { problem: ctx.t("I couldn't tell them: their direct messages may be closed.") };
    }
    return { problem: ctx.t("I couldn't tell them. {advice}", { advice: reportFailure(ctx, error) }) };
  }
}
