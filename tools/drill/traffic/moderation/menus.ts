import { exactly } from "../../evidence.ts";
import { countPostsWith, type Workload, type WorkloadContext } from "../workload.ts";
import { createWorkload, HOUR_MS } from "./shared.ts";

/** A moderator acts in Discord's own menus. Each action must become one case, even if the bot was down at the time. */
export function menus({ guild }: WorkloadContext): Workload {
  return createWorkload((_random, serial) => {
    const [user, reason] = [guild.addMember(`troll-${serial}`), `Menu action ${serial} here`];
    const moderator = guild.as(guild.mod, reason);
    moderator.timeOut(user, HOUR_MS);
    moderator.removeTimeout(user);
    moderator.kick(user);
    moderator.ban(user);
    moderator.unban(user);

    return ({ expectedCases, posts }) => {
      const actions = ["timeout", "untimeout", "kick", "ban", "unban"];
      for (const action of actions) {
        const subject = `the ${action} of ${user.name} in Discord's menus`;
        expectedCases.push({ subject, ...exactly(1), action, targetId: user.id, reasons: [reason] });
      }
      // Beyond 20 a minute, outside actions are recorded without a post of their own.
      const seen = countPostsWith(guild.modLog, reason);
      posts.push({ subject: `Log entries of "${reason}"`, min: 0, max: actions.length, seen });
    };
  });
}
