import { colors, type Message, mention, plain, type Translate, timestamp, type ViewContext } from "edgewise";
import type { ChannelProblem } from "./sync.ts";

const maxChannelsNamed = 10;

export function formatChannels(t: Translate, channelIds: readonly string[]): string {
  const named = channelIds.slice(0, maxChannelsNamed).map(mention.channel);
  const more = channelIds.length - named.length;
  return new Intl.ListFormat(t.locale).format(more > 0 ? [...named, t("{count} more", { count: more })] : named);
}

/** One line for each cause, naming the channels that it affects. */
export function formatProblems(
  t: Translate,
  problems: readonly ChannelProblem[],
  formatEffect: (channels: string) => string,
): string[] {
  const byCause = Map.groupBy(
    problems,
    ({ missing, advice }) => advice ?? t("I'm missing {permissions}.", { permissions: { permissions: missing } }),
  );
  return [...byCause].map(([cause, affected]) => {
    const channelIds = affected.map(({ channelId }) => channelId);
    return `${formatEffect(formatChannels(t, channelIds))} ${cause}`;
  });
}

/** The warnings about channels that are still locked although they shouldn't be. */
export function formatUnlockProblems(t: Translate, problems: readonly ChannelProblem[]): string[] {
  return formatProblems(t, problems, (channels) => t("I couldn't unlock {channels}.", { channels }));
}

/** Tells members why they can't send messages. */
export function lockNoticeView({ t }: ViewContext, isServer: boolean, expiresAt?: number, reason?: string): Message {
  const lines = [
    isServer ? t("🔒 The moderators have locked this server.") : t("🔒 The moderators have locked this channel."),
    expiresAt && t("It will be unlocked {when}.", { when: timestamp(expiresAt) }),
    reason && t("Reason: {reason}", { reason: plain(reason) }),
  ];
  return { embeds: [{ description: lines.filter(Boolean).join("\n"), color: colors.caution }] };
}

export function unlockNoticeView({ t }: ViewContext): Message {
  return { embeds: [{ description: t("🔓 This channel has been unlocked."), color: colors.good }] };
}
