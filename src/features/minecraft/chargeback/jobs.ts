import * as z from "zod";
import { type GuildContext, job, procedure, sendWithFallback, UserError } from "../../../framework/index.ts";
import type { ChargebackReport } from "../schema.ts";
import { featureId, minecraftSettings } from "../settings.ts";
import { buildAlert } from "./components.ts";
import { restrict } from "./restriction.ts";
import { findChargeback, listUnannounced, recordChargeback, updateChargeback } from "./store.ts";

/** Once this returns, Postgres has the chargeback, and cron would see it through even if the timer were lost. */
export const receiveChargeback = procedure({
  name: "minecraft.receive-chargeback",
  async run(ctx: GuildContext, report: ChargebackReport): Promise<void> {
    if (!ctx.settings.isOn(featureId)) throw new UserError("The Minecraft feature is off.");
    await recordChargeback(ctx, report);
    await handleChargeback.schedule(ctx, { id: report.id });
  },
});

/** Restricts the member, then tells staff how that went. Each step is recorded, so none is done twice. */
export const handleChargeback = job({
  name: "minecraft.chargeback",
  payload: z.object({ id: z.string() }),
  key: ({ id }) => id,
  plan: async (ctx) =>
    (await listUnannounced(ctx)).map(({ guildId, id }) => ({ guildId, payload: { id }, dueAt: new Date() })),
  async run(ctx, { id }) {
    const found = await findChargeback(ctx, id);
    if (!found || found.alerted) return;
    const entry = found.restriction === "pending" ? await restrict(ctx, found) : found;
    const { staffChannel } = ctx.settings.get(minecraftSettings);
    if (!staffChannel) return ctx.log.warn("A chargeback alert waits for a staff channel to be chosen in /config");
    await sendWithFallback(ctx, staffChannel, await buildAlert(ctx, entry), { once: `chargeback/${id}` });
    await updateChargeback(ctx, entry, { alerted: true });
  },
});
