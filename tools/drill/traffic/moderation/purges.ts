import { exactly, getExpectedRange } from "../../evidence.ts";
import { countPostsWith, type Workload, type WorkloadContext } from "../workload.ts";
import { createWorkload, Moderator } from "./shared.ts";

/** More than Discord lists or deletes in one call. */
const COUNT = 110;

/** Purges one member's newest messages. A purge that ran twice would delete their older ones too. */
export function purges(ctx: WorkloadContext): Workload {
  const { guild } = ctx;
  const user = guild.addMember("flooder");

  return createWorkload(async (_random, serial) => {
    const channel = guild.addChannel(`flooded-${serial}`);
    const flood = Array.from({ length: COUNT + 10 }, (_, index) =>
      channel.seed(user, `Flood ${index}`, { age: 10_000 + index * 1000 }),
    );
    const kept = [
      ...flood.splice(COUNT),
      channel.seed(user, "Pinned", { age: 20_500, pinned: true }),
      channel.seed(guild.member, "Please stop", { age: 30_500 }),
    ];
    const patterns = { done: RegExp(`^Deleted ${COUNT} messages`), unsure: /stop early/ };
    const { told } = await new Moderator(ctx, serial).run("purge", { count: COUNT, user }, patterns, channel);

    return ({ channels, posts }) => {
      const { min, max } = getExpectedRange(told);
      const [purged, lost] = [flood, kept].map((messages) => messages.filter(({ deleted }) => deleted).length);
      channels.push(
        { subject: `Messages purged in #${channel.name}`, min: min * COUNT, max: max * COUNT, seen: Number(purged) },
        { subject: `Other messages deleted in #${channel.name}`, ...exactly(0), seen: Number(lost) },
      );
      const seen = countPostsWith(guild.modLog, channel.mention);
      posts.push({ subject: `Log entries of the purge in #${channel.name}`, ...exactly(Number(purged !== 0)), seen });
    };
  });
}
