import type { Person } from "../../sandbox/discord/index.ts";
import type { BanRequest } from "../evidence.ts";
import type { Attempt } from "../journal.ts";
import {
  addMembers,
  configure,
  countPostsWith,
  describeMember,
  type Workload,
  type WorkloadContext,
} from "./workload.ts";

/** In seconds. 0 is an unban; a day outlasts the drill. */
const LENGTHS = [0, 0, 1, 2, 3, 5, 8, 86_400, Infinity, Infinity];

/** Bans, tempbans and unbans of a few people at a time, by command and by MCP. Many replace an earlier one. */
export async function bans({ sandbox, guild, journal, mcp, seconds }: WorkloadContext): Promise<Workload> {
  const moderators = addMembers(guild, "mod", 20, [guild.modRole]);
  const targets = addMembers(guild, "target", 3 + Math.ceil(seconds / 5));
  const orders: (Pick<BanRequest, "lasts"> & { target: Person; reason: string; attempt: Attempt })[] = [];
  const lifts: { userId: string; at: number }[] = [];
  // No command targets these two, so their bans must not change.
  const [outlaw, bystander] = [guild.addMember("outlaw"), guild.addMember("bystander")];
  guild.ban({ user: outlaw.user });
  let steps = 0;
  sandbox.discord.events.on("dispatch", (event) => {
    if (event.t === "GUILD_BAN_REMOVE") lifts.push({ userId: event.d.user.id, at: Date.now() });
  });
  await configure(guild, "moderation", "Moderation", { "Log channel": guild.modLog });

  return {
    async step(random, serial): Promise<void> {
      const first = Math.min(Math.floor(steps++ / 3), targets.length - 3);
      const [moderator, user] = [random.pick(moderators), random.pick(targets.slice(first, first + 3))];
      const [length, reason] = [random.pick(LENGTHS), `Order ${serial} here`];
      const command = length === 0 ? "unban" : "ban";
      const options = { reason, ...(length > 0 && length < Infinity && { duration: `${length}s` }) };
      const attempt = await (random.oneIn(4)
        ? journal.call(`${command}_member ${describeMember(user)}`, { done: /^Done/ }, () =>
            mcp(`${command}_member`, { user_id: user.id, ...options }),
          )
        : journal.ask(`/${command} ${describeMember(user)}`, { done: /^(Banned|Unbanned) </ }, (wait) =>
            moderator.run(command, { user, ...options }, wait),
          ));
      orders.push({ target: user, lasts: length * 1000, reason, attempt });
    },
    addEvidence(evidence): void {
      const byHand = { target: outlaw, lasts: Infinity, attempt: { from: 1, to: 1, told: "done" } } as const;
      for (const target of [...targets, outlaw, bystander]) {
        const own = [byHand, ...orders].filter((order) => order.target === target);
        evidence.bans.push({
          subject: describeMember(target),
          orders: own.map(({ attempt: { from, to, told }, lasts }) => ({ from, to, told, lasts })),
          lifts: lifts.filter(({ userId }) => userId === target.id).map(({ at }) => at),
          isBanned: target.banned,
        });
      }
      for (const { reason, target, attempt } of orders) {
        const subject = `"${reason}" about ${describeMember(target)}`;
        const min = attempt.told === "done" && !attempt.text.includes("couldn't post this in the log") ? 1 : 0;
        const max = attempt.told === "refused" ? 0 : 1;
        evidence.posts.push(
          { subject: `Log entries of ${subject}`, min, max, seen: countPostsWith(guild.modLog, reason) },
          { subject: `Notices of ${subject}`, min: 0, max: 1, seen: countPostsWith(target.user.dm, reason) },
        );
      }
    },
  };
}
