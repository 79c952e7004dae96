import { command, pager } from "edgewise";
import { findMissingPermissions, loadNames } from "edgewise/members";
import { musicCooldown } from "../guards.ts";
import { schedulePlayerUpdate } from "../jobs/player-message.ts";
import { getPosition, getSession, requireCurrentTrack, requireSession, saveSession } from "../session.ts";
import { formatTime } from "../time.ts";
import { formatPosition, formatTrackLine, formatTrackName } from "../views.ts";

// Everyone may view the queue, even in DJ mode or from outside the voice channel.

export const queuePages = pager({
  name: "music.queue-page",
  pageSize: 15,
  async load(ctx, { offset, limit }) {
    const { t } = ctx;
    const session = getSession(ctx);
    const empty = t("The queue is empty. Add a track with `/play`.");
    if (!session?.queue.current) return { title: t("Queue"), lines: [], total: 0, empty };

    const tracks = [session.queue.current, ...session.queue.waiting];
    const skipped = session.queue.waiting.reduce((sum, { startMs = 0 }) => sum + startMs, getPosition(session));
    const length = tracks.reduce((sum, { durationMs }) => sum + (durationMs ?? 0), 0) - skipped;
    const time = formatTime(Math.max(0, length)) + (tracks.some(({ durationMs }) => durationMs === null) ? "+" : "");
    const page = tracks.slice(offset, offset + limit);
    const requesterIds = page.map(({ requesterId }) => requesterId);
    await loadNames(ctx, requesterIds);
    const lines = page.map((track, index) => `\`${offset + index || "▶"}\` ${formatTrackLine(ctx, track)}`);
    const title = t.plural(tracks.length, "Queue: {count} track, {time} left", "Queue: {count} tracks, {time} left", {
      time,
    });
    return { title, lines, total: tracks.length, empty };
  },
});

export const queue = command({
  name: "queue",
  description: "Show the current track and the queue",
  prefix: { aliases: ["q"] },
  tool: { readOnly: true },
  run: (ctx) => queuePages.open(ctx, {}),
});

export const nowPlaying = command({
  name: "nowplaying",
  description: "Show the current track and move the player to this channel",
  prefix: { aliases: ["np"] },
  tool: { readOnly: true },
  private: true,
  cooldown: musicCooldown,
  async run(ctx) {
    const session = requireSession(ctx);
    const values = { track: formatTrackName(requireCurrentTrack(session)), time: formatPosition(ctx, session) };
    if (findMissingPermissions(ctx.botPermissions, ["SendMessages"], ctx.channel).length === 0) {
      saveSession(ctx, { ...session, textChannelId: ctx.channel.id, posting: session.posting + 1 });
      await schedulePlayerUpdate(ctx);
    }
    return session.paused ? ctx.t("{track} is paused at {time}.", values) : ctx.t("Playing {track} ({time}).", values);
  },
});
