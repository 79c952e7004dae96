import { type EventHandlers, type GuildContext, type GuildEvent, localMap, minute } from "edgewise";
import { rememberChannel } from "edgewise/members";
import { forgetDeleteCounts } from "./attribution.ts";
import { handleAuditEntry } from "./audit.ts";
import { enqueue } from "./enqueue.ts";
import { findSubject, knownMembers, rememberMember, toSubject } from "./members.ts";
import type { LogEvent } from "./queue.ts";
import { ignoreSettings, isAnyLogged, listUnloggedChannels } from "./settings.ts";

/** A link preview or a pin repeats the time of the message's last edit, which is how it is told from a new edit. */
const editWindow = 5 * minute;
const lastEdits = localMap<number>("event-log.edits", { lifetime: 2 * editWindow });

export const events: EventHandlers = {
  messageCreate(ctx, { author }) {
    if (author.member && tracksMembers(ctx)) rememberMember(ctx, toSubject(author));
  },
  messageUpdate(ctx, { id, channelId, author, editedAt, at }) {
    if (editedAt === null || at - editedAt > editWindow || author.id === ctx.config.DISCORD_APPLICATION_ID) return;
    if (!isAnyLogged(ctx, ["edits"]) || lastEdits.get(ctx, id) === editedAt) return;
    lastEdits.set(ctx, id, editedAt);
    enqueueMessageEvent(ctx, { kind: "edits", at, subject: toSubject(author), channelId, messageId: id, editedAt });
  },
  messageDelete: (ctx, { id, channelId, at }) =>
    enqueueMessageEvent(ctx, { kind: "deletions", at, channelId, messageId: id }),
  messageDeleteBulk: (ctx, { ids, channelId, at }) =>
    enqueueMessageEvent(ctx, { kind: "purges", at, channelId, messageIds: ids }),

  memberAdd(ctx, { user, at }) {
    const subject = toSubject(user);
    if (tracksMembers(ctx)) rememberMember(ctx, subject);
    enqueue(ctx, { kind: "joins", at, subject });
  },
  memberUpdate: logMemberChanges,
  memberRemove(ctx, { user, at }) {
    enqueue(ctx, { kind: "leaves", at, subject: findSubject(ctx, user.id, user) });
    knownMembers.delete(ctx, user.id);
  },
  memberVoiceChange(ctx, { userId, user, previous, current, missed, at }) {
    const [from, to] = [previous?.channelId, current?.channelId];
    // Nobody knows when a missed change happened. The note about the gap covers it.
    if (missed || from === to) return;
    const ignored = ctx.settings.get(ignoreSettings).channels;
    if ([from, to].every((id) => id === undefined || ignored.includes(id))) return;
    enqueue(ctx, {
      kind: "voice",
      at,
      subject: user?.member ? toSubject(user) : findSubject(ctx, userId, user),
      from,
      to,
    });
  },

  auditLogEntry: handleAuditEntry,
  // Once a channel or thread is gone, Discord can no longer say where it was.
  channelDelete: rememberChannel,
  threadDelete: rememberChannel,
  threadCreate: rememberChannel,

  catchUp(ctx, { lastHeardAt, at }) {
    forgetDeleteCounts(ctx);
    enqueue(ctx, { kind: "gap", at, since: lastHeardAt, reason: "connection" });
  },
};

export function tracksMembers(ctx: GuildContext): boolean {
  return isAnyLogged(ctx, ["leaves", "memberRoles", "nicknames"]);
}

/** Threads and categories are checked when the event is posted, because that takes calls to Discord. */
function enqueueMessageEvent(ctx: GuildContext, event: LogEvent<"deletions" | "edits" | "purges">): void {
  if (!listUnloggedChannels(ctx).includes(event.channelId)) enqueue(ctx, event);
}

/** Catches the changes that have no audit log entry. Where there is one, it replaces this event before it is posted. */
function logMemberChanges(ctx: GuildContext, { user, at }: GuildEvent<"memberUpdate">): void {
  if (!tracksMembers(ctx)) return;
  const subject = toSubject(user);
  const previous = rememberMember(ctx, subject);
  if (!previous) return;
  const [had, has] = [previous.roles ?? [], user.member.roles];
  const [added, removed] = [has.filter((id) => !had.includes(id)), had.filter((id) => !has.includes(id))];
  if (added.length + removed.length > 0) enqueue(ctx, { kind: "memberRoles", at, subject, added, removed });
  const [before, after] = [previous.nick ?? null, subject.nick ?? null];
  if (before !== after) enqueue(ctx, { kind: "nicknames", at, subject, before, after });
}
