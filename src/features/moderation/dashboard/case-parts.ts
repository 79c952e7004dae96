import { mention } from "edgewise";
import { type AdminContext, assertCanUse, badge, type Html, html, markdown, type Tone } from "edgewise/dashboard";
import { hasStaffRole } from "edgewise/members";
import { isExpiredWarning } from "../policy/warnings.ts";
import type { Action, Case } from "../schema.ts";
import { casesList } from "./lists.ts";

export const actionStyles: Readonly<Record<Action, { label: string; tone?: Tone }>> = {
  ban: { label: "Ban", tone: "bad" },
  unban: { label: "Unban", tone: "good" },
  kick: { label: "Kick", tone: "bad" },
  timeout: { label: "Timeout", tone: "caution" },
  untimeout: { label: "Timeout removed", tone: "good" },
  warn: { label: "Warning", tone: "caution" },
  lock: { label: "Lock", tone: "caution" },
  unlock: { label: "Unlock", tone: "good" },
  slowmode: { label: "Slowmode" },
};

/** Every staff role may read cases here. Anyone else needs what the command needs. */
export async function assertCanRead(ctx: AdminContext, command: "cases" | "case view"): Promise<void> {
  if (!hasStaffRole(ctx, ctx.user) || !ctx.settings.isOn("moderation")) await assertCanUse(ctx, command);
}

export function renderAction(ctx: AdminContext, entry: Case): Html {
  const { action, createdAt, expiresAt, voidedAt } = entry;
  const { label, tone } = actionStyles[action];
  const length = expiresAt && ctx.t.duration(expiresAt.getTime() - createdAt.getTime());
  const detail = voidedAt ? "Void" : isExpiredWarning(ctx, entry) ? "Expired" : length;
  return html`${badge(label, voidedAt ? undefined : tone)}${detail && html` <small>${detail}</small>`}`;
}

/** The member, the channel or the whole server. */
export function renderTarget(ctx: AdminContext, { userId, userName, channelId }: Case): Html {
  if (userId === null) return channelId ? markdown(ctx, mention.channel(channelId)) : html`The whole server`;
  const theirs = ctx.href(`${casesList.path}?q=${userId}`);
  return html`<a class="name" href="${theirs}">${userName ?? "Unknown"}</a> <small>${userId}</small>`;
}

/** Links to the moderator's other cases. */
export function renderModerator(ctx: AdminContext, { via, moderatorId }: Case): Html {
  if (via && moderatorId === ctx.config.DISCORD_APPLICATION_ID) return html`${via}`;
  const theirs = ctx.href(`${casesList.path}?moderator=${moderatorId}`);
  return html`<a class="name" href="${theirs}">${markdown(ctx, mention.user(moderatorId))}</a>${via && html` via ${via}`}`;
}
