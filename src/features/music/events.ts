import {
  type EventHandlers,
  type GuildContext,
  ignoreDiscordErrors,
  reportFailure,
  sendMessage,
  unreachableMessageCodes,
} from "../../framework/index.ts";
import { hasListener, noteAllVoiceStates, noteVoiceState } from "./listeners.ts";
import { showSoon } from "./player-message.ts";
import { explain } from "./problems.ts";
import { advance, cueOf } from "./queue.ts";
import { currentOf, positionOf, type Session, save, sessionOf, stopClock, withQueue } from "./session.ts";
import { commit, endSession, resync } from "./sync.ts";
import { nameOf } from "./views.ts";

/** When a site shuts the bot out, every track would fail in turn and the whole queue would be lost. */
const failuresBeforePause = 3;

export const musicEvents: EventHandlers = {
  trackProgress(ctx, { cue, positionMs, moving, track, at }) {
    const session = sessionPlaying(ctx, cue);
    if (!session) return;
    // A playlist tells little about its entries.
    const known = currentOf(session);
    const current = {
      ...known,
      title: known.title ?? track.title,
      durationMs: track.durationMs,
      artwork: known.artwork ?? track.artwork,
    };
    const clock = { positionMs, movingSince: moving && !session.paused ? at : null };
    save(ctx, { ...session, clock, queue: { ...session.queue, current } });
    return showSoon(ctx);
  },

  trackEnd(ctx, { cue, problem }) {
    // After a wipe of storage, the bot would otherwise sit in the channel for ever.
    if (!sessionOf(ctx)) return resync.schedule(ctx, {});
    const session = sessionPlaying(ctx, cue);
    if (!session) return;
    if (problem !== null) return passOver(ctx, session, problem);
    const next = withQueue(session, advance(session.queue, "ended"));
    return commit(ctx, { ...next, failures: 0, paused: session.paused && next.queue.current !== null });
  },

  async voiceMove(ctx, { session: id, channelId }) {
    const session = sessionOf(ctx);
    if (session?.id !== id) return;
    save(ctx, { ...session, voiceChannelId: channelId });
    await Promise.all([showSoon(ctx), leaveIfAlone(ctx)]);
  },

  async voiceEnd(ctx, { session: id, problem }) {
    const session = sessionOf(ctx);
    if (session?.id !== id) return;
    await endSession(ctx);
    if (problem !== null) await announce(ctx, session, reportFailure(ctx, explain(problem)));
  },

  async voiceInterrupt(ctx, { since }) {
    const session = sessionOf(ctx);
    if (session) save(ctx, stopClock(session, positionOf(session, since)));
    await resync.schedule(ctx, {});
  },

  voiceStateUpdate(ctx, state) {
    const left = noteVoiceState(ctx, state);
    return left !== undefined && left === sessionOf(ctx)?.voiceChannelId && leaveIfAlone(ctx, state.userId);
  },

  catchUp(ctx, { voiceStates }) {
    if (voiceStates) noteAllVoiceStates(ctx, voiceStates);
    // The end of a track may be among what was missed; the companion repeats it when told of that track again.
    return sessionOf(ctx) && Promise.all([leaveIfAlone(ctx), resync.schedule(ctx, {})]);
  },
};

/** `undefined` for news of a track that has been skipped, sought in or stopped since. */
function sessionPlaying(ctx: GuildContext, cue: string): Session | undefined {
  const session = sessionOf(ctx);
  return session && cueOf(session.queue) === cue ? session : undefined;
}

async function passOver(ctx: GuildContext, session: Session, problem: string): Promise<void> {
  const next = withQueue(session, advance(session.queue, "failed"));
  const failures = session.failures + 1;
  const paused = failures >= failuresBeforePause && next.queue.current !== null;
  await commit(ctx, { ...next, failures, paused });
  const reason = reportFailure(ctx, explain(problem));
  const lines = [ctx.t("I skipped {track}. {reason}", { track: nameOf(currentOf(session)), reason })];
  if (paused) lines.push(ctx.t("Several tracks in a row have failed, so I paused. `/resume` tries the next one."));
  await announce(ctx, session, lines.join("\n"));
}

async function leaveIfAlone(ctx: GuildContext, leaverId?: string): Promise<void> {
  const session = sessionOf(ctx);
  if (!session || (await hasListener(ctx, session.voiceChannelId, leaverId))) return;
  const now = sessionOf(ctx);
  if (now?.id === session.id && now.voiceChannelId === session.voiceChannelId) await endSession(ctx);
}

async function announce(ctx: GuildContext, { textChannelId }: Session, text: string): Promise<void> {
  await ignoreDiscordErrors(sendMessage(ctx, textChannelId, text), ...unreachableMessageCodes);
}
