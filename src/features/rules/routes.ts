import { UserError } from "edgewise";
import { bearer, limitBody, procedure, type RouteScope, respondToUserError } from "edgewise/http";
import { fetchRoleHierarchy } from "edgewise/members";
import { Hono } from "hono";
import { limits, type Rule } from "./format.ts";
import { applyRules, exportRules, parseRules } from "./import-export.ts";

export const exportForOperator = procedure({ name: "rules.export", run: (ctx, _input: null) => exportRules(ctx) });

/** The operator is not a member, so the server's owner becomes the author. */
export const applyForOperator = procedure({
  name: "rules.apply",
  async run(ctx, rules: Rule[]) {
    const { server } = await fetchRoleHierarchy(ctx);
    return applyRules(ctx, rules, { userId: server.owner_id, mode: "replace" });
  },
});

const path = "/operator/rules/:guild{[0-9]{17,20}}";

const bodyLimit = limitBody(4 * limits.serverSize, (c) => c.json({ error: "The list of rules is too large." }, 413));

/** Lets the CLI export and replace a server's rules as one JSON list. */
export const routes = new Hono<RouteScope>()
  .use(path, bearer("OPERATOR_TOKEN"))
  .get(path, async (c) => Response.json(await exportForOperator.call(c.var.app, c.req.param("guild"), null)))
  .put(path, bodyLimit, async (c) => {
    const list: unknown = await c.req.json().catch(() => undefined);
    if (!Array.isArray(list)) throw new UserError("Send a JSON array of rules.");
    return Response.json(await applyForOperator.call(c.var.app, c.req.param("guild"), parseRules(c.var.app.t, list)));
  })
  .onError(respondToUserError);
