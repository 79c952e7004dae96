// @english-only: the dashboard is not translated.

import type { Feature } from "edgewise";
import type { RouteScope } from "edgewise/http";
import { Hono } from "hono";
import { hasStaffAccess } from "./auth/page-access.ts";
import { verifyPages } from "./navigation.ts";
import { servePage } from "./procedure.ts";
import type { Scope } from "./scope.ts";
import { dashboardVariables } from "./variables.ts";

const routers = new WeakMap<object, Hono<Scope>>();

/** Only this manifest is loaded at start-up. The rest is imported when someone opens the dashboard. */
export const dashboard: Feature = {
  id: "dashboard",
  title: "Dashboard",
  description: "Manage settings, moderation cases and automation rules in your browser",
  variables: dashboardVariables,
  alwaysOn: true,
  routes: new Hono<RouteScope>().all("/dashboard/*", async (c) => {
    const { app } = c.var;
    const router = routers.get(app.bot) ?? (await (await import("./router.ts")).createRouter(app.bot.features));
    routers.set(app.bot, router);
    return router.fetch(c.req.raw, { app });
  }),
  procedures: [servePage, hasStaffAccess],
  verify: ({ features }) => verifyPages(features),
};
