import { guildSettings, settingsHistory } from "../../platform/database/schema.ts";
import { held, type MemberRecord } from "../members/data.ts";

/** The sections that someone was the last to change. */
export const settingsChangedBy: MemberRecord = held.inRows(guildSettings.updatedBy, {
  omit: [guildSettings.value],
  unlink: true,
});

/** Their entries in the history of settings. */
export const settingsHistoryBy: MemberRecord = held.inRows(settingsHistory.changedBy, {
  omit: [settingsHistory.before, settingsHistory.after],
  unlink: true,
});
