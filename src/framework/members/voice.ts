import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import type { EventData, LinkEvent } from "../../platform/link/protocol.ts";
import type { GuildContext } from "../context.ts";
import { toPerson } from "../events/event-user.ts";
import type { DerivedEvent, EventPayloads } from "../events/payloads.ts";
import type { Tracker } from "../events/tracker.ts";
import { type LocalMap, localMap } from "../storage/local.ts";
import type { MemberRecord } from "./data.ts";
import { fetchVoiceChannel } from "./fetch.ts";
import { oncePerObject } from "./migration.ts";

/** A human's connection to voice in this server. Times are in epoch milliseconds. */
export interface VoiceSession {
  readonly userId: string;
  readonly channelId: string;
  readonly deafened: boolean;
  /** When they connected. Moving to another channel does not change it. */
  readonly joinedAt: number;
  /** When `channelId` or `deafened` last changed. */
  readonly changedAt: number;
}

interface Row {
  /** What the events say. New events are compared with this, so that a correction does not swallow them. */
  readonly session?: VoiceSession;
  /** What Discord's REST API has said since, if that differs. A null channel means that they are not in voice. */
  readonly correction?: { readonly channelId: string | null; readonly at: number };
}

type VoiceState = EventData<"voiceStateUpdate">;
type VoiceChange = EventPayloads["memberVoiceChange"];
type Timing = Pick<VoiceChange, "missed" | "lastHeardAt"> & { readonly at: number };

/** By user ID. Discord's REST API can't list who is in voice. */
const table = localMap<Row>("members.voice");

const migrate = oncePerObject((ctx) => {
  const entries = ctx.bot.features.flatMap((feature) => feature.migrateMemberState?.voice?.(ctx) ?? []);
  for (const [userId, parts] of Map.groupBy(entries, (entry) => entry.userId)) {
    const known: Partial<VoiceSession> = Object.assign({}, ...parts);
    // An unknown state counts as deafened, so that nobody is credited with time that they may not have spent.
    const { channelId = "", deafened = true, changedAt = Date.now(), joinedAt = changedAt } = known;
    table.set(ctx, userId, { session: { userId, channelId, deafened, joinedAt, changedAt } });
  }
});

function openTable(ctx: GuildContext): LocalMap<Row> {
  migrate(ctx);
  return table;
}

/** The user's voice session, if they are in voice. It is tracked while a feature has a `memberVoice…` handler. */
export function getVoiceSession(ctx: GuildContext, userId: string): VoiceSession | undefined {
  return applyCorrection(userId, openTable(ctx).get(ctx, userId));
}

/** The sessions of all humans in voice, or of those in one channel. */
export function listVoiceSessions(ctx: GuildContext, channelId?: string): VoiceSession[] {
  return openTable(ctx)
    .entries(ctx)
    .flatMap(([userId, row]) => applyCorrection(userId, row) ?? [])
    .filter((session) => channelId === undefined || session.channelId === channelId);
}

/**
 * Fetches the voice channel that a human is in, and corrects what `getVoiceSession` and `listVoiceSessions` return.
 * It emits no event, and one that is still on its way arrives as usual. Throws like `fetchVoiceChannel`.
 */
export async function refreshVoiceSession(ctx: GuildContext, userId: string): Promise<string | undefined> {
  const before = openTable(ctx).get(ctx, userId);
  const channelId = await fetchVoiceChannel(ctx, userId);
  const row = table.get(ctx, userId);
  const hasNewerEvent = JSON.stringify(row) !== JSON.stringify(before);
  if (!hasNewerEvent && applyCorrection(userId, row)?.channelId !== channelId) {
    const session = row?.session;
    const correction = session?.channelId === channelId ? undefined : { channelId: channelId ?? null, at: Date.now() };
    saveRow(ctx, userId, { session, correction });
  }
  return channelId;
}

/**
 * Whether a human is in this voice channel. Events can be late or missed, so this checks with Discord: first for each
 * member who is believed to be there, then for `otherIds`, until one is confirmed.
 */
export async function isVoiceChannelOccupied(
  ctx: GuildContext,
  channelId: string,
  otherIds: readonly string[] = [],
): Promise<boolean> {
  const knownIds = listVoiceSessions(ctx, channelId).map(({ userId }) => userId);
  for (const userId of new Set([...knownIds, ...otherIds])) {
    const lookup = refreshVoiceSession(ctx, userId).then((actual) => actual === channelId);
    // Discord does not answer for a channel that the bot may not connect to, so the events have to be trusted.
    const isThere = await ignoreDiscordErrors(lookup, Code.MissingAccess, Code.MissingPermissions);
    if (isThere ?? knownIds.includes(userId)) return true;
  }
  return false;
}

/** The member's voice session, for `/mydata`. */
export const voiceRecord: MemberRecord = {
  kept: "A record of which voice channel you're in is kept until you leave that channel.",
  read: getVoiceSession,
};

export const voiceTracker: Tracker = {
  inputs: ["voiceStateUpdate", "catchUp"],
  outputs: ["memberVoiceJoin", "memberVoiceMove", "memberVoiceLeave", "memberVoiceChange"],
  track(ctx, event, lastHeardAt) {
    const timing = { at: event.at, lastHeardAt, missed: event.kind === "catchUp" };
    return listStates(ctx, event).flatMap((state) => trackState(ctx, state, timing));
  },
  updateExisting(ctx, event) {
    const timing = { at: event.at, lastHeardAt: 0, missed: false };
    for (const state of listStates(ctx, event)) {
      if (openTable(ctx).get(ctx, state.userId)) trackState(ctx, state, timing);
    }
  },
};

/** The voice states that an event reports. Anyone in the table who is missing from a snapshot has left. */
function listStates(ctx: GuildContext, { kind, data }: LinkEvent): VoiceState[] {
  if (kind === "voiceStateUpdate") return [data];
  if (kind !== "catchUp" || !data.voiceStates) return [];
  const present = new Set(data.voiceStates.map(({ userId }) => userId));
  const absent = openTable(ctx)
    .entries(ctx)
    .filter(([userId]) => !present.has(userId))
    .map(([userId]) => ({ userId, channelId: null, user: null, member: null, muted: false, deafened: false }));
  return [...absent, ...data.voiceStates];
}

function trackState(ctx: GuildContext, state: VoiceState, { at, ...timing }: Timing): DerivedEvent[] {
  const { userId, channelId } = state;
  if (state.user?.bot || userId === ctx.config.DISCORD_APPLICATION_ID) return [];
  const row = openTable(ctx).get(ctx, userId);
  const { session, correction } = row ?? {};
  // If a later event disagrees with a correction, the event that would have confirmed the correction was lost.
  const hasLostEvent = correction !== undefined && correction.at < at && correction.channelId !== channelId;
  const previous = hasLostEvent ? applyCorrection(userId, row) : session;
  const current = advanceSession(previous, state, at);
  if (current === session && !correction) return [];
  saveRow(ctx, userId, { session: current });

  const change = { ...timing, userId, user: state.user ? toPerson(state.user, state.member) : undefined };
  return [
    ...buildEvents({ ...change, previous: session, current: previous, missed: true }),
    ...buildEvents({ ...change, previous, current }),
  ];
}

/** Returns the same object if nothing has changed. */
function advanceSession(
  session: VoiceSession | undefined,
  { userId, channelId, deafened }: Pick<VoiceState, "userId" | "channelId" | "deafened">,
  at: number,
): VoiceSession | undefined {
  if (channelId === null) return undefined;
  if (session?.channelId === channelId && session.deafened === deafened) return session;
  return { userId, channelId, deafened, joinedAt: session?.joinedAt ?? at, changedAt: at };
}

function applyCorrection(userId: string, { session, correction }: Row = {}): VoiceSession | undefined {
  if (!correction) return session;
  const state = { userId, channelId: correction.channelId, deafened: session?.deafened ?? false };
  return advanceSession(session, state, correction.at);
}

function buildEvents(data: VoiceChange): DerivedEvent[] {
  const { previous, current } = data;
  if (previous === current) return [];
  const change: DerivedEvent = { kind: "memberVoiceChange", data };
  if (previous && !current) return [{ kind: "memberVoiceLeave", data: { ...data, previous } }, change];
  if (current && !previous) return [{ kind: "memberVoiceJoin", data: { ...data, current } }, change];
  if (!previous || !current || previous.channelId === current.channelId) return [change];
  return [{ kind: "memberVoiceMove", data: { ...data, previous, current } }, change];
}

function saveRow(ctx: GuildContext, userId: string, row: Row): void {
  if (row.session || row.correction) table.set(ctx, userId, row);
  else table.delete(ctx, userId);
}
