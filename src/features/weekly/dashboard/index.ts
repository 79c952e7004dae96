// @english-only: the dashboard is not translated.

import type { FeatureDashboard } from "edgewise/dashboard";

export const dashboard: FeatureDashboard = {
  overview: async (ctx, dates) => (await import("./charts.ts")).renderCharts(ctx, dates),
};
