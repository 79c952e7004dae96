import { type Feature, postingPermissions } from "edgewise";
import { buildNativeStatus, nativeEvents, nativeJobs, syncNativeRules } from "./native/index.ts";
import { automodSettings, sections } from "./settings.ts";

/** Filters that delete spam and unwanted messages, and punish whoever sent them. */
export const automod: Feature = {
  id: "automod",
  title: "Automod",
  description: "Delete spam, scams and unwanted words automatically",
  requires: ["moderation"],
  isSetUp: ({ settings }) => settings.get(automodSettings).preset !== "off",
  botPermissions: [...postingPermissions, "ManageMessages", "ModerateMembers"],
  settings: sections,
  jobs: [...nativeJobs],
  events: nativeEvents,
  settingsChanged: syncNativeRules,
  status: buildNativeStatus,
};
