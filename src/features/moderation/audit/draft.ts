import { AuditLogEvent } from "discord-api-types/v10";
import { createdAt, type GuildEvent } from "edgewise";
import * as z from "zod";
import type { CaseDraft } from "../cases/store.ts";

type Entry = GuildEvent<"auditLogEntry">;

/** The audit log actions that can become cases. */
export const recordedActions = [
  AuditLogEvent.MemberBanAdd,
  AuditLogEvent.MemberBanRemove,
  AuditLogEvent.MemberKick,
  AuditLogEvent.MemberUpdate,
  AuditLogEvent.AutoModerationUserCommunicationDisabled,
];

const timeoutEnd = z.iso.datetime({ offset: true }).transform((text) => new Date(text));

/** The case that an audit log entry calls for, if any. The bot's own actions have their cases already. */
export function toCaseDraft(entry: Entry, botId: string): CaseDraft | undefined {
  const { id, user_id: actorId, target_id: userId, target, reason } = entry;
  if (userId === null || actorId === botId) return undefined;
  const common = { id: `audit/${id}`, userId, userName: target?.username, createdAt: new Date(createdAt(id)) };
  if (entry.action_type === AuditLogEvent.AutoModerationUserCommunicationDisabled) {
    // The entry names the offender as the actor, and doesn't say how long the timeout is.
    const rule = z.string().safeParse(entry.options?.auto_moderation_rule_name).data;
    const source = { kind: "discord", key: "automod", name: "Discord AutoMod" } as const;
    return { ...common, action: "timeout", source, reason: rule ?? reason };
  }
  const action = parseAction(entry, common.createdAt);
  return action && { ...common, ...action, source: { kind: "discord" }, moderatorId: actorId ?? undefined, reason };
}

function parseAction(entry: Entry, at: Date): Pick<CaseDraft, "action" | "expiresAt"> | undefined {
  if (entry.action_type === AuditLogEvent.MemberBanAdd) return { action: "ban" };
  if (entry.action_type === AuditLogEvent.MemberBanRemove) return { action: "unban" };
  if (entry.action_type === AuditLogEvent.MemberKick) return { action: "kick" };

  const change = entry.changes?.find(({ key }) => key === "communication_disabled_until");
  const [before, after] = [change?.old_value, change?.new_value].map((value) => timeoutEnd.safeParse(value).data);
  if (after && after > at) return { action: "timeout", expiresAt: after };
  // Discord keeps the end time of a timeout that has run out, and clearing that lifts nothing.
  return before && before > at ? { action: "untimeout" } : undefined;
}
