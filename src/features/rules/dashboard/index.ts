// @english-only: the dashboard is not translated.

import type { FeatureDashboard } from "edgewise/dashboard";

export const dashboard: FeatureDashboard = {
  pages: [{ path: "/rules", label: "Automation rules", load: () => import("./page.ts") }],
};
