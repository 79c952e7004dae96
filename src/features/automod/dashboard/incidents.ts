// @english-only: the dashboard is not translated.

import { clip } from "edgewise";
import { type AdminContext, dateTime, emptyState, type Html, html, icons, table } from "edgewise/dashboard";
import { withCallBudget } from "edgewise/jobs";
import { fetchRoleHierarchy } from "edgewise/members";
import { readableText } from "edgewise/messages";
import { findMessageVersions } from "../../recent-messages/index.ts";
import { findDismisser, type Incident, listRecentIncidents } from "../incidents/store.ts";
import type { MemberResult } from "../replay/replay.ts";
import { hideUnreadableSamples } from "../replay/samples.ts";
import { maxSampleLength } from "../replay/simulation.ts";
import { renderResult, resultColumns } from "./results.ts";

const maxIncidents = 25;

export async function renderIncidents(ctx: AdminContext): Promise<Awaited<Html>> {
  const recent = listRecentIncidents(ctx, maxIncidents)
    .filter(({ state }) => state !== "replaced")
    .map((incident) => ({ ...toResult(ctx, incident), incident }));
  const hierarchy = recent.length > 0 && (await fetchRoleHierarchy(ctx));
  const visible = hierarchy ? await withCallBudget(() => hideUnreadableSamples(ctx, hierarchy, recent)) : [];
  const rows = visible.map(({ incident, ...result }) => [
    dateTime(ctx, new Date(incident.startedAt)),
    ...renderResult(ctx, result, describeState(ctx, incident)),
  ]);
  const empty = emptyState(icons.ShieldCheck, "No incidents yet", "Whatever automod catches will be listed here.");
  return html`<h2>Recent incidents</h2>${table(["When", ...resultColumns], rows, empty)}`;
}

/** An incident doesn't keep what was said, so there is text only while the message is among the recent ones. */
function toResult(ctx: AdminContext, incident: Incident): MemberResult {
  const { userId, userName, filters, action, messageIds, blockedCount } = incident;
  const message = messageIds[0] === undefined ? undefined : findMessageVersions(ctx, messageIds[0]).at(-1);
  const channelId = message?.channelId ?? incident.channelIds[0];
  const sample = channelId ? { channelId, text: clip(readableText(message ?? {}), maxSampleLength) } : undefined;
  return { userId, name: userName, filters, action, messageCount: messageIds.length + blockedCount, sample };
}

function describeState(ctx: AdminContext, incident: Incident): string | undefined {
  if (incident.isWatched) return "Watch mode: only reported";
  if (findDismisser(ctx, incident)) return "False positive";
  if (incident.problem) return "Not completed, see the log";
  return incident.blockedCount > 0 ? "Blocked by Discord" : undefined;
}
