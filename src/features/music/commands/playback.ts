import { command, option } from "edgewise";
import { pauseSession, playPrevious, resumeSession, seekTo, setLoopMode, shuffleQueue, skipTrack } from "../actions.ts";
import { changeSession, stopMusic } from "../controls.ts";
import { djOnly, djWithCompanion } from "../guards.ts";
import { getTrackAt, maxWaiting, moveTrack, removeAt } from "../queue.ts";
import { requireCurrentTrack, requireSession, withQueue } from "../session.ts";
import { formatTime, parseSeek } from "../time.ts";
import { formatTrackName } from "../views.ts";

const positionRange = { min: 1, max: maxWaiting };

export const skip = command({
  name: "skip",
  description: "Skip to the next track",
  synonyms: ["next"],
  prefix: { aliases: ["s"] },
  tool: true,
  ...djWithCompanion,
  async run(ctx) {
    const { before, after } = await changeSession(ctx, skipTrack);
    const track = formatTrackName(requireCurrentTrack(before));
    if (!after.queue.current) return ctx.t("Skipped {track}. The queue is now empty.", { track });
    return ctx.t("Skipped {track}. Now playing {next}.", { track, next: formatTrackName(after.queue.current) });
  },
});

export const previous = command({
  name: "previous",
  description: "Go back to the previous track",
  ...djWithCompanion,
  async run(ctx) {
    const { after } = await changeSession(ctx, playPrevious);
    return ctx.t("Went back to {track}.", { track: formatTrackName(requireCurrentTrack(after)) });
  },
});

// Works without the companion, so that the music can be stopped during an outage.
export const stop = command({
  name: "stop",
  description: "Stop the music, clear the queue and leave the voice channel",
  synonyms: ["leave", "disconnect", "dc"],
  tool: true,
  ...djOnly,
  async run(ctx) {
    await stopMusic(ctx);
    return ctx.t("Stopped the music and cleared the queue.");
  },
});

export const pause = command({
  name: "pause",
  description: "Pause the music",
  tool: true,
  ...djWithCompanion,
  async run(ctx) {
    await changeSession(ctx, pauseSession);
    return ctx.t("Paused. Use `/resume` to continue.");
  },
});

export const resume = command({
  name: "resume",
  description: "Resume playback",
  prefix: { aliases: ["r"] },
  tool: true,
  ...djWithCompanion,
  async run(ctx) {
    const { after } = await changeSession(ctx, resumeSession);
    return ctx.t("Resumed {track}.", { track: formatTrackName(requireCurrentTrack(after)) });
  },
});

export const seek = command({
  name: "seek",
  description: "Jump to a specific time in the current track",
  ...djWithCompanion,
  options: {
    time: option.custom(
      "A timestamp such as 1:30, or a number of seconds to jump forward or back, such as +10 or -10",
      parseSeek,
    ),
  },
  async run(ctx, { time }) {
    const { after } = await changeSession(ctx, (session) => seekTo(session, time));
    return ctx.t("Jumped to {time}.", { time: formatTime(after.clock.positionMs) });
  },
});

export const volume = command({
  name: "volume",
  description: "Show or change the volume for everyone",
  synonyms: ["vol"],
  ...djWithCompanion,
  options: { percent: option.integer("The volume as a percentage (100 is normal)", { min: 1, max: 200 }).optional() },
  async run(ctx, { percent }) {
    if (percent !== undefined) await changeSession(ctx, (session) => ({ ...session, volume: percent }));
    return ctx.t("The volume is {percent}%.", { percent: percent ?? requireSession(ctx).volume });
  },
});

export const loop = command({
  name: "loop",
  description: "Loop the current track or the whole queue",
  synonyms: ["repeat"],
  prefix: { aliases: ["l"], firstWords: { none: "off", t: "track", q: "queue" } },
  tool: true,
  ...djOnly,
  options: {
    mode: option
      .choice("What to loop. Leave empty to cycle through the modes", { off: "Off", track: "Track", queue: "Queue" })
      .optional(),
  },
  async run(ctx, { mode }) {
    const { after } = await changeSession(ctx, (session) => setLoopMode(session, mode));
    const replies = {
      off: ctx.t("Looping is now off."),
      track: ctx.t("Now looping the current track."),
      queue: ctx.t("Now looping the queue."),
    };
    return replies[after.queue.loop];
  },
});

export const shuffle = command({
  name: "shuffle",
  description: "Shuffle the queue",
  tool: true,
  ...djOnly,
  async run(ctx) {
    const { after } = await changeSession(ctx, shuffleQueue);
    return ctx.t("Shuffled {count} tracks.", { count: after.queue.waiting.length });
  },
});

export const remove = command({
  name: "remove",
  description: "Remove a track from the queue",
  tool: true,
  ...djOnly,
  options: { position: option.integer("The track's position in /queue", positionRange) },
  async run(ctx, { position }) {
    const { before } = await changeSession(ctx, (session) => withQueue(session, removeAt(session.queue, position)));
    return ctx.t("Removed {track}.", { track: formatTrackName(getTrackAt(before.queue, position)) });
  },
});

export const move = command({
  name: "move",
  description: "Move a track to a different position in the queue",
  ...djOnly,
  options: {
    from: option.integer("The track's position in /queue", positionRange),
    to: option.integer("The new position (default: play next)", positionRange).default(1),
  },
  async run(ctx, { from, to }) {
    const { after } = await changeSession(ctx, (session) => withQueue(session, moveTrack(session.queue, from, to)));
    const track = formatTrackName(getTrackAt(after.queue, to));
    return ctx.t("{track} is number {position} in the queue.", { track, position: to });
  },
});
