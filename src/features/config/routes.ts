import { bearer, limitBody, procedure, type RouteScope, respondToUserError } from "edgewise/http";
import { featureRoleWarnings } from "edgewise/members";
import { parseWrittenValues, type WrittenValues } from "edgewise/settings";
import { Hono } from "hono";
import * as z from "zod";

const maxBodyBytes = 1024 * 1024;

const sectionsSchema = z.record(z.string(), z.record(z.string(), z.unknown()));

/** Validates a settings file and resolves its role and channel names. It does not save anything. */
export const parseSettingsFile = procedure({
  name: "config.read-file",
  async run(ctx, written: z.output<typeof sectionsSchema>) {
    const readings: Record<string, WrittenValues> = {};
    const pending: Record<string, Record<string, unknown>> = {};
    for (const section of ctx.bot.features.flatMap(({ settings = [] }) => settings)) {
      const { id, schema } = section;
      if (!written[id]) continue;
      const reading = await parseWrittenValues(schema, written[id], { ctx, saved: ctx.settings.get(section) });
      readings[id] = reading;
      if (reading.errors.length === 0) pending[id] = schema.parse(reading.values);
    }
    return { readings, roleWarnings: await featureRoleWarnings(ctx, ctx.bot.features, pending) };
  },
});

/** Called by `edgewise settings apply`. */
export const routes = new Hono<RouteScope>()
  .post(
    "/operator/settings/:guild{[0-9]{17,20}}/read",
    bearer("OPERATOR_TOKEN"),
    limitBody(maxBodyBytes, (c) => c.json({ error: "The settings must be at most 1 MB." }, 413)),
    async (c) => {
      const written = sectionsSchema.safeParse(await c.req.json().catch(() => undefined)).data;
      if (!written)
        return c.json({ error: "The body must be a JSON object that maps section IDs to their values." }, 400);
      return Response.json(await parseSettingsFile.call(c.var.app, c.req.param("guild"), written));
    },
  )
  .onError(respondToUserError);
