import { setTimeout as sleep } from "node:timers/promises";
import { ChannelType } from "discord-api-types/v10";
import { exactly } from "../evidence.ts";
import { addParticipants, configure, describeMember, type Workload, type WorkloadContext } from "./workload.ts";

/** Stays below the limit of 50 rooms per server. */
const MAX_ROOMS = 30;

/** People join a lobby. Some leave at once, while their room is being made, or soon after. */
export async function rooms(ctx: WorkloadContext): Promise<Workload> {
  const { guild } = ctx;
  const lobby = guild.addChannel("Lobby", { type: ChannelType.GuildVoice });
  const hosts = addParticipants(ctx, "host");
  const waiting = [...hosts];
  await configure(guild, "voice-rooms", "Voice rooms", { Lobbies: [lobby] });

  return {
    async step(random): Promise<void> {
      const host = waiting.shift();
      host?.joinVoice(lobby);
      if (random.oneIn(2) && hosts.filter(({ voiceChannel }) => voiceChannel).length < MAX_ROOMS) return;
      await sleep(random.pick([0, 50, 200, 2_000]));
      host?.leaveVoice();
    },
    addEvidence(evidence): void {
      for (const host of hosts) {
        const own = guild.channels.filter(({ name }) => name === `${host.name}'s room`);
        const owed = exactly(host.voiceChannel ? 1 : 0);
        const inside = own.filter((room) => room === host.voiceChannel);
        evidence.rooms.push(
          { subject: `Rooms of ${describeMember(host)}`, ...owed, seen: own.length },
          { subject: `Rooms that ${describeMember(host)} was moved to`, ...owed, seen: inside.length },
        );
      }
    },
  };
}
