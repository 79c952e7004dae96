import { DiscordError, type GuildContext, job, snowflake, UserError } from "edgewise";
import { isTransient } from "edgewise/errors";
import { procedure } from "edgewise/http";
import type { JobFailure } from "edgewise/jobs";
import { fetchMember, getJoinTime } from "edgewise/members";
import { sendWithFallback } from "edgewise/messages";
import * as z from "zod";
import type { Chargeback, ChargebackReport } from "../schema.ts";
import { featureId, minecraftSettings } from "../settings.ts";
import { buildAlert } from "./components.ts";
import { reapplyRestriction, restrict } from "./restriction.ts";
import {
  findChargeback,
  findRestriction,
  listUnannounced,
  recordChargeback,
  restrictions,
  updateChargeback,
} from "./store.ts";

/** Once this returns, the chargeback is in Postgres, so cron will finish handling it even if the timer is lost. */
export const receiveChargeback = procedure({
  name: "minecraft.receive-chargeback",
  async run(ctx: GuildContext, report: ChargebackReport): Promise<void> {
    if (!ctx.settings.isOn(featureId)) throw new UserError("The Minecraft feature is turned off.");
    await recordChargeback(ctx, report);
    await handleChargeback.schedule(ctx, { id: report.id });
  },
});

/** Restricts the member, then alerts staff. Progress is kept in Postgres, so that it survives a wipe. */
export const handleChargeback = job({
  name: "minecraft.chargeback",
  payload: z.object({ id: z.string() }),
  key: ({ id }) => id,
  retry: {
    // Five attempts take about 15 s. After that, alerting staff matters more than trying again.
    alertAfter: (error) =>
      error instanceof UserError || (error instanceof DiscordError && error.status === 403) ? 1 : 5,
    onStuck: (ctx, { id }, failure) => reportFailedRestriction(ctx, id, failure),
  },
  plan: async (ctx) =>
    (await listUnannounced(ctx)).map(({ guildId, id }) => ({ guildId, payload: { id }, dueAt: new Date() })),
  async run(ctx, { id }) {
    const found = await findChargeback(ctx, id);
    if (!found || found.alerted) return;
    await sendAlert(ctx, found.restriction === "pending" ? await restrict(ctx, found) : found);
  },
});

/** Stops trying to restrict the member, and tells staff why. Returns false if the job has to keep trying. */
async function reportFailedRestriction(
  ctx: GuildContext,
  id: string,
  { error, problem }: JobFailure,
): Promise<boolean> {
  if (!(error instanceof UserError || error instanceof DiscordError)) return false;
  const entry = await findChargeback(ctx, id);
  // Once the roles are saved, an unanswered request may have removed them, and a failed restriction cannot be restored.
  if (entry?.restriction !== "pending" || (entry.savedRoles && isTransient(error))) return false;
  const { restrictedRole } = ctx.settings.get(minecraftSettings);
  await sendAlert(ctx, await updateChargeback(ctx, entry, { restriction: "failed", problem, restrictedRole }));
  return true;
}

async function sendAlert(ctx: GuildContext, entry: Chargeback): Promise<void> {
  const { staffChannel } = ctx.settings.get(minecraftSettings);
  if (!staffChannel) return ctx.log.warn("A chargeback alert can't be posted until a staff channel is set in /config");
  await sendWithFallback(ctx, staffChannel, await buildAlert(ctx, entry), { once: `chargeback/${entry.id}` });
  await updateChargeback(ctx, entry, { alerted: true });
}

export const restrictAgain = job({
  name: "minecraft.restrict-again",
  payload: z.object({ userId: snowflake }),
  key: ({ userId }) => userId,
  run: (ctx, { userId }) => reapplyRestriction(ctx, userId),
});

/** Finds a rejoin whose event was missed. Without `userId`, it schedules a check of every restricted user. */
export const checkForRejoin = job({
  name: "minecraft.look-for-rejoin",
  payload: z.object({ userId: snowflake.optional() }),
  key: ({ userId }) => userId ?? "",
  async run(ctx, { userId }): Promise<void> {
    if (!userId) {
      const all = await restrictions.get(ctx);
      await Promise.all(all.map((restriction) => checkForRejoin.schedule(ctx, { userId: restriction.userId })));
      return;
    }
    const [user, restriction] = await Promise.all([fetchMember(ctx, userId), findRestriction(ctx, userId)]);
    // A missing role is not enough, because staff may have removed it on purpose.
    const hasRejoined = user && restriction && (getJoinTime(user) ?? 0) > restriction.since;
    if (hasRejoined) await restrictAgain.schedule(ctx, { userId });
  },
});
