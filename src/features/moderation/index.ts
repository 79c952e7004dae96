import { type Feature, isInServer, personalData, postingPermissions } from "edgewise";
import { followAuditLog } from "edgewise/members";
import { summarizeUnposted } from "./audit/log.ts";
import { autoModTimeouts } from "./audit/record.ts";
import { auditLog, recordsOutsideActions } from "./audit/subscription.ts";
import { listOpenCases } from "./cases/local.ts";
import { ensureCasesLoaded } from "./cases/pull.ts";
import { handOver } from "./cases/store.ts";
import { ban, kick, timeout, unban, untimeout, warn } from "./commands/actions.ts";
import { caseComponents, caseGroup } from "./commands/case.ts";
import { banlist, cases, history, historyPages, tempbanPages } from "./commands/lists.ts";
import { setlog } from "./commands/setlog.ts";
import { userinfo, userinfoMenu } from "./commands/userinfo.ts";
import { dashboard } from "./dashboard/index.ts";
import { events } from "./events.ts";
import { followUpJobs } from "./follow-ups.ts";
import { review, reviewAll } from "./jobs.ts";
import { lock, unlock } from "./locks/commands.ts";
import { lockTask } from "./locks/lock.ts";
import { lockNewChannel } from "./locks/new-channels.ts";
import { lockStatus } from "./locks/status.ts";
import { lockExpiry, unlockTask } from "./locks/unlock.ts";
import { logComponents } from "./log-buttons.ts";
import { massbanTask } from "./massban/ban.ts";
import { massban } from "./massban/command.ts";
import { confirmMassban, massbanPreviewTask } from "./massban/preview.ts";
import { caseRecords } from "./member-data.ts";
import { alertStaff } from "./notifications.ts";
import { finishEscalation, firedSteps } from "./policy/escalation.ts";
import { escalationSettings, limitSettings, staffSettings } from "./policy/settings.ts";
import { buildStaffStatus, registerStaffCommand, syncStaffCommand } from "./policy/staff-command.ts";
import { listGrantedRoutes } from "./policy/staff-field.ts";
import { nuke, purgeCommand } from "./purge/commands.ts";
import { purgeOlder, purgeTask } from "./purge/task.ts";
import * as schema from "./schema.ts";
import { countTempbans } from "./search.ts";
import { moderationSettings } from "./settings.ts";
import { slowmode } from "./slowmode/command.ts";
import { slowmodeExpiry } from "./slowmode/slowmode.ts";
import { undo } from "./undo/command.ts";
import { confirmUndo, undoTask } from "./undo/task.ts";

export { maxTimeoutDuration } from "./actions.ts";
export { getCase, listRecentCases } from "./cases/local.ts";
export { addNote, deleteCase, editCase, maxNoteLength, maxReasonLength, requireCase } from "./changes.ts";
export type { ModerationRequest } from "./execute.ts";
export { formatCaseNumber, formatSource } from "./format.ts";
export { startMassban } from "./massban/ban.ts";
export { moderate, moderateAutomatically } from "./moderate.ts";
export { alertStaff, postToLog } from "./notifications.ts";
export { isProtected, isStaff } from "./policy/protection.ts";
export { purge } from "./purge/purge.ts";
export { formatPurgeSummary } from "./purge/views.ts";
export { voidCase } from "./record.ts";
export { reverseCase } from "./reverse.ts";
export type { Action, Case, CaseSource } from "./schema.ts";
export {
  type CaseList,
  countCasesOverTime,
  type FoundCase,
  listActiveTempbans,
  listCases,
  searchCases,
} from "./search.ts";
export { getLogChannel, moderationSettings } from "./settings.ts";
export { buildSections } from "./tasks/views.ts";

const tasks = [purgeTask, massbanPreviewTask, massbanTask, lockTask, unlockTask, undoTask];

/** Moderation commands and their cases, with staff roles, escalation and `/undo`. */
export const moderation: Feature = {
  id: "moderation",
  title: "Moderation",
  description: "Bans, tempbans, kicks, timeouts and warnings, each logged as a numbered case",
  schema,
  botPermissions: postingPermissions,
  optionalPermissions: [
    {
      permission: "ViewAuditLog",
      purpose: "Recording actions taken in Discord or by other bots as cases",
      isWanted: recordsOutsideActions,
    },
    { permission: "ManageRoles", purpose: "Locking channels" },
    { permission: "ManageChannels", purpose: "Setting slowmode" },
    { permission: "ManageThreads", purpose: "Locking threads and setting their slowmode" },
    { permission: "ManageGuild", purpose: "Banning 200 users at once with /massban" },
  ],
  commands: [
    ...[ban, unban, banlist, kick, timeout, untimeout, warn],
    ...[caseGroup, cases, history, userinfo, userinfoMenu, setlog],
    ...[purgeCommand, nuke, massban, lock, unlock, slowmode, undo],
  ],
  components: [
    tempbanPages,
    historyPages,
    ...caseComponents,
    ...logComponents,
    purgeOlder,
    confirmMassban,
    confirmUndo,
  ],
  settings: [moderationSettings, escalationSettings, staffSettings, limitSettings],
  jobs: [
    ...[review, reviewAll, handOver, ...followUpJobs, autoModTimeouts.job, summarizeUnposted],
    ...[
      ...tasks.map(({ job }) => job),
      lockExpiry,
      lockNewChannel,
      slowmodeExpiry,
      finishEscalation,
      registerStaffCommand,
    ],
  ],
  events,
  auditLog,
  dashboard,
  alertStaff,
  memberData: {
    records: {
      ...caseRecords,
      escalation: personalData.inPersisted(firedSteps, { kept: "Members can't delete their moderation history." }),
    },
  },
  grants: (ctx) =>
    ctx.settings.get(staffSettings).staffRoles.map((role) => ({
      roleId: role.roleId,
      commands: listGrantedRoutes(ctx, role).map(({ name }) => name),
    })),
  settingsChanged(ctx) {
    // Without a companion, the record starts when a server first sets up moderation or uses one of its commands.
    if (ctx.settings.isSaved(moderationSettings)) followAuditLog(ctx);
    syncStaffCommand(ctx);
  },
  hooks: {
    before(ctx, name) {
      if (isInServer(ctx) && ctx.bot.commands.get(name)?.feature.id === "moderation") followAuditLog(ctx);
    },
    // A settings file or a restore doesn't call `settingsChanged`, so the next command catches up.
    after: (ctx) => (isInServer(ctx) ? syncStaffCommand(ctx) : undefined),
  },
  async status(ctx) {
    await ensureCasesLoaded(ctx);
    const count = listOpenCases(ctx).filter(({ state }) => state === "active").length;
    const tempbans = { label: ctx.t("Tempbans"), value: ctx.t("{count} pending", { count }) };
    return [tempbans, ...lockStatus(ctx), ...(await buildStaffStatus(ctx))];
  },
  gauges: [{ name: "tempbans_pending", help: "Number of active tempbans", read: ({ db }) => countTempbans(db) }],
};
