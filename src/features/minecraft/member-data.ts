import { type MemberData, personalData } from "edgewise";
import { chargebacks } from "./schema.ts";

const kept = "Chargeback records are kept because role restrictions depend on them.";
const { userId, uuid, username, savedRoles, keptRoles, decidedBy, restoredBy, alerted } = chargebacks;
const aboutOthers = [userId, uuid, username, savedRoles, keptRoles, decidedBy, restoredBy, alerted];

export const memberData: MemberData = {
  records: {
    chargebacks: personalData.inRows(userId, { kept, omit: [decidedBy, restoredBy, alerted] }),
    chargebacksDecided: personalData.inRows(decidedBy, { kept, omit: aboutOthers }),
    chargebacksRestored: personalData.inRows(restoredBy, { kept, omit: aboutOthers }),
  },
};
