import { type Feature, postingPermissions } from "edgewise";
import { chargebackButtons } from "./chargeback/components.ts";
import { events } from "./chargeback/events.ts";
import { checkForRejoin, handleChargeback, receiveChargeback, restrictAgain } from "./chargeback/jobs.ts";
import { isUnderRestriction } from "./chargeback/restriction.ts";
import { routes } from "./chargeback/routes.ts";
import { verify } from "./commands.ts";
import { donators, previewDonators, refreshPreview } from "./donators/commands.ts";
import { roleChanges } from "./donators/queue.ts";
import { syncButtons, syncDonators, syncIfSettingsChanged } from "./donators/sync.ts";
import { memberData } from "./member-data.ts";
import * as schema from "./schema.ts";
import { donatorSettings, featureId, minecraftSettings } from "./settings.ts";
import { retiredRecallJob } from "./upgrade.ts";
import { minecraftVariables } from "./variables.ts";

/** Link Minecraft accounts, sync donator roles and handle chargebacks. */
export const minecraft: Feature = {
  id: featureId,
  title: "Minecraft",
  description: "Link Minecraft accounts, sync donator roles and handle chargebacks",
  schema,
  requires: ["moderation"],
  variables: minecraftVariables,
  homeOnly: true,
  available(config) {
    const { MC_VERIFY_URL, MC_VERIFY_SECRET } = minecraftVariables.read(config);
    return MC_VERIFY_URL !== undefined && MC_VERIFY_SECRET !== undefined;
  },
  botPermissions: [...postingPermissions, "ManageRoles", "BanMembers"],
  commands: [verify, donators],
  components: [refreshPreview, ...syncButtons, ...chargebackButtons],
  settings: [minecraftSettings, donatorSettings],
  jobs: [
    syncDonators,
    roleChanges.job,
    previewDonators,
    handleChargeback,
    restrictAgain,
    checkForRejoin,
    retiredRecallJob,
  ],
  events,
  routes,
  procedures: [receiveChargeback],
  memberData,
  restricts: isUnderRestriction,
  settingsChanged: syncIfSettingsChanged,
};
