import { exactly, getExpectedRange } from "../../evidence.ts";
import { countPostsWith, type Workload, type WorkloadContext } from "../workload.ts";
import { createWorkload, Moderator } from "./shared.ts";

/** Bans a list of members and strangers in bulk. The list also has an admin on it, who must be skipped. */
export function massbans(ctx: WorkloadContext): Workload {
  const { guild } = ctx;
  guild.botRole.grant("ManageGuild");

  return createWorkload(async (_random, serial) => {
    const targets = ["a", "b"].flatMap((letter) => [
      guild.addMember(`scammer-${serial}${letter}`),
      guild.addUser(`stranger-${serial}${letter}`),
    ]);
    const reason = `Mass ban ${serial} here`;
    const options = { users: [...targets, guild.admin].map(({ id }) => id).join(" "), reason };
    const patterns = { done: RegExp(`Mass ban: ${targets.length} users banned`), unsure: /stop early/ };
    const told = await new Moderator(ctx, serial).confirm("massban", options, "Ban them", patterns);

    return ({ punishments, expectedCases, posts }) => {
      for (const { id, name, banned } of targets) {
        const subject = `the mass ban of ${name}`;
        punishments.push({ subject: `Bans of ${name}`, ...getExpectedRange(told), seen: Number(banned) });
        expectedCases.push({ subject, ...exactly(Number(banned)), action: "ban", targetId: id, reasons: [reason] });
      }
      punishments.push({ subject: `Admins banned by "${reason}"`, ...exactly(0), seen: Number(guild.admin.banned) });
      const owed = exactly(Number(targets.some(({ banned }) => banned)));
      posts.push({ subject: `Log entries of "${reason}"`, ...owed, seen: countPostsWith(guild.modLog, reason) });
    };
  });
}
