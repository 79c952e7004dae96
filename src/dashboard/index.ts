// @english-only: the dashboard is not translated.

import type { Feature } from "edgewise";
import type { RouteScope } from "edgewise/http";
import { Hono } from "hono";
import { servePage } from "./procedure.ts";
import { dashboardVariables } from "./variables.ts";

/** Only this manifest is loaded at start-up. The rest is imported when someone opens the dashboard. */
export const dashboard: Feature = {
  id: "dashboard",
  title: "Dashboard",
  description: "Manage settings, moderation cases and automation rules in your browser",
  variables: dashboardVariables,
  alwaysOn: true,
  routes: new Hono<RouteScope>().all("/dashboard/*", async (c) => {
    const { router } = await import("./router.ts");
    return router.fetch(c.req.raw, { app: c.var.app });
  }),
  procedures: [servePage],
};
