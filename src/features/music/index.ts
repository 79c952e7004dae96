import { type Feature, postingPermissions, tryOrLog } from "../../framework/index.ts";
import { playerButtons } from "./buttons.ts";
import { loop, move, pause, previous, remove, resume, seek, shuffle, skip, stop, volume } from "./commands.ts";
import { djMode, djRole } from "./dj.ts";
import { musicEvents } from "./events.ts";
import { seatRecord } from "./listeners.ts";
import { nowPlaying, queue, queuePages } from "./lists.ts";
import { finishLookup, play, playlist } from "./play.ts";
import { showPlayer } from "./player-message.ts";
import { sessionOf } from "./session.ts";
import { musicSettings } from "./settings.ts";
import { endSession, leaveIfIdle, resync } from "./sync.ts";

export const music: Feature = {
  id: "music",
  title: "Music",
  description: "Play tracks, playlists and radio in a voice channel",
  botPermissions: [...postingPermissions, "Connect", "Speak", "SendMessagesInThreads"],
  // biome-ignore format: too many for one line, too short for one each
  commands: [
    play, playlist, skip, previous, stop, pause, resume, seek, volume,
    queue, nowPlaying, remove, move, loop, shuffle, djRole, djMode,
  ],
  components: [...playerButtons, queuePages],
  settings: [musicSettings],
  jobs: [finishLookup, showPlayer, resync, leaveIfIdle],
  memberData: { records: { voiceChannel: seatRecord } },
  events: musicEvents,
  settingsChanged(ctx) {
    if (sessionOf(ctx) && !ctx.settings.isOn(music)) void tryOrLog(ctx, endSession(ctx));
  },
};
