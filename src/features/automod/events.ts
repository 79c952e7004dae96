import { AutoModerationActionType } from "discord-api-types/v10";
import { displayName, type EventHandlers, type GuildContext, type GuildEvent, isHumanMessage, minute } from "edgewise";
import { eventState } from "edgewise/storage";
import { categories, runUnlessExemptChannel, runUnlessExemptMember, staff } from "./exemptions.ts";
import { createDetector, type Detector, getAction, toScannedMessage } from "./filters/index.ts";
import { recordHits } from "./incidents/record.ts";
import { handledNames } from "./names.ts";
import { findNativeFilter, nativeEvents, syncNativeRules } from "./native/index.ts";
import { recordVerifiedHits } from "./pending-invites.ts";
import { automodSettings, sections } from "./settings.ts";

/** Discord also sends an update when an edited message is pinned. A real edit reaches the companion sooner than this. */
const maxEditDelay = 10 * minute;

interface Detection {
  detector: Detector;
  /** The settings that the detector was built from. Saving a section replaces its object. */
  values: readonly unknown[];
}

const readSections = ({ settings }: GuildContext): unknown[] => sections.map((section) => settings.get(section));

const getDetection = eventState<Detection>({
  name: "automod.windows",
  // The longest window that an admin can choose fits in this.
  lifetime: 60 * minute,
  restore: (ctx, saved) => ({ detector: createDetector(ctx.settings, saved), values: readSections(ctx) }),
  save: ({ detector }) => detector.save(),
});

function getDetector(ctx: GuildContext): Detector {
  const detection = getDetection(ctx);
  const values = readSections(ctx);
  if (values.some((value, index) => value !== detection.values[index])) {
    Object.assign(detection, { detector: createDetector(ctx.settings, detection.detector.save()), values });
  }
  return detection.detector;
}

export const events: EventHandlers = {
  messageCreate: (ctx, event) => checkMessage(ctx, event, false),
  messageUpdate(ctx, event) {
    const isEdit = event.editedAt !== null && event.at - event.editedAt < maxEditDelay;
    return isEdit ? checkMessage(ctx, event, true) : undefined;
  },
  memberAdd(ctx, event) {
    if (handledNames.get(ctx, event.user.id)) handledNames.delete(ctx, event.user.id);
    return checkName(ctx, event);
  },
  memberUpdate: checkName,
  autoModAction: recordBlockedMessage,
  roleCreate: noteRoleChange,
  roleUpdate: noteRoleChange,
  serverUpdate: staff.expire,
  channelCreate: noteChannelChange,
  channelUpdate: noteChannelChange,
  catchUp: refreshExemptions,
};

/** For when roles, channels or settings may have changed without an event saying so. */
export function refreshExemptions(ctx: GuildContext): void {
  staff.expire(ctx);
  categories.expire(ctx);
  syncNativeRules(ctx);
}

function noteRoleChange(ctx: GuildContext): void {
  staff.expire(ctx);
  nativeEvents.roleUpdate(ctx);
}

function noteChannelChange(ctx: GuildContext, channel: GuildEvent<"channelUpdate">): void {
  categories.expire(ctx);
  nativeEvents.channelUpdate(ctx, channel);
}

/** Bots and webhooks are skipped: an admin added them, they often post quickly, and they can't be timed out. */
function checkMessage(ctx: GuildContext, event: GuildEvent<"messageCreate">, isEdit: boolean): unknown {
  if (!isHumanMessage(event)) return undefined;
  const { id, username } = event.author;
  function check(): void {
    const message = toScannedMessage(event, isEdit);
    const hits = getDetector(ctx).checkMessage(message);
    if (hits.length === 0) return;
    const text = [message.text, ...message.attachments.map(({ filename }) => `📎 ${filename}`)]
      .filter(Boolean)
      .join("\n");
    recordVerifiedHits(ctx, hits, { user: { id, username }, at: message.at, text, channelId: message.channelId });
  }
  return runUnlessExemptMember(ctx, event.author, () => runUnlessExemptChannel(ctx, event, check));
}

function checkName(ctx: GuildContext, { user, at }: GuildEvent<"memberUpdate">): unknown {
  if (user.bot) return undefined;
  const { id, username, member } = user;
  const hit = getDetector(ctx).checkName(user);
  const name = displayName(user);
  const handled = handledNames.get(ctx, id);
  if (handled && !hit) handledNames.delete(ctx, id);
  const isWatched = ctx.settings.get(automodSettings).watchMode;
  if (!hit || (handled?.name === name && handled.isWatched === isWatched)) return undefined;
  return runUnlessExemptMember(ctx, user, () => {
    handledNames.set(ctx, id, { name, isWatched });
    const trigger = { user: { id, username }, at, text: name, name: { shown: name, nick: member.nick ?? null } };
    recordVerifiedHits(ctx, [hit], trigger);
  });
}

/** Our rules only block. The punishment comes from here, so the audit log has nothing to record a second case for. */
function recordBlockedMessage(ctx: GuildContext, event: GuildEvent<"autoModAction">): void {
  const { ruleId, actionType, userId, channelId, content, matchedContent, at } = event;
  const filter = actionType === AutoModerationActionType.BlockMessage ? findNativeFilter(ctx, ruleId) : undefined;
  if (!filter || channelId === null) return;
  const action = getAction(ctx.settings, filter);
  const hit = { filter, action, match: matchedContent ?? undefined, messages: [], offenderIds: [userId] };
  recordHits(ctx, [hit], { user: { id: userId }, at, text: content, channelId, wasBlocked: true });
}
