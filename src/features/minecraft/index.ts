import { type Feature, personalData, postingPermissions } from "../../framework/index.ts";
import { chargebackButtons } from "./chargeback/components.ts";
import { handleChargeback, receiveChargeback } from "./chargeback/jobs.ts";
import {
  isUnderRestriction,
  lookForRejoin,
  lookForRejoins,
  recallRestrictions,
  restrictAgain,
  restrictIfBack,
} from "./chargeback/restriction.ts";
import { routes } from "./chargeback/routes.ts";
import { verify } from "./commands.ts";
import { donators, previewDonators, refreshPreview } from "./donators/commands.ts";
import { followSettings, syncButtons, syncDonators } from "./donators/sync.ts";
import { chargebacks } from "./schema.ts";
import { donatorSettings, featureId, minecraftSettings } from "./settings.ts";
import { minecraftVariables } from "./variables.ts";

const kept = "Chargeback records stay, since a restriction rests on them.";
const { userId, uuid, username, savedRoles, keptRoles, decidedBy, restoredBy, alerted } = chargebacks;
const aboutOthers = [userId, uuid, username, savedRoles, keptRoles, decidedBy, restoredBy, alerted];

export const minecraft: Feature = {
  id: featureId,
  title: "Minecraft",
  description: "Link Minecraft accounts, give donators their roles, and act on chargebacks",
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
  jobs: [syncDonators, previewDonators, handleChargeback, restrictAgain, lookForRejoin, recallRestrictions],
  events: { memberAdd: (ctx, { user }) => restrictIfBack(ctx, user.id), catchUp: lookForRejoins },
  routes,
  procedures: [receiveChargeback],
  memberData: {
    records: {
      chargebacks: personalData.inRows(userId, { kept, omit: [decidedBy, restoredBy, alerted] }),
      chargebacksDecided: personalData.inRows(decidedBy, { kept, omit: aboutOthers }),
      chargebacksRestored: personalData.inRows(restoredBy, { kept, omit: aboutOthers }),
    },
  },
  restricts: isUnderRestriction,
  settingsChanged: followSettings,
};
