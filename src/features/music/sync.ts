import * as z from "zod";
import { type GuildContext, job, localMap, minute, tryOrLog } from "../../framework/index.ts";
import { showSoon } from "./player-message.ts";
import { advance, cueOf, type Queue } from "./queue.ts";
import { positionOf, type Session, save, sessionOf } from "./session.ts";

const idleLimit = 5 * minute;

/** Requests whose tracks are still being looked up. One that is no longer here has been queued or called off. */
export const openRequests = localMap<true>("music.requests", { lifetime: 10 * minute });

/** Saves the session before its first `await`, then has the companion and the player message follow. */
export async function commit(ctx: GuildContext, session: Session | undefined): Promise<void> {
  save(ctx, session);
  const idleSince = session?.idleSince;
  await Promise.all([
    tryOrLog(ctx, tellCompanion(ctx)).then((told) => (told ? undefined : resync.schedule(ctx, {}))),
    showSoon(ctx),
    idleSince && leaveIfIdle.schedule(ctx, {}, new Date(idleSince + idleLimit)),
  ]);
}

export function endSession(ctx: GuildContext): Promise<void> {
  for (const [id] of openRequests.entries(ctx)) openRequests.delete(ctx, id);
  return commit(ctx, undefined);
}

/** Each order carries the session as it is once its turn comes, so none can undo a later one. */
async function tellCompanion(ctx: GuildContext): Promise<void> {
  await ctx.lock("music.order", () => {
    const session = sessionOf(ctx);
    if (!session) return ctx.companion.request("voiceLeave", {});
    const { id, voiceChannelId, queue, paused, volume } = session;
    const current = cueFor(queue);
    const following = advance(queue, "ended");
    return ctx.companion.request("voicePlay", {
      session: id,
      channelId: voiceChannelId,
      botId: ctx.config.DISCORD_APPLICATION_ID,
      current: current && { ...current, startMs: positionOf(session) },
      // A companion starts `next` from the top, so a track with a timestamp waits until it is `current`.
      next: following.current?.startMs ? null : cueFor(following),
      paused,
      volume,
    });
  });
}

function cueFor(queue: Queue): { id: string; url: string } | null {
  const id = cueOf(queue);
  return id && queue.current ? { id, url: queue.current.url } : null;
}

export const resync = job({
  name: "music.resync",
  // It needs only the companion.
  runsWhileBlocked: true,
  payload: z.object({}),
  // Retried throughout an outage, since a companion that comes back in the same term asks for nothing.
  run: tellCompanion,
});

export const leaveIfIdle = job({
  name: "music.idle",
  // It needs only the companion.
  runsWhileBlocked: true,
  payload: z.object({}),
  async run(ctx): Promise<Date | undefined> {
    const idleSince = sessionOf(ctx)?.idleSince;
    if (!idleSince) return undefined;
    if (Date.now() < idleSince + idleLimit) return new Date(idleSince + idleLimit);
    // Not `endSession`: a lookup under way must still get to play.
    await commit(ctx, undefined);
    return undefined;
  },
});
