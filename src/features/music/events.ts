import { type EventHandlers, type GuildContext, ignoreDiscordErrors, sendMessage, tryOrLog } from "edgewise";
import { isVoiceChannelOccupied } from "edgewise/members";
import { unreachableMessageCodes } from "edgewise/messages";
import { schedulePlayerUpdate } from "./jobs/player-message.ts";
import { commitSession, endSession, resync } from "./jobs/sync.ts";
import { describeProblem } from "./problems.ts";
import { advance, getCueId } from "./queue.ts";
import {
  getPosition,
  getSession,
  requireCurrentTrack,
  type Session,
  saveSession,
  stopClock,
  withQueue,
} from "./session.ts";
import { featureId } from "./settings.ts";
import { formatTrackName } from "./views.ts";

/** If a site blocks the bot, every track would fail in turn and the whole queue would be lost. */
const failuresBeforePause = 3;

export const musicEvents: EventHandlers = {
  trackProgress(ctx, { cue, positionMs, moving, track, at }) {
    const session = findSessionPlaying(ctx, cue);
    if (!session) return;
    // Playlist entries have little metadata until they play.
    const known = requireCurrentTrack(session);
    const current = {
      ...known,
      title: known.title ?? track.title,
      durationMs: track.durationMs,
      artwork: known.artwork ?? track.artwork,
    };
    const clock = { positionMs, movingSince: moving && !session.paused ? at : null };
    saveSession(ctx, { ...session, clock, queue: { ...session.queue, current } });
    return schedulePlayerUpdate(ctx);
  },

  trackEnd(ctx, { cue, problem }) {
    // If storage was wiped, the bot would otherwise stay in the channel forever.
    if (!getSession(ctx)) return resync.schedule(ctx, {});
    const session = findSessionPlaying(ctx, cue);
    if (!session) return;
    if (problem !== null) return skipFailedTrack(ctx, session, problem);
    const next = withQueue(session, advance(session.queue, "ended"));
    return commitSession(ctx, { ...next, failures: 0, paused: session.paused && next.queue.current !== null });
  },

  async voiceMove(ctx, { session: id, channelId }) {
    const session = getSession(ctx);
    if (session?.id !== id) return;
    saveSession(ctx, { ...session, voiceChannelId: channelId });
    await Promise.all([schedulePlayerUpdate(ctx), leaveIfAlone(ctx)]);
  },

  async voiceEnd(ctx, { session: id, problem }) {
    const session = getSession(ctx);
    if (session?.id !== id) return;
    await endSession(ctx);
    if (problem !== null) await announce(ctx, session, describeProblem(ctx, problem));
  },

  async voiceInterrupt(ctx, { since }) {
    const session = getSession(ctx);
    if (session) saveSession(ctx, stopClock(session, getPosition(session, since)));
    await resync.schedule(ctx, {});
  },

  memberVoiceChange(ctx, { userId, previous, current }) {
    if (!previous || previous.channelId === current?.channelId) return undefined;
    // The event may be late, so check that they have not come back since.
    return previous.channelId === getSession(ctx)?.voiceChannelId && leaveIfAlone(ctx, [userId]);
  },

  catchUp(ctx) {
    // A `trackEnd` may have been missed. The companion repeats it when it is asked to play that track again.
    return getSession(ctx) && Promise.all([leaveIfAlone(ctx), resync.schedule(ctx, {})]);
  },
};

export function stopIfTurnedOff(ctx: GuildContext): void {
  if (getSession(ctx) && !ctx.settings.isOn(featureId)) void tryOrLog(ctx, endSession(ctx));
}

/** `undefined` if the event is stale: the track has since been skipped, restarted or stopped. */
function findSessionPlaying(ctx: GuildContext, cue: string): Session | undefined {
  const session = getSession(ctx);
  return session && getCueId(session.queue) === cue ? session : undefined;
}

async function skipFailedTrack(ctx: GuildContext, session: Session, problem: string): Promise<void> {
  const next = withQueue(session, advance(session.queue, "failed"));
  const failures = session.failures + 1;
  const paused = failures >= failuresBeforePause && next.queue.current !== null;
  await commitSession(ctx, { ...next, failures, paused });
  const { t } = ctx;
  const track = formatTrackName(requireCurrentTrack(session));
  const skipped = t("I skipped {track}. {reason}", { track, reason: describeProblem(ctx, problem) });
  const hint = t(
    "I paused the music because several tracks in a row failed to play. Use `/resume` to try the next one.",
  );
  await announce(ctx, session, paused ? `${skipped}\n${hint}` : skipped);
}

async function leaveIfAlone(ctx: GuildContext, otherIds?: readonly string[]): Promise<void> {
  const session = getSession(ctx);
  if (!session || (await isVoiceChannelOccupied(ctx, session.voiceChannelId, otherIds))) return;
  const now = getSession(ctx);
  if (now?.id === session.id && now.voiceChannelId === session.voiceChannelId) await endSession(ctx);
}

async function announce(ctx: GuildContext, { textChannelId }: Session, text: string): Promise<void> {
  await ignoreDiscordErrors(sendMessage(ctx, textChannelId, text), ...unreachableMessageCodes);
}
