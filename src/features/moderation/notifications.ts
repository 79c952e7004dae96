import {
  type GuildContext,
  hasDiscordCode,
  type Message,
  mention,
  reportFailure,
  type SentMessage,
  sendDirectMessage,
} from "edgewise";
import { type DmPriority, dmsClosedCodes, sendWithFallback } from "edgewise/messages";
import type { Case } from "./schema.ts";
import { moderationSettings } from "./settings.ts";

// These functions never throw, because a failed notification must not undo or hide the action that it reports.

type CaseEvent = "opened" | "expired" | "failed" | "stuck";

/** Identifies one event of a case, so that it is posted only once even if the job is retried. */
export function buildIdempotencyKey({ id, number, createdAt }: Case, event: CaseEvent): string {
  return `case/${number || id}/${createdAt.getTime()}/${event}`;
}

/** Posts in the log channel, if one is set. On failure, returns a note for the moderator. */
export async function postToLog(ctx: GuildContext, message: Message, once?: string): Promise<string | undefined> {
  const { logChannel } = ctx.settings.get(moderationSettings);
  if (!logChannel) return undefined;
  try {
    await sendWithFallback(ctx, logChannel, message, { once });
    return undefined;
  } catch (error) {
    return explainLogFailure(ctx, logChannel, error);
  }
}

export function explainLogFailure(ctx: GuildContext, channelId: string, error: unknown): string {
  const values = { channel: mention.channel(channelId), advice: reportFailure(ctx, error) };
  return ctx.t("I couldn't post this in the log channel, {channel}. {advice}", values);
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

/** Alerts staff about a case, falling back to a DM to its moderator. */
export function alertModerators(ctx: GuildContext, entry: Case, event: CaseEvent, alert: Message): Promise<boolean> {
  const once = buildIdempotencyKey(entry, event);
  return alertStaff(ctx, alert, { once, fallbackUserId: findResponsibleMember(ctx, entry) });
}

/** The member who asked the bot for this case, if one did. */
export function findResponsibleMember({ config }: GuildContext, { moderatorId, source }: Case): string | null {
  return moderatorId === config.DISCORD_APPLICATION_ID || source === "discord" ? null : moderatorId;
}

/** The message that was sent, or a note for the moderator about why it was not. */
export type Delivery = SentMessage | { readonly problem: string };

export function listProblems(delivery: Delivery | undefined): string[] {
  return delivery && "problem" in delivery ? [delivery.problem] : [];
}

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
      return { problem: ctx.t("I couldn't notify them. Their DMs may be closed.") };
    }
    return { problem: ctx.t("I couldn't notify them. {advice}", { advice: reportFailure(ctx, error) }) };
  }
}
