import {
  type GuildContext,
  ignoreDiscordErrors,
  type Message,
  plainLine,
  reportFailure,
  type SentMessage,
  sendDirectMessage,
} from "edgewise";
import { isTransient } from "edgewise/errors";
import { fetchRoleHierarchy } from "edgewise/members";
import { buildRolePing, editWithFallback, sendWithFallback, unreachableMessageCodes } from "edgewise/messages";
import { getLogChannel } from "../moderation/index.ts";
import { raidModeSettings } from "./settings.ts";
import { type Raid, updateRaid } from "./store.ts";

/** Where staff are alerted, best first. */
export function listAlertChannels(ctx: GuildContext): string[] {
  const channelIds = [ctx.settings.get(raidModeSettings).alertChannel, getLogChannel(ctx)];
  return [...new Set(channelIds.filter((id) => id !== undefined))];
}

/** Posts in the first alert channel that works. It throws only if trying again could help. */
export async function postAlert(ctx: GuildContext, alert: Message, once: string): Promise<SentMessage | undefined> {
  for (const channelId of listAlertChannels(ctx)) {
    const sent = await unlessRefused(ctx, sendWithFallback(ctx, channelId, alert, { once }));
    if (sent) return sent;
  }
  return undefined;
}

/** Posts a raid's alert the first time, and edits it from then on. */
export async function publishAlert(ctx: GuildContext, raid: Raid, message: Message): Promise<void> {
  // Whoever turned raid mode on already knows, so nobody is pinged.
  const role = raid.startedBy ? undefined : ctx.settings.get(raidModeSettings).alertRole;
  const post = { ...buildRolePing(role ?? null), ...message };
  if (raid.alert) {
    const edit = editWithFallback(ctx, raid.alert.channelId, raid.alert.id, { ...post, ping: undefined });
    await ignoreDiscordErrors(edit, ...unreachableMessageCodes);
  } else if (!raid.isAnnounced) {
    const once = `raid/${raid.id}`;
    const alert = await postAlert(ctx, post, once);
    if (!alert && !raid.startedBy) await alertOwner(ctx, message, once);
    updateRaid(ctx, raid, () => ({ alert, isAnnounced: true }));
  }
}

async function alertOwner(ctx: GuildContext, { embeds }: Message, once: string): Promise<void> {
  const { server } = await fetchRoleHierarchy(ctx);
  const content = ctx.t(
    "I couldn't post this alert in **{server}**. Use `/raid status` there to ban the wave or stand down, and `/raid setup` to choose an alert channel.",
    { server: plainLine(server.name) },
  );
  await unlessRefused(ctx, sendDirectMessage(ctx, server.owner_id, { content, embeds }, { once, priority: "notice" }));
}

async function unlessRefused<T>(ctx: GuildContext, call: Promise<T>): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    if (isTransient(error)) throw error;
    reportFailure(ctx, error);
    return undefined;
  }
}
