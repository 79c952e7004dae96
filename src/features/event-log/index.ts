import { type Feature, personalData, postingPermissions } from "edgewise";
import { followAuditLog } from "edgewise/members";
import { forgetDeleteCounts } from "./attribution.ts";
import { auditLog } from "./audit.ts";
import { eventLogGroup } from "./commands.ts";
import { listProblems } from "./destinations.ts";
import { events, tracksMembers } from "./events.ts";
import { postEvents } from "./job.ts";
import { knownMembers } from "./members.ts";
import { countEvents, queuedEventsRecord } from "./queue.ts";
import {
  eventLogSettings,
  ignoreSettings,
  isAnyLogged,
  listUnloggedChannels,
  memberChannelSettings,
  messageCategories,
  messageChannelSettings,
} from "./settings.ts";
import { listConnectionProblems } from "./views/overview.ts";

/** Logs what happens in a server: messages, members, voice, channels and roles. */
export const eventLog: Feature = {
  id: "event-log",
  title: "Event log",
  description: "Log deleted and edited messages, joins, leaves, voice, and changes to roles and channels",
  requires: ["moderation", "recent-messages"],
  isSetUp: ({ settings }) => settings.get(eventLogSettings).channel !== undefined,
  botPermissions: [...postingPermissions, "AttachFiles", "ViewAuditLog"],
  commands: [eventLogGroup],
  settings: [eventLogSettings, messageChannelSettings, memberChannelSettings, ignoreSettings],
  jobs: [postEvents],
  events,
  auditLog,
  needsRecentMessages: (ctx, channelId) =>
    isAnyLogged(ctx, messageCategories) && !(channelId && listUnloggedChannels(ctx).includes(channelId)),
  settingsChanged(ctx) {
    const isOn = ctx.settings.isOn(eventLog);
    if (isOn) followAuditLog(ctx);
    if (!isOn || !tracksMembers(ctx)) knownMembers.clear(ctx);
    forgetDeleteCounts(ctx);
  },
  memberData: { records: { lastSeenAs: personalData.inStorage(knownMembers), awaitingPost: queuedEventsRecord } },
  async status(ctx) {
    if (!ctx.settings.isOn(eventLog)) return [];
    const problems = [...listProblems(ctx), ...(await listConnectionProblems(ctx))].map((problem) => `⚠️ ${problem}`);
    const value = [ctx.t("{count} pending", { count: countEvents(ctx) }), ...problems].join("\n");
    return [{ label: ctx.t("Event log"), value }];
  },
};
