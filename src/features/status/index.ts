import type { Feature } from "edgewise";
import { statusCommand } from "./commands.ts";
import { routes } from "./routes.ts";

export { collectFindings, type Finding } from "./findings.ts";

/** Check the bot's health and pending tasks. */
export const status: Feature = {
  id: "status",
  title: "Status",
  description: "Check the bot's health and pending tasks",
  alwaysOn: true,
  commands: [statusCommand],
  routes,
};
