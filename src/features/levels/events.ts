import { displayName, type EventHandlers, type GuildContext, type GuildEvent, second } from "edgewise";
import { cacheName } from "edgewise/members";
import { readableText, runIfChatActivity } from "edgewise/messages";
import { computePoints, computeProgress, measureVisibleLength } from "./curve.ts";
import { announceLevel, queueRewards } from "./jobs.ts";
import { curveSettings, levelSettings } from "./settings.ts";
import { archivePoints, getProgress, lastEarnedAt, points, restorePoints } from "./store.ts";

export const events: EventHandlers = {
  messageCreate: (ctx, message) =>
    runIfChatActivity(ctx, message, ctx.settings.get(levelSettings).ignoredChannels, () => awardXp(ctx, message)),
  memberAdd: restoreIfBack,
  // Unlike `memberAdmitted`, this also covers a member whose rejoin the companion missed.
  memberUpdate: restoreIfBack,
  memberRemove(ctx, { user }) {
    archivePoints(ctx, user.id);
    lastEarnedAt.delete(ctx, user.id);
  },
};

function restoreIfBack(ctx: GuildContext, { user }: GuildEvent<"memberUpdate">): Promise<void> | undefined {
  return !user.member.pending && restorePoints(ctx, user.id) ? queueRewards(ctx, user.id) : undefined;
}

function awardXp(ctx: GuildContext, message: GuildEvent<"messageCreate">): Promise<unknown> | undefined {
  const { author, channelId, at } = message;
  const { announce, channel } = ctx.settings.get(levelSettings);
  const curve = ctx.settings.get(curveSettings);
  const cooldown = curve.cooldownSeconds * second;
  if (cooldown > 0) {
    if (at < (lastEarnedAt.get(ctx, author.id) ?? 0) + cooldown) return undefined;
    lastEarnedAt.set(ctx, author.id, at);
  }

  cacheName(ctx, author);
  const isBack = restorePoints(ctx, author.id);
  const before = getProgress(ctx, author.id).level;
  // Forwarded text and sticker names are left out, so that such a message earns the minimum, like an image.
  const ownText = readableText({ ...message, message_snapshots: [], sticker_items: [] });
  const total = points.add(ctx, author.id, computePoints(curve, before, measureVisibleLength(ownText)));
  const { level } = computeProgress(curve, total);
  if (level === before) return isBack ? queueRewards(ctx, author.id) : undefined;
  const person = { id: author.id, username: author.username, avatar: author.avatar, global_name: displayName(author) };
  return Promise.all([
    queueRewards(ctx, author.id),
    announce &&
      announceLevel.schedule(ctx, { person, level, channelId: channel ?? channelId, chatChannelId: channelId, at }),
  ]);
}
