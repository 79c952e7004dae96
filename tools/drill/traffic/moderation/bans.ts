import type { Person } from "../../../sandbox/discord/index.ts";
import type { BanRequest, Expiry } from "../../evidence.ts";
import type { Attempt } from "../../journal.ts";
import { waitForCondition } from "../../settle.ts";
import {
  addMembers,
  configure,
  countPostsWith,
  describeMember,
  type Workload,
  type WorkloadContext,
} from "../workload.ts";
import { expectCase, Moderator } from "./shared.ts";

/** In seconds. 0 is an unban; a day outlasts the drill. */
const LENGTHS = [0, 0, 1, 2, 3, 5, 8, 86_400, Infinity, Infinity];
const [OUTAGE_BAN_MS, UNBAN_TIMEOUT_MS] = [3_000, 30_000];
const MAX_TRIES = 5;

/** Bans, tempbans and unbans of a few people at a time, by command and by MCP. Many replace an earlier one. */
export async function bans(ctx: WorkloadContext): Promise<Workload> {
  const { sandbox, guild, journal, mcp, seconds } = ctx;
  const moderators = addMembers(guild, "mod", 20, [guild.modRole]);
  const targets = addMembers(guild, "target", 3 + Math.ceil(seconds / 5));
  const orders: (Pick<BanRequest, "lasts"> & { target: Person; reason: string; attempt: Attempt })[] = [];
  const lifts: { userId: string; at: number }[] = [];
  const expiries: Expiry[] = [];
  const latecomer = guild.addMember("latecomer");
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
        ? journal.call(`${command}_member ${describeMember(user)}`, { done: /^Done/, isModeration: true }, () =>
            mcp(`${command}_member`, { user_id: user.id, ...options }),
          )
        : journal.ask(
            `/${command} ${describeMember(user)}`,
            { done: /^(Banned|Unbanned) </, isModeration: true },
            (wait) => moderator.run(command, { user, ...options }, wait),
          ));
      orders.push({ target: user, lasts: length * 1000, reason, attempt });
    },
    async stepWithoutDatabase(_random, serial): Promise<void> {
      const moderator = new Moderator(ctx, serial);
      let attempt: Attempt | undefined;
      // An interaction can be late on a busy machine, and without a tempban there would be nothing to check.
      for (let tries = 1; !attempt?.reply && tries <= MAX_TRIES; tries++) {
        const options = {
          user: latecomer,
          duration: `${OUTAGE_BAN_MS / 1000}s`,
          reason: `Order ${serial}.${tries} here`,
        };
        attempt = await moderator.run("ban", options, { done: /^Banned </ });
        orders.push({ target: latecomer, lasts: OUTAGE_BAN_MS, reason: options.reason, attempt });
      }
      if (attempt?.told !== "done") return;
      await waitForCondition(UNBAN_TIMEOUT_MS, () => !latecomer.banned);
      // The reply shows the end to the second.
      const dueAt = Math.max(attempt.to, Number(/<t:(\d+)/.exec(attempt.text)?.[1] ?? 0) * 1000);
      const liftedAt = latecomer.banned
        ? Infinity
        : Number(lifts.findLast(({ userId }) => userId === latecomer.id)?.at);
      expiries.push({ subject: describeMember(latecomer), dueAt, liftedAt });
    },
    addEvidence(evidence): void {
      evidence.expiries.push(...expiries);
      // The outlaw was banned just before the bot started to record such actions.
      const subject = `the ban of ${describeMember(outlaw)}`;
      evidence.expectedCases.push({ subject, min: 0, max: 1, action: "ban", targetId: outlaw.id });
      const byHand = { target: outlaw, lasts: Infinity, attempt: { from: 1, to: 1, told: "done" } } as const;
      for (const target of [...targets, latecomer, outlaw, bystander]) {
        const own = [byHand, ...orders].filter((order) => order.target === target);
        evidence.bans.push({
          subject: describeMember(target),
          orders: own.map(({ attempt: { from, to, told }, lasts }) => ({ from, to, told, lasts })),
          lifts: lifts.filter(({ userId }) => userId === target.id).map(({ at }) => at),
          isBanned: target.banned,
        });
      }
      for (const { reason, target, lasts, attempt } of orders) {
        evidence.expectedCases.push(expectCase(lasts === 0 ? "unban" : "ban", target, reason, attempt));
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
