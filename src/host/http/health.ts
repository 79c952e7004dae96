import { Hono } from "hono";
import { fetchCompanionState } from "../link/status.ts";
import type { Scope } from "./scope.ts";

/** Makes no query: an uptime monitor must not keep Postgres awake. The Worker is healthy without its companion. */
export const health = new Hono<Scope>().get("/", async (c) => {
  if (!c.var.app.config.COMPANION_SECRET) return c.json({ status: "ok", companion: "unconfigured" });
  const { online, refusedIntents } = await fetchCompanionState(c.env);
  const companion = online ? "online" : "offline";
  return c.json({ status: "ok", companion, ...(refusedIntents.length > 0 && { refusedIntents }) });
});
