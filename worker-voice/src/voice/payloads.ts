import { GatewayOpcodes, type GatewaySendPayload } from "discord-api-types/v10";

export function buildLeavePayload(guildId: string): GatewaySendPayload {
  const d = { guild_id: guildId, channel_id: null, self_mute: false, self_deaf: true };
  return { op: GatewayOpcodes.VoiceStateUpdate, d };
}
