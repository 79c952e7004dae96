import {
  cacheEventName,
  day,
  type GuildContext,
  type GuildEvent,
  getLocalDate,
  isClaimed,
  isHumanMessage,
  localMap,
  localValue,
  minute,
  runUnlessInChannels,
  second,
} from "../../framework/index.ts";
import { getTimeZone } from "../config/index.ts";
import { splitByDate } from "./days.ts";
import { weeklySettings } from "./settings.ts";
import { addActivity } from "./store.ts";

type VoiceState = Omit<GuildEvent<"voiceStateUpdate">, "at">;

/** Bounds what a leave that was never heard of can add. */
const longestStay = day;

/** Since when each member's time in voice has been running. It is counted when it ends. */
export const stays = localMap<number>("weekly.stays");
/** About when the companion last brought an event. It matters, and is kept up, only while someone is in voice. */
const lastHeard = localValue<number>("weekly.heard");

export function countMessage(ctx: GuildContext, message: GuildEvent<"messageCreate">): unknown {
  hear(ctx, message.at);
  if (!isHumanMessage(message) || isClaimed(ctx, message)) return undefined;
  return runUnlessInChannels(ctx, ctx.settings.get(weeklySettings).ignoredChannels, message, () => {
    cacheEventName(ctx, message.author, message.member);
    return addActivity(
      ctx,
      { measure: "messages", date: getLocalDate(getTimeZone(ctx), message.at), userId: message.author.id },
      1,
    );
  });
}

export function countVoice(ctx: GuildContext, event: GuildEvent<"voiceStateUpdate">): Promise<unknown> | undefined {
  const pending = endStay(ctx, event.userId, event.at);
  if (counts(ctx, event)) stays.set(ctx, event.userId, event.at);
  hear(ctx, event.at);
  return pending.length > 0 ? Promise.all(pending) : undefined;
}

/** Those still there are taken to have stayed. For the rest, time runs only until the last sign of life. */
export function catchUp(ctx: GuildContext, { voiceStates, at }: GuildEvent<"catchUp">): Promise<unknown> {
  const present = new Set(voiceStates?.filter((state) => counts(ctx, state)).map(({ userId }) => userId));
  const heardAt = lastHeard.get(ctx) ?? 0;
  const pending = stays.entries(ctx).flatMap(([userId]) => endStay(ctx, userId, present.has(userId) ? at : heardAt));
  for (const userId of present) stays.set(ctx, userId, at);
  return Promise.all(pending);
}

/** The seconds of a stay, by date. */
export function secondsOf(ctx: GuildContext, since: number, until: number): [date: string, seconds: number][] {
  const parts = splitByDate(getTimeZone(ctx), since, Math.min(until, since + longestStay));
  return parts.map(([date, length]) => [date, Math.round(length / second)]);
}

export function endStay(ctx: GuildContext, userId: string, until: number): Promise<void>[] {
  const since = stays.get(ctx, userId);
  if (since === undefined) return [];
  stays.delete(ctx, userId);
  return secondsOf(ctx, since, until).flatMap(
    ([date, seconds]) => addActivity(ctx, { measure: "voiceSeconds", date, userId }, seconds) ?? [],
  );
}

function counts(ctx: GuildContext, { channelId, user, deafened }: VoiceState): boolean {
  return channelId !== null && !user?.bot && !deafened && !isIgnored(ctx, channelId);
}

function isIgnored({ settings }: GuildContext, channelId: string): boolean {
  return settings.get(weeklySettings).ignoredChannels.includes(channelId);
}

function hear(ctx: GuildContext, at: number): void {
  if (at > (lastHeard.get(ctx) ?? 0) + minute && stays.entries(ctx).length > 0) lastHeard.set(ctx, at);
}
