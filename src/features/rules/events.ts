import {
  day,
  type EventHandlers,
  type EventMember,
  type EventUser,
  type GuildContext,
  type GuildEvent,
  isHumanMessage,
  localMap,
  type Member,
  readableText,
} from "../../framework/index.ts";
import { dispatchEvent } from "./dispatch.ts";
import { isFreshEdit } from "./message-edits.ts";
import type { TriggerEvent } from "./trigger-event.ts";
import { catchUp, follow } from "./voice.ts";

/** Newcomers who count as joined once they have passed screening. */
export const screening = localMap<true>("rules.screening", { lifetime: 30 * day });

/**
 * Bots and webhooks never trigger rules. This also prevents loops with our own messages or another instance of this
 * bot.
 */
export const events: EventHandlers = {
  messageCreate: (ctx, message) => dispatchMessage(ctx, message, false),
  messageUpdate: (ctx, message) => isFreshEdit(message) && dispatchMessage(ctx, message, true),
  reactionAdd(ctx, event) {
    const { user, member, at } = event;
    if (!user || user.bot) return undefined;
    return dispatchEvent(
      ctx,
      { ...describeReaction(event), trigger: "reaction", user: memberOf(user, member) },
      { at },
    );
  },
  reactionRemove(ctx, event) {
    const user = { id: event.userId, username: "", member: { roles: [] } };
    const source = { at: event.at, lacksMember: true };
    return dispatchEvent(ctx, { ...describeReaction(event), trigger: "reaction_remove", user }, source);
  },
  memberAdd(ctx, { user, member, at }) {
    if (user.bot) return undefined;
    if (member.pending) return screening.set(ctx, user.id, true);
    return dispatchEvent(ctx, { trigger: "member_join", user: memberOf(user, member) }, { at });
  },
  memberUpdate(ctx, { user, member, at }) {
    if (member.pending || !screening.get(ctx, user.id)) return undefined;
    screening.delete(ctx, user.id);
    return dispatchEvent(ctx, { trigger: "member_join", user: memberOf(user, member) }, { at });
  },
  memberRemove: (ctx, { user }) => screening.delete(ctx, user.id),
  voiceStateUpdate(ctx, event) {
    const { user, member, at } = event;
    const change = user?.bot ? undefined : follow(ctx, event);
    return change && user ? dispatchEvent(ctx, { ...change, user: memberOf(user, member) }, { at }) : undefined;
  },
  catchUp,
};

function memberOf({ id, username, globalName }: EventUser, member: EventMember | null): Member {
  return { id, username, global_name: globalName, member: { roles: member?.roles ?? [], nick: member?.nick } };
}

function dispatchMessage(ctx: GuildContext, message: GuildEvent<"messageCreate">, isEdit: boolean): unknown {
  if (!isHumanMessage(message)) return undefined;
  const { author, member, id, channelId } = message;
  const text = readableText(message);
  const content = message.content === "" || message.content === text ? undefined : message.content;
  const user = memberOf(author, member);
  return dispatchEvent(ctx, { trigger: "message", user, channelId, messageId: id, text, content, isEdit }, message);
}

function describeReaction({ channelId, messageId, emoji }: GuildEvent<"reactionRemove">): Partial<TriggerEvent> {
  return { channelId, messageId, emoji: { ...emoji, name: emoji.name ?? "emoji" } };
}
