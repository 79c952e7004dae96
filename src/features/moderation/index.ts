import { type Feature, postingPermissions } from "edgewise";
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
import { logComponents } from "./log-buttons.ts";
import { caseRecords } from "./member-data.ts";
import { alertStaff } from "./notifications.ts";
import { channelsPart } from "./parts/channels.ts";
import { gatewayPart } from "./parts/gateway.ts";
import { policyPart } from "./parts/policy.ts";
import * as schema from "./schema.ts";
import { countTempbans } from "./search.ts";
import { moderationSettings } from "./settings.ts";

export { maxTimeoutDuration } from "./actions.ts";
export { addNote, deleteCase, editCase, maxNoteLength, maxReasonLength, requireCase } from "./changes.ts";
export type { ModerationRequest } from "./execute.ts";
export { formatCaseNumber, formatSource } from "./format.ts";
export { moderate, moderateAutomatically } from "./moderate.ts";
export { alertStaff, postToLog } from "./notifications.ts";
export * from "./parts/channels.ts";
export * from "./parts/gateway.ts";
export * from "./parts/policy.ts";
export type { Action, Case } from "./schema.ts";
export {
  type CaseList,
  countCasesOverTime,
  type FoundCase,
  listActiveTempbans,
  listCases,
  searchCases,
} from "./search.ts";

const core: Feature = {
  id: "moderation",
  title: "Moderation",
  description: "Bans, tempbans, kicks, timeouts and warnings, each logged as a numbered case",
  schema,
  botPermissions: postingPermissions,
  commands: [
    ban,
    unban,
    banlist,
    kick,
    timeout,
    untimeout,
    warn,
    caseGroup,
    cases,
    history,
    userinfo,
    userinfoMenu,
    setlog,
  ],
  components: [tempbanPages, historyPages, ...caseComponents, ...logComponents],
  settings: [moderationSettings],
  memberData: { records: caseRecords },
  jobs: [review, reviewAll, handOver, ...followUpJobs],
  events,
  dashboard,
  alertStaff,
  async status(ctx) {
    await ensureCasesLoaded(ctx);
    const count = listOpenCases(ctx).filter(({ state }) => state === "active").length;
    return [{ label: ctx.t("Tempbans"), value: ctx.t("{count} pending", { count }) }];
  },
  gauges: [{ name: "tempbans_pending", help: "Number of active tempbans", read: ({ db }) => countTempbans(db) }],
};

const parts = [core, gatewayPart, channelsPart, policyPart];

export const moderation: Feature = {
  ...core,
  ...gatewayPart,
  ...channelsPart,
  ...policyPart,
  botPermissions: parts.flatMap((part) => part.botPermissions ?? []),
  optionalPermissions: parts.flatMap((part) => part.optionalPermissions ?? []),
  memberData: { records: Object.fromEntries(parts.flatMap((part) => Object.entries(part.memberData?.records ?? {}))) },
  commands: parts.flatMap((part) => part.commands ?? []),
  components: parts.flatMap((part) => part.components ?? []),
  settings: parts.flatMap((part) => part.settings ?? []),
  jobs: parts.flatMap((part) => part.jobs ?? []),
  status: async (ctx) => (await Promise.all(parts.map((part) => part.status?.(ctx) ?? []))).flat(),
};
