import { type Context, Hono } from "hono";
import { bearer, fetchRoleHierarchy, limitBody, procedure, type RouteScope, UserError } from "../../framework/index.ts";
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

const bodyLimit = limitBody(4 * limits.serverSize, (c) => c.json({ error: "The body is too large" }, 413));

/** Lets the CLI export and replace a server's rules as one JSON list. */
export const routes = new Hono<RouteScope>()
  .get(path, bearer("OPERATOR_TOKEN"), (c) =>
    respond(c, () => exportForOperator.call(c.var.app, c.req.param("guild"), null)),
  )
  .put(path, bearer("OPERATOR_TOKEN"), bodyLimit, (c) =>
    respond(c, async () => {
      const list: unknown = await c.req.json().catch(() => undefined);
      if (!Array.isArray(list)) throw new UserError("Send a JSON array of rules.");
      return applyForOperator.call(c.var.app, c.req.param("guild"), parseRules(c.var.app.t, list));
    }),
  );

async function respond(c: Context<RouteScope>, work: () => Promise<object>): Promise<Response> {
  try {
    return Response.json(await work());
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return c.json({ error: c.var.app.t(error.message, error.values) }, 400);
  }
}
