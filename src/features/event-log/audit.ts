import { AuditLogEvent as Action } from "discord-api-types/v10";
import type { GuildContext, GuildEvent } from "edgewise";
import { serversWithSetting } from "edgewise/jobs";
import type { AuditLogSubscription } from "edgewise/members";
import * as z from "zod";
import { enqueue } from "./enqueue.ts";
import { findSubject, knownMembers, rememberMember, type Subject } from "./members.ts";
import type { AuditEntry } from "./queue.ts";
import { type Category, eventLogSettings } from "./settings.ts";
import { findChange, textValue } from "./views/changes.ts";

const actionsByCategory: Partial<Record<Category, readonly Action[]>> = {
  purges: [Action.MessageBulkDelete],
  leaves: [Action.MemberKick, Action.MemberBanAdd],
  memberRoles: [Action.MemberRoleUpdate],
  nicknames: [Action.MemberUpdate],
  channels: [
    ...[Action.ChannelCreate, Action.ChannelUpdate, Action.ChannelDelete],
    ...[Action.ChannelOverwriteCreate, Action.ChannelOverwriteUpdate, Action.ChannelOverwriteDelete],
    ...[Action.ThreadCreate, Action.ThreadUpdate, Action.ThreadDelete, Action.InviteCreate, Action.InviteDelete],
  ],
  roles: [Action.RoleCreate, Action.RoleUpdate, Action.RoleDelete],
};

const roleIds = z.array(z.object({ id: z.string() }).transform(({ id }) => id)).catch([]);

export const auditLog: AuditLogSubscription = {
  actions: (ctx) => ctx.settings.get(eventLogSettings).categories.flatMap((each) => actionsByCategory[each] ?? []),
  servers: (ctx) => serversWithSetting(ctx, eventLogSettings, "channel"),
};

/** An entry has the old and new values and who changed them, and it arrives even without a companion. */
export function handleAuditEntry(ctx: GuildContext, event: GuildEvent<"auditLogEntry">): void {
  const { at, missed: _, target, ...entry } = event;
  const cause = { userId: entry.user_id, reason: entry.reason };
  const targetId = entry.target_id ?? "";
  const getSubject = (): Subject => findSubject(ctx, targetId, target);

  switch (entry.action_type) {
    case Action.MessageBulkDelete:
      enqueue(ctx, { kind: "purgeCause", at, channelId: targetId, count: Number(entry.options?.count), cause });
      break;
    case Action.MemberKick:
    case Action.MemberBanAdd: {
      const removal = entry.action_type === Action.MemberKick ? "kick" : "ban";
      enqueue(ctx, { kind: "leaves", at, subject: getSubject(), removal, cause });
      break;
    }
    case Action.MemberRoleUpdate: {
      const added = roleIds.parse(findChange(entry, "$add")?.new_value);
      const removed = roleIds.parse(findChange(entry, "$remove")?.new_value);
      const roles = [...new Set(getSubject().roles).union(new Set(added)).difference(new Set(removed))].sort();
      updateKnownMember(ctx, targetId, { roles });
      enqueue(ctx, { kind: "memberRoles", at, subject: getSubject(), added, removed, cause });
      break;
    }
    case Action.MemberUpdate: {
      const change = findChange(entry, "nick");
      if (!change) break;
      const [before, after] = [textValue.parse(change.old_value), textValue.parse(change.new_value)];
      updateKnownMember(ctx, targetId, { nick: after });
      enqueue(ctx, { kind: "nicknames", at, subject: getSubject(), before, after, cause });
      break;
    }
    default:
      if (actionsByCategory.roles?.includes(entry.action_type)) enqueue(ctx, { kind: "roles", at, entry });
      else enqueue(ctx, { kind: "channels", at, channelId: findChannelId(entry), entry });
  }
}

/** If the member's own update arrives after the entry, it then shows no change. */
function updateKnownMember(ctx: GuildContext, userId: string, changes: Partial<Subject>): void {
  const known = knownMembers.get(ctx, userId);
  if (known) rememberMember(ctx, { ...known, ...changes });
}

/** An invite's entry has no target, and names its channel among the changes. */
function findChannelId(entry: AuditEntry): string | undefined {
  const change = findChange(entry, "channel_id");
  return textValue.parse(change?.new_value ?? change?.old_value ?? entry.target_id) ?? undefined;
}
