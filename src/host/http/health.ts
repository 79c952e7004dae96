import { Hono } from "hono";
import { fetchCompanionState } from "../link/status.ts";
import type { Scope } from "./scope.ts";

/**
 * Makes no query, so that an uptime monitor cannot keep Postgres awake. An offline companion still counts as healthy.
 */
export const health = new Hono<Scope>().get("/", async (c) => {
  if (!c.var.app.config.COMPANION_SECRET) return c.json({ status: "ok", companion: "unconfigured" });
  const { online, refusedIntents } = await fetchCompanionState(c.env);
  const companion = online ? "online" : "offline";
  return c.json({ status: "ok", companion, ...(refusedIntents.length > 0 && { refusedIntents }) });
});
