// @english-only: the dashboard is not translated.

import type { FeatureDashboard } from "edgewise/dashboard";
import { hasStaffRole } from "edgewise/members";
import { casesList, tempbansList } from "./lists.ts";

export const dashboard: FeatureDashboard = {
  pages: [
    {
      ...casesList,
      openToStaff: (ctx) => hasStaffRole(ctx, ctx.user),
      load: async () => (await import("./cases.ts")).cases,
    },
    { ...tempbansList, load: async () => (await import("./cases.ts")).tempbans },
  ],
  overview: async (ctx, dates) => (await import("./chart.ts")).renderChart(ctx, dates),
};
