import type { APIEmbedField } from "discord-api-types/v10";
import {
  type Count,
  colors,
  type GuildContext,
  loadNames,
  type Message,
  mentionWithCachedName,
  second,
} from "../../framework/index.ts";
import { rankMembers, sumCounts } from "./activity.ts";
import { formatDateRange } from "./days.ts";
import { weeklySettings } from "./settings.ts";

export async function buildSummary(ctx: GuildContext, title: string, dates: readonly string[]): Promise<Message> {
  const { t } = ctx;
  const [voice, messages] = [rankMembers(ctx, "voiceSeconds", dates), rankMembers(ctx, "messages", dates)];
  const { places } = ctx.settings.get(weeklySettings);
  await loadNames(
    ctx,
    [...voice.slice(0, places), ...messages.slice(0, places)].map(({ key }) => key),
  );
  const showTime = (seconds: number): string =>
    t.duration((seconds < 60 ? seconds : seconds - (seconds % 60)) * second);
  const showMessages = (count: number): string => t.plural(count, "{count} message", "{count} messages");

  function ranking(name: string, leaders: readonly Count[], show: (total: number) => string): APIEmbedField {
    if (leaders.length === 0) return { name, value: t("Nobody") };
    const lines = leaders
      .slice(0, places)
      .map(({ key, total }, index) => `**${index + 1}.** ${mentionWithCachedName(ctx, key)} · ${show(total)}`);
    const footer = t("-# {total} in all", { total: show(sumCounts(leaders)) });
    return { name, value: [...lines, footer].join("\n") };
  }

  const fields = [ranking(t("Voice time"), voice, showTime), ranking(t("Messages"), messages, showMessages)];
  return { embeds: [{ title, description: formatDateRange(t.locale, dates), fields, color: colors.neutral }] };
}
