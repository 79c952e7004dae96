// @english-only: the dashboard is not translated.

import type { FeatureDashboard } from "edgewise/dashboard";

export const dashboard: FeatureDashboard = {
  pages: [{ path: "/feeds", label: "Feeds", load: () => import("./page.ts") }],
};
