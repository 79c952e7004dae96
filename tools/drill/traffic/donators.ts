import type { Person } from "../../sandbox/discord/index.ts";
import { exactly } from "../evidence.ts";
import { succeeded } from "../settle.ts";
import {
  addMembers,
  addParticipants,
  configure,
  describeMember,
  type Workload,
  type WorkloadContext,
} from "./workload.ts";

export const TIER = "gold";
/** Removing the role from more than a quarter of the donators would need staff approval. */
const [FIRST_DONATORS, MAX_CANCELLATIONS] = [20, 5];

/** Some people start donating and others stop. Those who keep paying must never lose the role, even briefly. */
export async function donators(ctx: WorkloadContext): Promise<Workload> {
  const { sandbox, guild } = ctx;
  const { plugin } = sandbox.upstreams.minecraft;
  const role = guild.addRole("Donator");
  const [veterans, newcomers] = [addMembers(guild, "patron", FIRST_DONATORS, [role]), addParticipants(ctx, "donor")];
  const [canceling, donating] = [veterans.slice(0, MAX_CANCELLATIONS), [...newcomers]];
  const holders = new Set(veterans.map(({ id }) => id));
  const losses: string[] = [];
  const list = ({ id }: Person): void => void plugin.donators.push({ discord_id: id, tier: TIER });
  sandbox.discord.events.on("dispatch", ({ t, d }) => {
    if (t !== "GUILD_MEMBER_UPDATE") return;
    if (d.roles.includes(role.id)) holders.add(d.user.id);
    else if (holders.delete(d.user.id)) losses.push(d.user.id);
  });
  for (const person of veterans) list(person);
  await configure(guild, "minecraft", "Donators", { Tiers: `${TIER} = ${role.id}` });

  return {
    async step(): Promise<void> {
      const [donor, formerDonor] = [donating.shift(), canceling.shift()];
      if (donor) list(donor);
      plugin.donators = plugin.donators.filter(({ discord_id }) => discord_id !== formerDonor?.id);
      // The tick starts a sync early. If it fails, the next tick does the work.
      await succeeded(sandbox.cron());
    },
    addEvidence({ roles }): void {
      for (const person of [...veterans, ...newcomers]) {
        const pays = plugin.donators.some(({ discord_id }) => discord_id === person.id);
        const name = describeMember(person);
        roles.push({
          subject: `Donator role of ${name}`,
          ...exactly(Number(pays)),
          seen: Number(person.roles.has(role)),
        });
        const lost = losses.filter((id) => id === person.id).length;
        if (pays) roles.push({ subject: `Times that ${name} lost the donator role`, ...exactly(0), seen: lost });
      }
    },
  };
}
