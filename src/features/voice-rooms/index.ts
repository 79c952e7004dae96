import type { Feature } from "edgewise";
import { roomCommands } from "./commands.ts";
import { pollIfTurnedOff, roomEvents } from "./events.ts";
import { reconcile, roomQueue } from "./jobs.ts";
import { featureId, roomPermissions, roomSettings } from "./settings.ts";
import { ownedRoomsRecord } from "./store.ts";
import { migrateMemberState } from "./upgrade.ts";

/** Members join a lobby to get their own voice room, which is deleted when it's empty. */
export const voiceRooms: Feature = {
  id: featureId,
  title: "Voice rooms",
  description: "Members join a lobby to get their own voice room, which is deleted when it's empty",
  isSetUp: ({ settings }) => settings.get(roomSettings).lobbies.length > 0,
  botPermissions: roomPermissions,
  commands: [roomCommands],
  settings: [roomSettings],
  jobs: [roomQueue.job, reconcile],
  events: roomEvents,
  memberData: { records: { owned: ownedRoomsRecord } },
  migrateMemberState,
  settingsChanged: pollIfTurnedOff,
};
