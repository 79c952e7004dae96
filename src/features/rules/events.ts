import { type EventHandlers, type GuildContext, type GuildEvent, isHumanMessage } from "edgewise";
import { postponeIfOnHold } from "edgewise/members";
import { readableText } from "edgewise/messages";
import { dispatchEvent } from "./dispatch.ts";
import { isFreshEdit } from "./message-edits.ts";
import { featureId } from "./store.ts";
import { snapshotMember, type TriggerEvent, type TriggerType } from "./trigger-event.ts";
import { isCausedByRule, ruleMoves, toVoiceInfo } from "./voice.ts";

/** Bots and webhooks never trigger rules. This also prevents loops with this bot's own messages. */
export const events: EventHandlers = {
  messageCreate: (ctx, message) => dispatchMessage(ctx, message, false),
  messageUpdate: (ctx, message) => isFreshEdit(message) && dispatchMessage(ctx, message, true),
  reactionAdd(ctx, event) {
    if (!event.user || event.user.bot) return undefined;
    const user = snapshotMember(event.user);
    return dispatchEvent(ctx, { ...describeReaction(event), trigger: "reaction", user }, { at: event.at });
  },
  reactionRemove(ctx, event) {
    const user = { id: event.userId, username: "", member: { roles: [] } };
    const source = { at: event.at, lacksMember: true };
    return dispatchEvent(ctx, { ...describeReaction(event), trigger: "reaction_remove", user }, source);
  },
  memberAdmitted(ctx, { user, at }) {
    const hold = postponeIfOnHold(ctx, featureId, user.id) ? "began" : undefined;
    return dispatchEvent(ctx, { trigger: "member_join", user: snapshotMember(user), hold }, { at });
  },
  memberReleased: (ctx, { user, at }) =>
    dispatchEvent(ctx, { trigger: "member_join", user: snapshotMember(user), hold: "ended" }, { at }),
  memberVoiceJoin: (ctx, event) => dispatchVoice(ctx, "voice_join", event),
  memberVoiceMove: (ctx, event) => dispatchVoice(ctx, "voice_move", event),
  memberVoiceLeave(ctx, event) {
    ruleMoves.delete(ctx, event.userId);
    return dispatchVoice(ctx, "voice_leave", event);
  },
};

function dispatchVoice(ctx: GuildContext, trigger: TriggerType, event: GuildEvent<"memberVoiceChange">): unknown {
  const { user, current, previous, missed, at } = event;
  // A change that was discovered after a gap in the events triggers nothing, since nobody knows when it happened.
  if (missed || (current && isCausedByRule(ctx, current)) || !user) return undefined;
  const voice = toVoiceInfo(current ?? previous, at);
  return dispatchEvent(ctx, { trigger, user: snapshotMember(user), channelId: voice?.channelId, voice }, { at });
}

function dispatchMessage(ctx: GuildContext, message: GuildEvent<"messageCreate">, isEdit: boolean): unknown {
  if (!isHumanMessage(message)) return undefined;
  const { author, id, channelId } = message;
  const text = readableText(message);
  const content = message.content === "" || message.content === text ? undefined : message.content;
  const user = snapshotMember(author);
  return dispatchEvent(ctx, { trigger: "message", user, channelId, messageId: id, text, content, isEdit }, message);
}

function describeReaction({ channelId, messageId, emoji }: GuildEvent<"reactionRemove">): Partial<TriggerEvent> {
  return { channelId, messageId, emoji: { ...emoji, name: emoji.name ?? "emoji" } };
}
