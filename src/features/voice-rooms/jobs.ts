import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import * as z from "zod";
import { type GuildContext, type GuildEvent, ignoreDiscordErrors, job, minute } from "../../framework/index.ts";
import { adoptUnanswered } from "./create.ts";
import { openRoom, voiceChannelOf } from "./open.ts";
import { featureId, getLobbyIds } from "./settings.ts";
import { correct, doubtPresences, forgetRoom, isRoom, listRoomIds, occupantsOf, presences, rooms } from "./store.ts";

// Events only note who is where. One job then makes Discord match: a room for whoever is in a lobby, and none empty.

type VoiceState = Omit<GuildEvent<"voiceStateUpdate">, "at">;

/** A step takes up to nine calls, and Cloudflare's Free plan allows a run 50. */
const stepsPerRun = 5;
/** How often rooms are looked at while the feature is off, and so hears no events. */
const pollInterval = 5 * minute;

export function hearVoice(ctx: GuildContext, event: GuildEvent<"voiceStateUpdate">): Promise<void> | undefined {
  const before = presences.get(ctx, event.userId);
  // Muting and the like are neither a join nor a leave.
  if (before?.channelId === event.channelId && !before.isDoubted) return undefined;
  note(ctx, event, event.at);
  const matters = (before && isRoom(ctx, before.channelId)) || getLobbyIds(ctx).some((id) => id === event.channelId);
  return matters ? reconcile.schedule(ctx, {}) : undefined;
}

export function catchUp(ctx: GuildContext, { voiceStates, at }: GuildEvent<"catchUp">): Promise<void> {
  if (voiceStates) {
    for (const [userId] of presences.entries(ctx)) presences.delete(ctx, userId);
    for (const state of voiceStates) note(ctx, state, at);
    for (const id of listRoomIds(ctx)) if (!rooms.get(ctx, id)) rooms.set(ctx, id, {});
  } else {
    doubtPresences(ctx);
  }
  return reconcile.schedule(ctx, {});
}

function note(ctx: GuildContext, { userId, channelId, user, member }: VoiceState, at: number): void {
  const name = user?.bot ? undefined : (member?.nick ?? user?.globalName ?? user?.username ?? userId);
  if (channelId === null) presences.delete(ctx, userId);
  else presences.set(ctx, userId, { channelId, name, at });
}

export const reconcile = job({
  name: "voice-rooms.reconcile",
  payload: z.object({}),
  run: (ctx) =>
    ctx.lock(featureId, async () => {
      await adoptUnanswered(ctx);
      const failures: unknown[] = [];
      let taken = 0;
      for (const step of stepsDue(ctx)) {
        if (taken++ === stepsPerRun) break;
        await step().catch((error: unknown) => failures.push(error));
      }
      if (failures.length > 0) throw failures[0];
      if (!stepsDue(ctx).next().done) return new Date();
      if (ctx.settings.isOn(featureId)) return undefined;
      for (const [userId, { channelId }] of presences.entries(ctx)) {
        if (!isRoom(ctx, channelId)) presences.delete(ctx, userId);
      }
      doubtPresences(ctx);
      return rooms.entries(ctx).length > 0 ? new Date(Date.now() + pollInterval) : undefined;
    }),
});

/** Lazy, so that each kind of step is chosen with what the earlier ones have found out. */
function* stepsDue(ctx: GuildContext): Generator<() => Promise<void>> {
  for (const [userId, presence] of presences.entries(ctx)) {
    if (presence.name === undefined) continue;
    if (getLobbyIds(ctx).includes(presence.channelId)) yield () => openRoom(ctx, userId, presence);
    else if (presence.isDoubted && isRoom(ctx, presence.channelId)) {
      yield async () => correct(ctx, userId, presence, await voiceChannelOf(ctx, userId));
    }
  }
  for (const [roomId, { ownerId }] of rooms.entries(ctx)) {
    // An owner last seen in a lobby is about to be moved in, or has been and the news is on its way.
    if (ownerId && isInLobby(ctx, ownerId)) continue;
    if (occupantsOf(ctx, roomId).length === 0) yield () => closeRoom(ctx, roomId);
  }
}

function isInLobby(ctx: GuildContext, userId: string): boolean {
  const presence = presences.get(ctx, userId);
  return presence !== undefined && getLobbyIds(ctx).includes(presence.channelId);
}

async function closeRoom(ctx: GuildContext, roomId: string): Promise<void> {
  await ignoreDiscordErrors(
    ctx.discord.channels.delete(roomId, { reason: ctx.t("The voice room is empty") }),
    Code.UnknownChannel,
  );
  forgetRoom(ctx, roomId);
}
