import { clip, reportFailure } from "edgewise";
import { bearer, limitBody, type RouteScope, type Routes } from "edgewise/http";
import { hashText, toStorableText } from "edgewise/text";
import { Hono } from "hono";
import * as z from "zod";
import { discordId } from "../plugin.ts";
import { minecraftVariables } from "../variables.ts";
import { receiveChargeback } from "./jobs.ts";

const maxBodyBytes = 16 * 1024;

// Long or unusual text is cleaned up instead of rejected, so that the chargeback is not lost.
const text = z.string().transform((value) => clip(toStorableText(value).trim(), 200));

const webhookBody = z.object({
  uuid: text.refine((value) => value !== "", "must not be empty"),
  username: text,
  discord_id: z.string().nullish(),
  tier: text,
  timestamp: text,
});

const failure = (error: string): object => ({ success: false, error });

export const routes: Routes = new Hono<RouteScope>().post(
  "/webhook/chargeback",
  bearer((config) => minecraftVariables.read(config).MC_VERIFY_SECRET),
  limitBody(maxBodyBytes, (c) => c.json(failure("The request body must be at most 16 KiB"), 413)),
  async (c) => {
    const { app } = c.var;
    const home = app.config.DISCORD_GUILD_ID;
    if (!home) return c.json(failure("DISCORD_GUILD_ID is not set"), 503);
    const parsed = webhookBody.safeParse(await c.req.json().catch(() => undefined));
    if (!parsed.success) {
      const problems = parsed.error.issues.map(({ path, message }) => `${path.join(".") || "body"}: ${message}`);
      return c.json(failure(problems.join("; ")), 400);
    }
    const { uuid, username, discord_id, tier, timestamp: chargedAt } = parsed.data;
    const id = await hashText(JSON.stringify([uuid.toLowerCase(), tier.toLowerCase(), chargedAt]));
    const userId = discordId.safeParse(discord_id).data ?? null;
    try {
      await receiveChargeback.call(app, home, { id, uuid, username, userId, tier, chargedAt });
      return c.json({ success: true });
    } catch (error) {
      return c.json(failure(reportFailure(app, error)), 503);
    }
  },
);
