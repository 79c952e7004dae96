import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import * as z from "zod";
import {
  cacheEventName,
  displayName,
  type GuildContext,
  type GuildEvent,
  ignoreDiscordErrors,
  isClaimed,
  isHumanMessage,
  job,
  localMap,
  mention,
  readableText,
  runUnlessInChannels,
  type SentMessage,
  second,
  sendWithFallback,
  snowflake,
  tryOrLog,
  userSchema,
} from "../../framework/index.ts";
import { computePoints, computeProgress, measureVisibleLength } from "./curve.ts";
import { queueRewards } from "./jobs.ts";
import { curveSettings, levelSettings } from "./settings.ts";
import { getProgress, points, restorePoints } from "./store.ts";
import { renderLevelUpCard } from "./views.ts";

/**
 * By the events' own clock, so that messages held up by an outage earn what they would have. It stays until they
 * leave, since an entry that expires costs more rows written.
 */
export const lastEarnedAt = localMap<number>("levels.cooldowns");

export function handleMessage(ctx: GuildContext, message: GuildEvent<"messageCreate">): unknown {
  if (!isHumanMessage(message) || isClaimed(ctx, message)) return undefined;
  return runUnlessInChannels(ctx, ctx.settings.get(levelSettings).ignoredChannels, message, () =>
    awardXp(ctx, message),
  );
}

function awardXp(ctx: GuildContext, message: GuildEvent<"messageCreate">): Promise<unknown> | undefined {
  const { author, member, channelId, at } = message;
  const { announce, channel } = ctx.settings.get(levelSettings);
  const curve = ctx.settings.get(curveSettings);
  const cooldown = curve.cooldownSeconds * second;
  if (cooldown > 0) {
    if (at < (lastEarnedAt.get(ctx, author.id) ?? 0) + cooldown) return undefined;
    lastEarnedAt.set(ctx, author.id, at);
  }

  cacheEventName(ctx, author, member);
  const isBack = restorePoints(ctx, author.id);
  const before = getProgress(ctx, author.id).level;
  const { level } = computeProgress(
    curve,
    points.add(ctx, author.id, computePoints(curve, before, measureVisibleLength(extractOwnText(message)))),
  );
  if (level === before) return isBack ? queueRewards(ctx, author.id) : undefined;
  const person = { ...author, global_name: member?.nick ?? author.globalName };
  return Promise.all([
    queueRewards(ctx, author.id),
    announce &&
      announceLevel.schedule(ctx, { person, level, channelId: channel ?? channelId, chatChannelId: channelId, at }),
  ]);
}

/** Forwarded text and a sticker's name cost no effort, so such a message earns the minimum, as a picture does. */
function extractOwnText(message: GuildEvent<"messageCreate">): string {
  return readableText({ ...message, message_snapshots: [], sticker_items: [] });
}

/** Not retried: congratulations that come late are worse than none. */
export const announceLevel = job({
  name: "levels.announce",
  payload: z.object({
    person: userSchema,
    level: z.int(),
    channelId: snowflake,
    /** Where the member was chatting, in case the level-up channel has been deleted. */
    chatChannelId: snowflake.optional(),
    at: z.number().default(0),
  }),
  key: ({ person }) => person.id,
  async run(ctx, { person, level, channelId, chatChannelId = channelId, at }) {
    const content = ctx.t("{user} has reached level {level}!", { user: mention.user(person.id), level });
    const files = await renderLevelUpCard(ctx, person, level);
    const title = ctx.t("{user} has reached level {level}!", { user: displayName(person), level });
    const postIn = (id: string): Promise<SentMessage> =>
      sendWithFallback(ctx, id, { content, files }, { once: `level/${person.id}/${level}/${at}`, title });
    const posting = ignoreDiscordErrors(postIn(channelId), Code.UnknownChannel).then(
      (sent) => sent ?? postIn(chatChannelId),
    );
    await tryOrLog(ctx, posting);
  },
});
