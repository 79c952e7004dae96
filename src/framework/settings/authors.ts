import { guildSettings, settingsHistory } from "../../platform/database/schema.ts";
import { type MemberRecord, personalData } from "../members/data.ts";

/** The settings sections that a member was the last to change. */
export const settingsChangedBy: MemberRecord = personalData.inRows(guildSettings.updatedBy, {
  omit: [guildSettings.value],
  unlink: true,
});

/** A member's entries in the settings history. */
export const settingsHistoryBy: MemberRecord = personalData.inRows(settingsHistory.changedBy, {
  omit: [settingsHistory.before, settingsHistory.after],
  unlink: true,
});
