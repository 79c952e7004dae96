import { type Feature, personalData, postingPermissions } from "edgewise";
import { ban, kick, nuke, timeout, unban, warn } from "./commands/actions.ts";
import { banlist, cases, history, historyPages, tempbanPages } from "./commands/lists.ts";
import { setlog } from "./commands/setlog.ts";
import { dashboard } from "./dashboard/index.ts";
import { events } from "./events.ts";
import { review, reviewAll } from "./jobs.ts";
import { alertStaff } from "./notifications.ts";
import { channelsPart } from "./parts/channels.ts";
import { gatewayPart } from "./parts/gateway.ts";
import { policyPart } from "./parts/policy.ts";
import * as schema from "./schema.ts";
import { cases as caseTable } from "./schema.ts";
import { moderationSettings } from "./settings.ts";
import { countTempbans } from "./store.ts";

export { maxTimeoutDuration } from "./actions.ts";
export { moderateAutomatically } from "./automatic.ts";
export { type ModerationRequest, moderate } from "./moderate.ts";
export { alertStaff, postToLog } from "./notifications.ts";
export * from "./parts/channels.ts";
export * from "./parts/gateway.ts";
export * from "./parts/policy.ts";
export { purge } from "./purge.ts";
export type { Action, Case } from "./schema.ts";
export { countCasesOverTime, type FoundCase, listActiveTempbans, listCases, searchCases } from "./search.ts";
export { formatPurgeSummary } from "./views.ts";

const kept = "Members can't delete their moderation history.";

const core: Feature = {
  id: "moderation",
  title: "Moderation",
  description: "Bans, tempbans, kicks, timeouts and warnings, each logged as a numbered case",
  schema,
  botPermissions: postingPermissions,
  commands: [ban, unban, banlist, kick, timeout, warn, nuke, cases, history, setlog],
  components: [tempbanPages, historyPages],
  settings: [moderationSettings],
  memberData: {
    records: {
      cases: personalData.inRows(caseTable.userId, { kept, omit: [caseTable.moderatorId, caseTable.alerted] }),
      casesAsModerator: personalData.inRows(caseTable.moderatorId, {
        kept,
        omit: [caseTable.userId, caseTable.userName, caseTable.alerted],
      }),
    },
  },
  jobs: [review, reviewAll],
  events,
  dashboard,
  alertStaff,
  async status({ t, db, guildId }) {
    return [{ label: t("Tempbans"), value: t("{count} pending", { count: await countTempbans(db, guildId) }) }];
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
  commands: parts.flatMap((part) => part.commands ?? []),
  components: parts.flatMap((part) => part.components ?? []),
  settings: parts.flatMap((part) => part.settings ?? []),
  jobs: parts.flatMap((part) => part.jobs ?? []),
  status: async (ctx) => (await Promise.all(parts.map((part) => part.status?.(ctx) ?? []))).flat(),
};
