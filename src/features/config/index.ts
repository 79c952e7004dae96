import type { Feature } from "edgewise";
import { settingsChangedBy, settingsHistoryBy } from "edgewise/settings";
import { configCommand, panelComponents } from "./commands/config.ts";
import { setupCommand, setupComponents } from "./commands/setup.ts";
import { parseSettingsFile, routes } from "./routes.ts";
import { serverSettings } from "./settings.ts";
import { buildSetupStatus } from "./status.ts";

export { listConfigurableFeatures } from "./components.ts";

/** Set the server's time zone and language, and manage the other features. */
export const config: Feature = {
  id: "config",
  title: "General",
  description: "Set the server's time zone and language, and manage the other features",
  alwaysOn: true,
  commands: [configCommand, setupCommand],
  components: [...panelComponents, ...setupComponents],
  settings: [serverSettings],
  routes,
  procedures: [parseSettingsFile],
  status: buildSetupStatus,
  memberData: { records: { settingsChanged: settingsChangedBy, settingsHistory: settingsHistoryBy } },
};
