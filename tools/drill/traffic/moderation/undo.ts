import { exactly } from "../../evidence.ts";
import type { Workload, WorkloadContext } from "../workload.ts";
import { addLockableChannel, LOCKED } from "./locks.ts";
import { createWorkload, expectCase, getRangeInForce, Moderator } from "./shared.ts";

/** A moderator bans a member, times out another and locks a channel. A colleague then undoes all three. */
export function undo(ctx: WorkloadContext): Workload {
  const { guild } = ctx;
  guild.modRole.grant("ManageChannels");

  return createWorkload(async (_random, serial) => {
    const [rogue, colleague] = [new Moderator(ctx, `${serial}a`), new Moderator(ctx, `${serial}b`)];
    const [exile, muted] = [guild.addMember(`exile-${serial}`), guild.addMember(`muted-${serial}`)];
    const { channel, isLocked, hasOriginalOverwrites } = addLockableChannel(guild, `seized-${serial}`);
    const options = { duration: "1h", reason: `Abuse ${serial} here` };
    const [ban, timeout, lock] = await Promise.all([
      rogue.run("ban", { user: exile, ...options }, { done: /^Banned </ }),
      rogue.run("timeout", { user: muted, ...options }, { done: /^Timed out </ }),
      rogue.run("lock", { channel, ...options }, LOCKED),
    ]);
    const patterns = { done: /Undid \d+ action/, unsure: /stop early/ };
    const undone = [ban, timeout, lock].some(({ told }) => told === "done")
      ? await colleague.confirm("undo", { period: "1h", moderator: rogue.person }, "Undo them", patterns)
      : "refused";

    return ({ punishments, expectedCases, channels }) => {
      const actions = [
        { action: "ban", target: exile, attempt: ban, isInForce: exile.banned },
        { action: "timeout", target: muted, attempt: timeout, isInForce: muted.timedOut },
        { action: "lock", target: channel, attempt: lock, isInForce: isLocked() },
      ];
      for (const { action, target, attempt, isInForce } of actions) {
        const subject = `The ${action} of ${target.name} after /undo (told: ${undone})`;
        punishments.push({ subject, ...getRangeInForce(attempt.told, undone), seen: Number(isInForce) });
        // These last an hour, so only /undo can have lifted one, and it must then have voided the case too.
        const voided = isInForce ? "refused" : "done";
        expectedCases.push({ ...expectCase(action, target, options.reason, attempt), voided });
      }
      const seen = Number(hasOriginalOverwrites());
      channels.push({ subject: `Original overwrites of #${channel.name}`, ...exactly(Number(!isLocked())), seen });
    };
  });
}
