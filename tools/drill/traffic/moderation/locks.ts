import { isDeepStrictEqual } from "node:util";
import type { Channel, Guild } from "../../../sandbox/discord/index.ts";
import { exactly, getExpectedRange } from "../../evidence.ts";
import { DISCORD_TROUBLE } from "../../journal.ts";
import type { Workload, WorkloadContext } from "../workload.ts";
import { createWorkload, expectCase, Moderator } from "./shared.ts";

const [USUAL_DELAY, RAISED_DELAY] = [2, 30];

/** Under faults, a short lock can run out before the bot has applied it. */
export const LOCKED = { done: /^Locked </, unsure: /stop early|Nothing was locked|nothing to lock/ };

interface WatchedChannel {
  channel: Channel;
  isLocked(): boolean;
  hasOriginalOverwrites(): boolean;
}

/** Adds a channel with an overwrite that lets a member talk, which a lock has to override and later restore. */
export function addLockableChannel(guild: Guild, name: string): WatchedChannel {
  const channel = guild.addChannel(name, { rate_limit_per_user: USUAL_DELAY });
  channel.overwrite(guild.everyone, { allow: ["AddReactions"], deny: ["AttachFiles"] });
  channel.overwrite(guild.member, { allow: ["SendMessages"], deny: ["EmbedLinks"] });
  const original = structuredClone(channel.overwrites);
  return {
    channel,
    isLocked: () => !guild.member.can("SendMessages", channel),
    hasOriginalOverwrites: () => isDeepStrictEqual(channel.overwrites, original),
  };
}

/** A channel gets a timed lock and a timed slowmode at once. Both must hold until their time is up, and leave no trace. */
export function locks(ctx: WorkloadContext): Workload {
  const { sandbox, guild } = ctx;
  const watchers = new Map<string, () => void>();
  guild.modRole.grant("ManageChannels");
  sandbox.discord.events.on("dispatch", ({ t, d }) => t === "CHANNEL_UPDATE" && watchers.get(d.id)?.());

  return createWorkload(async (random, serial) => {
    const moderator = new Moderator(ctx, serial);
    const { channel, isLocked, hasOriginalOverwrites } = addLockableChannel(guild, `heated-${serial}`);
    const getDelay = (): number => channel.settings.rate_limit_per_user ?? 0;
    const history: { at: number; lock: boolean; slowmode: boolean }[] = [];
    watchers.set(channel.id, () =>
      history.push({ at: Date.now(), lock: isLocked(), slowmode: getDelay() === RAISED_DELAY }),
    );
    const seconds = random.between(6, 10);
    const options = { channel, duration: `${seconds}s`, reason: `Argument ${serial} here` };
    const [lock, slowmode] = await Promise.all([
      moderator.run("lock", options, LOCKED),
      moderator.run(
        "slowmode",
        { ...options, delay: `${RAISED_DELAY}s` },
        { done: /^Set slowmode/, unsure: DISCORD_TROUBLE },
      ),
    ]);

    return ({ channels, expectedCases }) => {
      const name = `#${channel.name}`;
      for (const [action, attempt] of [
        ["lock", lock],
        ["slowmode", slowmode],
      ] as const) {
        const changes = history.filter((state, index) => state[action] !== (history[index - 1]?.[action] ?? false));
        const starts = changes.filter((state) => state[action]);
        const earlyEnds = changes.filter((state) => !state[action] && state.at < attempt.from + seconds * 1000);
        channels.push(
          {
            subject: `Times that the ${action} of ${name} began`,
            ...getExpectedRange(attempt.told),
            seen: starts.length,
          },
          { subject: `Times that the ${action} of ${name} ended early`, ...exactly(0), seen: earlyEnds.length },
        );
        expectedCases.push(expectCase(action, channel, options.reason, attempt));
      }
      channels.push(
        { subject: `Original overwrites of ${name}`, ...exactly(1), seen: Number(hasOriginalOverwrites()) },
        { subject: `Slowmode of ${name}`, ...exactly(USUAL_DELAY), seen: getDelay() },
      );
    };
  });
}
