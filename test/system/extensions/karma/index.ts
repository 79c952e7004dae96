// A feature that uses every extension point, and only the public API.

import {
  command,
  defineVariables,
  type Feature,
  field,
  option,
  personalData,
  settingsSection,
  variableType,
} from "edgewise";
import { bearer, procedure, type RouteScope } from "edgewise/http";
import { serverTool } from "edgewise/mcp";
import { Hono } from "hono";
import * as z from "zod";
import { giveKarma, hasKarma, thanked } from "./blocks.ts";
import { migrations } from "./migrations/index.ts";
import * as schema from "./schema.ts";
import { addThanks, karma } from "./store.ts";
import { translations } from "./translations/index.ts";

const variables = defineVariables({
  KARMA_API_KEY: { description: "The key for the karma API", schema: variableType.text.optional(), secret: true },
});

const settings = settingsSection({
  id: "karma",
  title: "Karma",
  description: "Choose how much a thank-you is worth",
  schema: z.object({ points: field.integer("Points", { min: 1, max: 10 }).default(1) }),
});

const thank = command({
  name: "thank",
  description: "Thank a member",
  options: { user: option.member("Who to thank"), reason: option.string("What they did") },
  tool: true,
  async run(ctx, { user, reason }) {
    addThanks(ctx, user.id, reason, ctx.settings.get(settings).points);
    await thanked.fire(ctx, { user, channelId: ctx.channel.id, variables: { "karma.reason": reason } });
    return ctx.t.plural(karma.get(ctx, user.id), "They have {count} point.", "They have {count} points.");
  },
});

const readKarma = procedure({ name: "karma.read", run: (ctx, userId: string) => karma.get(ctx, userId) });

const getKarma = serverTool({
  name: "karma_get",
  description: "Get a member's karma",
  effect: "reads",
  input: { user_id: z.string() },
  run: (ctx, { user_id }) => ({ text: `${karma.get(ctx, user_id)} points`, data: {} }),
});

const routes = new Hono<RouteScope>()
  .use(
    "/karma/*",
    bearer((config) => variables.read(config).KARMA_API_KEY),
  )
  .get("/karma/:guild/:user", async (c) => {
    const { app } = c.var;
    app.log.info("Karma was read", { header: c.req.header("Authorization") });
    return c.json({ points: await readKarma.call(app, c.req.param("guild"), c.req.param("user")) });
  });

export const karmaFeature: Feature = {
  id: "karma",
  title: "Karma",
  description: "Let members thank each other",
  variables,
  schema,
  migrations,
  translations,
  settings: [settings],
  commands: [thank],
  routes,
  procedures: [readKarma],
  events: { memberAdmitted: (ctx, { user }) => addThanks(ctx, user.id, "Joined", 1) },
  mcpTools: [getKarma],
  ruleBlocks: [thanked, hasKarma, giveKarma],
  dashboard: { pages: [{ path: "/karma", label: "Karma", load: () => import("./page.ts") }] },
  memberData: { records: { thanks: personalData.inRows(schema.thanks.userId), points: personalData.inCounter(karma) } },
};
