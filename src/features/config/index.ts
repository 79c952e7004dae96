import { type Feature, settingsChangedBy, settingsHistoryBy } from "../../framework/index.ts";
import { readSettingsFile, routes } from "./operator-route.ts";
import { configCommand, panelComponents } from "./panel.ts";
import { roleStatus } from "./role-status.ts";
import { serverSettings } from "./server-settings.ts";
import { setupCommand, setupComponents } from "./setup.ts";

export { configurableFeatures } from "./editing.ts";
export { timeZoneOf, todayOf } from "./server-settings.ts";

export const config: Feature = {
  id: "config",
  title: "Configuration",
  description: "Turn features on and off, and change their settings",
  alwaysOn: true,
  commands: [configCommand, setupCommand],
  components: [...panelComponents, ...setupComponents],
  settings: [serverSettings],
  routes,
  procedures: [readSettingsFile],
  status: roleStatus,
  memberData: { records: { settingsChanged: settingsChangedBy, settingsHistory: settingsHistoryBy } },
};
