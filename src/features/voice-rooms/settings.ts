import { ChannelType } from "discord-api-types/v10";
import { type Channel, field, type GuildContext, type Permission, settingsSection, type Translate } from "edgewise";
import { assertKnownPlaceholders, sharedPlaceholders, translator } from "edgewise/text";
import * as z from "zod";
import { isRoom } from "./store.ts";

export const featureId = "voice-rooms";

export const roomPermissions: readonly Permission[] = ["Connect", "ManageChannels", "ManageRoles", "MoveMembers"];

/** The default pattern for room names. */
export function formatDefaultName(t: Translate): string {
  return t("{user}'s room", { user: "{user.nickname}" });
}

export const roomSettings = settingsSection({
  id: "voice-rooms",
  title: "Voice rooms",
  description: "Choose the lobby channels and the defaults for new rooms",
  schema: z.object({
    lobbies: field
      .channels("Lobbies", {
        hint: "Joining a lobby creates a room in the same category, with the same permissions",
        types: [ChannelType.GuildVoice],
        needs: roomPermissions,
        max: 10,
      })
      .default([]),
    name: field
      .text("Room name", {
        hint: "You can use placeholders such as {user.nickname}, which becomes the owner's name",
        max: 60,
        validate: (text) => assertKnownPlaceholders(text, sharedPlaceholders),
      })
      .default(formatDefaultName(translator())),
    limit: field.integer("Member limit", { hint: "0 means no limit", max: 99 }).default(0),
    // Off by default, because Manage Channel also unlocks other bots' commands in the room's chat.
    ownersCanEdit: field
      .toggle("Give owners the Manage Channel permission", {
        hint: "Lets them edit their room, but may also let them use other bots' staff commands in its text chat",
      })
      .default(false),
  }),
});

/** Empty while the feature is off. A room is never a lobby, or its owner would be moved into it endlessly. */
export function getLobbyIds(ctx: GuildContext): string[] {
  return ctx.settings.isOn(featureId) ? ctx.settings.get(roomSettings).lobbies.filter((id) => !isRoom(ctx, id)) : [];
}

export function isLobby(ctx: GuildContext, channelId: string | undefined): boolean {
  return getLobbyIds(ctx).some((id) => id === channelId);
}

/** Never in an age-restricted room, where Manage Channel would let the owner lift the restriction. */
export function ownerMayEdit(ctx: GuildContext, { nsfw }: Channel): boolean {
  return ctx.settings.get(roomSettings).ownersCanEdit && !nsfw;
}
