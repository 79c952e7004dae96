import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  fetchVoiceChannel,
  type GuildContext,
  type GuildEvent,
  ignoreDiscordErrors,
  localMap,
  type MemberRecord,
  personalData,
} from "../../framework/index.ts";

/** The voice channel of each human who is in one. Discord's REST API cannot list them. */
const seats = localMap<string>("music.seats");

export const seatRecord: MemberRecord = personalData.inStorage(seats, {
  kept: "Which voice channel you are in stays until you leave it.",
});

type VoiceState = Pick<GuildEvent<"voiceStateUpdate">, "userId" | "channelId" | "user">;

/** Returns the channel that a human has just left, if any. Muting or deafening leaves none. */
export function noteVoiceState(ctx: GuildContext, { userId, channelId, user }: VoiceState): string | undefined {
  if (user?.bot || userId === ctx.config.DISCORD_APPLICATION_ID) return undefined;
  const before = seats.get(ctx, userId);
  if (before === (channelId ?? undefined)) return undefined;
  if (channelId) seats.set(ctx, userId, channelId);
  else seats.delete(ctx, userId);
  return before;
}

export function noteAllVoiceStates(ctx: GuildContext, states: readonly VoiceState[]): void {
  const present = new Set(states.map(({ userId }) => userId));
  for (const [userId] of seats.entries(ctx)) if (!present.has(userId)) seats.delete(ctx, userId);
  for (const state of states) noteVoiceState(ctx, state);
}

export function lastSeenIn(ctx: GuildContext, userId: string): string | undefined {
  return seats.get(ctx, userId);
}

/** Events can be missed or late, so Discord must confirm one human, and that `leaverId` has not come back since. */
export async function hasListener(ctx: GuildContext, channelId: string, leaverId?: string): Promise<boolean> {
  const isThere = (userId: string): Promise<boolean | undefined> => {
    const answer = fetchVoiceChannel(ctx, userId).then((actual) => actual === channelId);
    return ignoreDiscordErrors(answer, Code.MissingAccess, Code.MissingPermissions);
  };
  for (const [userId] of seats.entries(ctx).filter(([, seat]) => seat === channelId)) {
    // A moderator can move the bot to where it may not connect, and so may not ask.
    if ((await isThere(userId)) ?? true) return true;
  }
  return leaverId !== undefined && (await isThere(leaverId)) === true;
}
