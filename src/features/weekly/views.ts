import type { APIEmbedField } from "discord-api-types/v10";
import { colors, type GuildContext, type Message, second } from "edgewise";
import { loadNames, mentionWithCachedName } from "edgewise/members";
import type { Count } from "edgewise/storage";
import { rankMembers, sumCounts } from "./activity.ts";
import { formatDateRange } from "./days.ts";
import { weeklySettings } from "./settings.ts";

export async function buildSummary(ctx: GuildContext, title: string, dates: readonly string[]): Promise<Message> {
  const { t } = ctx;
  const [voice, messages] = [rankMembers(ctx, "voiceSeconds", dates), rankMembers(ctx, "messages", dates)];
  const { places } = ctx.settings.get(weeklySettings);
  const shownIds = [...voice.slice(0, places), ...messages.slice(0, places)].map(({ key }) => key);
  await loadNames(ctx, shownIds);
  const formatSeconds = (seconds: number): string =>
    t.duration((seconds < 60 ? seconds : seconds - (seconds % 60)) * second);
  const formatMessages = (count: number): string => t.plural(count, "{count} message", "{count} messages");

  function buildRanking(name: string, leaders: readonly Count[], format: (total: number) => string): APIEmbedField {
    if (leaders.length === 0) return { name, value: t("No activity") };
    const lines = leaders
      .slice(0, places)
      .map(({ key, total }, index) => `**${index + 1}.** ${mentionWithCachedName(ctx, key)} · ${format(total)}`);
    const footer = t("-# {total} in total", { total: format(sumCounts(leaders)) });
    return { name, value: [...lines, footer].join("\n") };
  }

  const fields = [
    buildRanking(t("Voice time"), voice, formatSeconds),
    buildRanking(t("Messages"), messages, formatMessages),
  ];
  return { embeds: [{ title, description: formatDateRange(t.locale, dates), fields, color: colors.neutral }] };
}
