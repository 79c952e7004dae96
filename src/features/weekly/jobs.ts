import {
  day,
  type GuildContext,
  hasDiscordCode,
  job,
  localValue,
  mention,
  persistedValue,
  type StatusLine,
  timestamp,
} from "edgewise";
import { serversWithSetting, staggerAcrossGuilds } from "edgewise/jobs";
import { sendWithFallback, unreachableMessageCodes } from "edgewise/messages";
import { getLocalDate, nextWeekly } from "edgewise/time";
import { formatDateRange, listDatesUpTo } from "./days.ts";
import { featureId, weeklySettings } from "./settings.ts";
import { buildSummary } from "./views.ts";

/** A post that is this late, after an outage or failures, is skipped. */
const maxLateness = day;

/** When the next post is due, in epoch milliseconds. */
const nextPost = persistedValue<number>("weekly.next-post", { fromCounter: (total) => total });

/** The channel that refused the last post, until a post succeeds. */
const failedChannel = localValue<string>("weekly.failed-channel");

/** Returns when the next post is due. It is planned again if the schedule has changed or no post was planned. */
export function planNextPost(ctx: GuildContext): Date | undefined {
  const { channel, time } = ctx.settings.get(weeklySettings);
  if (!channel || !ctx.settings.isOn(featureId)) {
    nextPost.delete(ctx);
    return undefined;
  }
  const findPostTimeAfter = (moment: number): number => nextWeekly(time, ctx.settings.timeZone, moment).getTime();
  const planned = nextPost.get(ctx) ?? 0;
  const isStillValid = planned > Date.now() - maxLateness && findPostTimeAfter(planned - 1) === planned;
  const due = isStillValid ? planned : findPostTimeAfter(Date.now());
  nextPost.set(ctx, due);
  return new Date(due);
}

export const postSummary = job({
  name: "weekly.post",
  plan: async (ctx) => staggerAcrossGuilds(await serversWithSetting(ctx, weeklySettings, "channel")),
  run: (ctx) =>
    ctx.lock("weekly.post", async () => {
      const due = planNextPost(ctx)?.getTime();
      const { channel } = ctx.settings.get(weeklySettings);
      if (channel && due !== undefined && due <= Date.now()) {
        await sendSummary(ctx, channel, due);
        nextPost.delete(ctx);
      }
      return planNextPost(ctx);
    }),
});

async function sendSummary(ctx: GuildContext, channelId: string, due: number): Promise<void> {
  // Use whole days, so that consecutive summaries leave no gap.
  const dates = listDatesUpTo(getLocalDate(ctx.settings.timeZone, due), 7, 1);
  const heading = ctx.t("The week in review");
  const summary = await buildSummary(ctx, heading, dates);
  const title = `${heading}: ${formatDateRange(ctx.t.locale, dates)}`;
  const { publish } = ctx.settings.get(weeklySettings);
  try {
    await sendWithFallback(ctx, channelId, summary, { once: `weekly/${due}`, title, publish });
    failedChannel.delete(ctx);
  } catch (error) {
    if (hasDiscordCode(error, ...unreachableMessageCodes)) failedChannel.set(ctx, channelId);
    throw error;
  }
}

export function summaryStatus(ctx: GuildContext): StatusLine[] {
  const { t } = ctx;
  const due = planNextPost(ctx);
  const { channel } = ctx.settings.get(weeklySettings);
  if (!due || !channel) return [];
  const value =
    failedChannel.get(ctx) === channel
      ? t(
          "⚠️ I couldn't post the last summary in {channel}. Give me permission to send messages there, or choose another channel in `/config`.",
          { channel: mention.channel(channel) },
        )
      : t("Next post {when}", { when: timestamp(due) });
  return [{ label: t("Weekly summary"), value }];
}
