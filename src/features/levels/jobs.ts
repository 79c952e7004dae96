import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  changeRoles,
  displayName,
  type GuildContext,
  ignoreDiscordErrors,
  job,
  mention,
  type SentMessage,
  snowflake,
  tryOrLog,
  workQueue,
} from "edgewise";
import { serversWithSetting } from "edgewise/jobs";
import { isStaffRole, type RoleChange, type RoleHierarchy, roleExists, userSchema } from "edgewise/members";
import { sendWithFallback } from "edgewise/messages";
import * as z from "zod";
import { featureId, levelSettings } from "./settings.ts";
import { getProgress } from "./store.ts";
import { renderLevelUpCard } from "./views.ts";

/** A failed post is not retried, because late congratulations are worse than none. */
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

export const rewardQueue = workQueue({
  name: "levels.reward",
  servers: (ctx) => serversWithSetting(ctx, levelSettings, "rewards"),
  async work(ctx, userId) {
    if (!ctx.settings.isOn(featureId)) return;
    const getLevel = (): number => getProgress(ctx, userId).level;
    await changeRoles(ctx, userId, (_user, hierarchy) => computeRewardChange(ctx, hierarchy, getLevel()), {
      reason: () => ctx.t("Level {level}", { level: getLevel() }),
    });
  },
});

export function queueRewards(ctx: GuildContext, userId: string): Promise<void> | undefined {
  return ctx.settings.get(levelSettings).rewards.length > 0 ? rewardQueue.add(ctx, [userId]) : undefined;
}

/** The reward roles that a member at this level should and should not have. */
function computeRewardChange({ settings }: GuildContext, hierarchy: RoleHierarchy, level: number): RoleChange {
  const { rewards: saved, stackRewards } = settings.get(levelSettings);
  // A deleted role replaces nothing, so the member keeps the reward before it.
  const rewards = saved.filter(({ roleId }) => roleExists(hierarchy, roleId));
  const reached = rewards.filter((reward) => reward.level <= level);
  const highest = Math.max(...reached.map((reward) => reward.level));
  const add = reached.filter((reward) => stackRewards || reward.level === highest).map(({ roleId }) => roleId);
  // If a reward has become a staff role, staff must not lose it because their level is too low.
  const remove = rewards.map(({ roleId }) => roleId).filter((id) => !add.includes(id) && !isStaffRole(hierarchy, id));
  return { add, remove };
}
