import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  colors,
  DiscordError,
  type GuildContext,
  ignoreDiscordErrors,
  job,
  mention,
  persistedMap,
  second,
  snowflake,
  type Translate,
  tryOrLog,
} from "edgewise";
import { listPersistedEntries } from "edgewise/jobs";
import { withThreadReopened } from "edgewise/messages";
import { waitAtMost } from "edgewise/time";
import * as z from "zod";
import { postToLog } from "../notifications.ts";

const flushTimeout = 2 * second;

const timedSlowmode = z.object({
  /** The delay that the bot set, and the one to go back to, in seconds. */
  delay: z.int(),
  original: z.int(),
  expiresAt: z.number(),
  /** The delay before this one, until Discord has confirmed the change. */
  replaces: z.int().optional(),
});

type TimedSlowmode = z.output<typeof timedSlowmode>;

const timedSlowmodesName = "moderation.slowmodes";

/** By channel ID. */
const timedSlowmodes = persistedMap(timedSlowmodesName, { schema: timedSlowmode });

export interface SlowmodeRequest {
  readonly channelId: string;
  /** In seconds, or 0 to turn slowmode off. */
  readonly delay: number;
  /** When to go back to the current delay. Without it, the change is permanent. */
  readonly expiresAt?: number;
  readonly auditReason: string;
}

/** Sets a channel's slowmode, and returns the delay that it has without any timed slowmode. */
export function setSlowmode(ctx: GuildContext, request: SlowmodeRequest): Promise<number> {
  const { channelId, delay, expiresAt, auditReason } = request;
  return withChannelLock(ctx, channelId, async () => {
    const current = await fetchDelay(ctx, channelId);
    const earlier = timedSlowmodes.get(ctx, channelId);
    // Extending or tightening a timed slowmode still goes back to the channel's usual setting.
    const original = earlier && isUnchanged(earlier, current) ? earlier.original : current;
    if (expiresAt !== undefined) {
      // The timer comes first, so that a crash can't leave the channel slowed forever.
      await slowmodeExpiry.schedule(ctx, { channelId });
      timedSlowmodes.set(ctx, channelId, { delay, original, expiresAt, replaces: current });
    }
    try {
      await writeDelay(ctx, channelId, delay, auditReason);
    } catch (error) {
      if (!(error instanceof DiscordError) || error.uncertain) throw error;
      if (earlier) timedSlowmodes.set(ctx, channelId, earlier);
      else timedSlowmodes.delete(ctx, channelId);
      throw error;
    }
    if (expiresAt === undefined) timedSlowmodes.delete(ctx, channelId);
    else timedSlowmodes.set(ctx, channelId, { delay, original, expiresAt });
    return original;
  });
}

/** Ends a timed slowmode. It reads the expiry when it runs, so it is safe to run at any time. */
export const slowmodeExpiry = job({
  name: "moderation.slowmode-expiry",
  payload: z.object({ channelId: snowflake }),
  key: ({ channelId }) => channelId,
  async plan(ctx) {
    const entries = await listPersistedEntries(ctx, timedSlowmodesName, timedSlowmode);
    return entries
      .filter(({ value }) => value.expiresAt <= ctx.until.getTime())
      .map(({ guildId, key, value }) => ({ guildId, payload: { channelId: key }, dueAt: new Date(value.expiresAt) }));
  },
  async run(ctx, { channelId }) {
    const notBefore = await withChannelLock(ctx, channelId, async () => {
      const timed = timedSlowmodes.get(ctx, channelId);
      if (!timed) return undefined;
      if (timed.expiresAt > Date.now()) return new Date(timed.expiresAt);
      await ignoreDiscordErrors(restoreDelay(ctx, channelId, timed), Code.UnknownChannel);
      return void timedSlowmodes.delete(ctx, channelId);
    });
    // Once Postgres has it, cron can restore a lost timer.
    if (notBefore) await waitAtMost(flushTimeout, tryOrLog(ctx, ctx.outbox.flush()));
    return notBefore;
  },
});

/** Whether the channel's delay is still the bot's doing. */
function isUnchanged({ delay, replaces }: TimedSlowmode, current: number): boolean {
  return current === delay || current === replaces;
}

export function formatDelay(t: Translate, seconds: number): string {
  return seconds === 0 ? t("off") : t.duration(seconds * second);
}

async function restoreDelay(ctx: GuildContext, channelId: string, timed: TimedSlowmode): Promise<void> {
  const { original, expiresAt } = timed;
  const { t } = ctx;
  const title = t("Timed slowmode ended");
  const current = await fetchDelay(ctx, channelId);
  if (isUnchanged(timed, current)) await writeDelay(ctx, channelId, original, title);
  const channel = mention.channel(channelId);
  const description =
    isUnchanged(timed, current) || current === original
      ? t("Slowmode in {channel} is back to its earlier setting: {delay}.", {
          channel,
          delay: formatDelay(t, original),
        })
      : t("Someone has changed the slowmode in {channel} since, so I left it as it is.", { channel });
  await postToLog(ctx, { embeds: [{ title, description, color: colors.good }] }, `slowmode/${channelId}/${expiresAt}`);
}

function withChannelLock<T>(ctx: GuildContext, channelId: string, work: () => Promise<T>): Promise<T> {
  return ctx.lock(`moderation.slowmode/${channelId}`, work);
}

async function fetchDelay({ discord }: GuildContext, channelId: string): Promise<number> {
  const channel = await discord.channels.get(channelId);
  return ("rate_limit_per_user" in channel && channel.rate_limit_per_user) || 0;
}

function writeDelay({ discord }: GuildContext, channelId: string, delay: number, reason: string): Promise<unknown> {
  return withThreadReopened(discord, channelId, () =>
    discord.channels.edit(channelId, { rate_limit_per_user: delay }, { reason }),
  );
}
