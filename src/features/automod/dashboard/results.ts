// @english-only: the dashboard is not translated.

import { mention } from "edgewise";
import { type AdminContext, badge, type Html, html, markdown, type Tone } from "edgewise/dashboard";
import { formatAction } from "../actions.ts";
import { type Action, formatFilter } from "../filters/index.ts";
import { formatOutcome } from "../replay/format.ts";
import type { MemberResult } from "../replay/replay.ts";

export const actionTones: Partial<Record<Action["kind"], Tone>> = {
  warn: "caution",
  timeout: "caution",
  kick: "bad",
  ban: "bad",
};

/** Replays and incidents share these columns, so that what automod would do reads like what it did. */
export const resultColumns = ["Member", "Filter", "Action", "Example"];

export function renderResult(ctx: AdminContext, result: MemberResult, note?: string): (Html | string)[] {
  const { t } = ctx;
  const { userId, name, filters, action, messageCount, sample, before } = result;
  const details = [
    messageCount > 0 && `${messageCount} ${messageCount === 1 ? "message" : "messages"}`,
    before && `Currently: ${formatOutcome(t, before)}`,
    note,
  ];
  return [
    html`<span class="name">${name}</span> <small>${userId}</small>`,
    filters.map((filter) => formatFilter(t, filter)).join(", "),
    html`${badge(formatAction(t, action), actionTones[action.kind])}
      ${details.map((detail) => detail && html`<small>${detail}</small>`)}`,
    renderSample(ctx, sample),
  ];
}

function renderSample(ctx: AdminContext, sample: MemberResult["sample"]): Html | string {
  if (!sample) return "";
  if (sample === "hidden") return html`<em class="muted">In a channel that you can't read</em>`;
  return html`<span class="sample">${sample.text}</span> <small>${markdown(ctx, mention.channel(sample.channelId))}</small>`;
}
