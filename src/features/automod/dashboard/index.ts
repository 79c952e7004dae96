// @english-only: the dashboard is not translated.

import type { FeatureDashboard } from "edgewise/dashboard";

export const dashboard: FeatureDashboard = {
  pages: [{ path: "/automod", label: "Automod", load: () => import("./page.ts") }],
};
