import { AuditLogEvent } from "discord-api-types/v10";
import { createdAt, type GuildContext, type GuildEvent } from "edgewise";
import { scheduleInBackground } from "edgewise/jobs";
import * as z from "zod";
import type { Case } from "../moderation/index.ts";
import { isInRecentRaid } from "../raids/index.ts";
import { respondJob, returnedRolesJob } from "./jobs.ts";
import { antiNukeSettings, limitSettings, maxLimit } from "./settings.ts";
import { activeSince, suspensions, tallies } from "./store.ts";
import { type Action, findPeak, type Kind } from "./tally.ts";

type Entry = GuildEvent<"auditLogEntry">;

const kinds = new Map<number, Kind>([
  [AuditLogEvent.ChannelDelete, "channels"],
  [AuditLogEvent.RoleDelete, "roles"],
  [AuditLogEvent.WebhookDelete, "webhooks"],
  [AuditLogEvent.MemberBanAdd, "members"],
  [AuditLogEvent.MemberKick, "members"],
  [AuditLogEvent.MemberPrune, "members"],
]);

const prunedMembers = z.coerce.number().catch(1);
const addedRoles = z.array(z.object({ id: z.string() })).catch([]);

export function listWatchedActions(ctx: GuildContext): AuditLogEvent[] {
  const hasSuspensions = suspensions.entries(ctx).length > 0;
  return [...kinds.keys(), ...(hasSuspensions ? [AuditLogEvent.MemberRoleUpdate, AuditLogEvent.RoleUpdate] : [])];
}

export function watchEntry(ctx: GuildContext, entry: Entry): void {
  const { id, action_type, user_id: actorId, target_id: targetId, options } = entry;
  if (actorId === null) return;
  const kind = kinds.get(action_type);
  const count = action_type === AuditLogEvent.MemberPrune ? prunedMembers.parse(options?.members_removed) : 1;
  if (kind) countAction(ctx, actorId, targetId, { kind, at: createdAt(id), count });
  else watchForReturnedRoles(ctx, entry, actorId);
}

/** The audit log names the bot for a moderator's `/ban`, so those are counted from their cases. */
export function watchCase(ctx: GuildContext, { action, source, moderatorId, userId, createdAt: at }: Case): void {
  if (source !== "moderator" || (action !== "ban" && action !== "kick")) return;
  countAction(ctx, moderatorId, userId, { kind: "members", at: at.getTime(), count: 1 });
}

function countAction(ctx: GuildContext, actorId: string, targetId: string | null, action: Action): void {
  if (actorId === ctx.config.DISCORD_APPLICATION_ID || ctx.settings.get(antiNukeSettings).trusted.includes(actorId))
    return;
  if (action.kind === "members" && targetId !== null && isInRecentRaid(ctx, targetId)) return;
  const { actions = [], since } = tallies.get(ctx, actorId) ?? {};
  if (action.at < Math.max(since ?? 0, activeSince.get(ctx) ?? 0)) return;

  const { kind, at } = action;
  const limits = ctx.settings.get(limitSettings);
  const count = findPeak(actions, action, limits.period);
  const isOverLimit = count >= limits[kind];
  // Each kind is trimmed on its own, so that one can't push another out of the list.
  const { same = [], others = [] } = Object.groupBy(actions, (each) => (each.kind === kind ? "same" : "others"));
  tallies.set(ctx, actorId, { since, actions: isOverLimit ? others : [...others, ...same.slice(-maxLimit), action] });
  if (isOverLimit) scheduleInBackground(ctx, (ctx) => respondJob.schedule(ctx, { actorId, kind, count, at }));
}

function watchForReturnedRoles(ctx: GuildContext, entry: Entry, giverId: string): void {
  const { id, action_type, target_id: targetId, changes = [] } = entry;
  const isRoleEdit = action_type === AuditLogEvent.RoleUpdate;
  const change = changes.find(({ key }) => key === (isRoleEdit ? "permissions" : "$add"));
  if (!change || targetId === null) return;
  const roleIds = isRoleEdit ? [targetId] : addedRoles.parse(change.new_value).map((role) => role.id);
  // The bot's own edit is the one that took the permissions away.
  if (isRoleEdit && giverId === ctx.config.DISCORD_APPLICATION_ID) return;
  const at = createdAt(id);
  for (const [actorId, { since, isLifted, permissions }] of suspensions.entries(ctx)) {
    const isTarget = isRoleEdit ? Object.hasOwn(permissions, targetId) : targetId === actorId;
    if (!isTarget || isLifted || at < since) continue;
    scheduleInBackground(ctx, (ctx) => returnedRolesJob.schedule(ctx, { actorId, giverId, roleIds, at }));
  }
}
