import { bearer, type RouteScope, type Routes } from "edgewise/http";
import { readReports } from "edgewise/status";
import { Hono } from "hono";
import { formatMetrics } from "./metrics.ts";

export const routes: Routes = new Hono<RouteScope>().get(
  "/metrics",
  bearer("METRICS_TOKEN"),
  async ({ var: { app }, body }) => {
    const gauges = app.bot.features.flatMap((feature) => feature.gauges ?? []);
    const [reports, companion] = await Promise.all([readReports.call(app, undefined), app.companionStatus()]);
    const text = formatMetrics(reports, companion, gauges);
    return body(text, 200, { "Content-Type": "text/plain; version=0.0.4; charset=utf-8", "Cache-Control": "no-store" });
  },
);
