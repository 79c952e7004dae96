import { guildSettings, settingsHistory } from "../../platform/database/schema.ts";
import { type MemberRecord, personalData } from "../members/data.ts";

/** The sections that someone was the last to change. */
export const settingsChangedBy: MemberRecord = personalData.inRows(guildSettings.updatedBy, {
  omit: [guildSettings.value],
  unlink: true,
});

/** Their entries in the history of settings. */
export const settingsHistoryBy: MemberRecord = personalData.inRows(settingsHistory.changedBy, {
  omit: [settingsHistory.before, settingsHistory.after],
  unlink: true,
});
