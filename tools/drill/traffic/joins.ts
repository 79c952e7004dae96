import type { Person } from "../../sandbox/discord/index.ts";
import { exactly } from "../evidence.ts";
import { configure, countPostsWith, describeMember, type Workload, type WorkloadContext } from "./workload.ts";

/** People join, and must each get a role and a welcome. */
export async function joins({ guild }: WorkloadContext): Promise<Workload> {
  const [role, channel] = [guild.addRole("Arrived"), guild.addChannel("welcome")];
  const newcomers: Person[] = [];
  await configure(guild, "join-roles", "Join roles", { Roles: [role] });
  await configure(guild, "welcome", "Welcome", { Channel: channel });

  return {
    step: (_random, serial) => void newcomers.push(guild.addMember(`newcomer-${serial}`)),
    addEvidence({ posts, roles }): void {
      for (const person of newcomers) {
        posts.push({
          subject: `Welcomes of ${describeMember(person)}`,
          ...exactly(1),
          seen: countPostsWith(channel, person.mention),
        });
        roles.push({
          subject: `Join role of ${describeMember(person)}`,
          ...exactly(1),
          seen: Number(person.roles.has(role)),
        });
      }
    },
  };
}
