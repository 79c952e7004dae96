import { type GuildContext, job, localMap, minute, tryOrLog } from "edgewise";
import { advance, getCueId, type Queue } from "../queue.ts";
import { getPosition, getSession, type Session, saveSession } from "../session.ts";
import { schedulePlayerUpdate } from "./player-message.ts";

const idleTimeout = 5 * minute;

/** The IDs of requests whose tracks are still being looked up. A request is removed when it is queued or canceled. */
export const pendingLookups = localMap<true>("music.requests", { lifetime: 10 * minute });

/** Saves the session synchronously, then updates the companion and the player message. */
export async function commitSession(ctx: GuildContext, session: Session | undefined): Promise<void> {
  saveSession(ctx, session);
  const idleSince = session?.idleSince;
  await Promise.all([
    tryOrLog(ctx, syncCompanion(ctx)).then((succeeded) => (succeeded ? undefined : resync.schedule(ctx, {}))),
    schedulePlayerUpdate(ctx),
    idleSince && leaveIfIdle.schedule(ctx, {}, new Date(idleSince + idleTimeout)),
  ]);
}

export function endSession(ctx: GuildContext): Promise<void> {
  pendingLookups.clear(ctx);
  return commitSession(ctx, undefined);
}

/** Reads the session inside the lock, so that a delayed request cannot undo a later one. */
async function syncCompanion(ctx: GuildContext): Promise<void> {
  await ctx.lock("music.order", () => {
    const session = getSession(ctx);
    if (!session) return ctx.companion.request("voiceLeave", {});
    const { id, voiceChannelId, queue, paused, volume } = session;
    const current = buildCue(queue);
    const following = advance(queue, "ended");
    return ctx.companion.request("voicePlay", {
      session: id,
      channelId: voiceChannelId,
      botId: ctx.config.DISCORD_APPLICATION_ID,
      current: current && { ...current, startMs: getPosition(session) },
      // A companion starts `next` from the top, so a track with a timestamp waits until it is `current`.
      next: following.current?.startMs ? null : buildCue(following),
      paused,
      volume,
    });
  });
}

function buildCue(queue: Queue): { id: string; url: string } | null {
  const id = getCueId(queue);
  return id && queue.current ? { id, url: queue.current.url } : null;
}

export const resync = job({
  name: "music.resync",
  // It needs only the companion.
  runsWhileBlocked: true,
  // Retried throughout an outage, since a companion that reconnects in the same term does not ask what to play.
  retry: { alertAfter: false },
  run: syncCompanion,
});

export const leaveIfIdle = job({
  name: "music.idle",
  // It needs only the companion.
  runsWhileBlocked: true,
  async run(ctx): Promise<Date | undefined> {
    const idleSince = getSession(ctx)?.idleSince;
    if (!idleSince) return undefined;
    if (Date.now() < idleSince + idleTimeout) return new Date(idleSince + idleTimeout);
    // Not `endSession`, which would cancel a lookup that is still running.
    await commitSession(ctx, undefined);
    return undefined;
  },
});
