import { type Feature, postingPermissions } from "edgewise";
import { djMode, djRole } from "./commands/dj.ts";
import { play, playlist } from "./commands/play.ts";
import { loop, move, pause, previous, remove, resume, seek, shuffle, skip, stop, volume } from "./commands/playback.ts";
import { nowPlaying, queue, queuePages } from "./commands/queue.ts";
import { playerButtons } from "./components.ts";
import { musicEvents, stopIfTurnedOff } from "./events.ts";
import { finishLookup } from "./jobs/lookup.ts";
import { updatePlayer } from "./jobs/player-message.ts";
import { leaveIfIdle, resync } from "./jobs/sync.ts";
import { featureId, musicSettings } from "./settings.ts";
import { migrateMemberState } from "./upgrade.ts";

/** Play tracks, playlists and radio in a voice channel. */
export const music: Feature = {
  id: featureId,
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
  jobs: [finishLookup, updatePlayer, resync, leaveIfIdle],
  migrateMemberState,
  events: musicEvents,
  settingsChanged: stopIfTurnedOff,
};
