import { type Feature, type MemberRecord, tryOrLog } from "../../framework/index.ts";
import { roomCommands } from "./commands.ts";
import { catchUp, hearVoice, reconcile } from "./jobs.ts";
import { featureId, roomPermissions, roomSettings } from "./settings.ts";
import { doubtPresences, listRoomIds, listRoomsOwnedBy, presences, rooms } from "./store.ts";

const owned: MemberRecord = {
  read: (ctx, userId) => listRoomsOwnedBy(ctx, userId).map(([channelId]) => channelId),
  erase(ctx, userId) {
    for (const [channelId, { unlocked }] of listRoomsOwnedBy(ctx, userId)) rooms.set(ctx, channelId, { unlocked });
  },
};

const presence: MemberRecord = {
  kept: "Which voice channel you are in stays until you leave it.",
  read: (ctx, userId) => presences.get(ctx, userId),
};

export const voiceRooms: Feature = {
  id: featureId,
  title: "Voice rooms",
  description: "Join a lobby to get a voice room of your own, which goes when it is empty",
  isSetUp: ({ settings }) => settings.get(roomSettings).lobbies.length > 0,
  botPermissions: roomPermissions,
  commands: [roomCommands],
  settings: [roomSettings],
  jobs: [reconcile],
  events: { voiceStateUpdate: hearVoice, catchUp },
  memberData: { records: { owned, presence } },
  settingsChanged(ctx) {
    if (ctx.settings.isOn(featureId) || listRoomIds(ctx).length + presences.entries(ctx).length === 0) return;
    doubtPresences(ctx);
    void tryOrLog(ctx, reconcile.schedule(ctx, {}));
  },
};
