import type { Translate } from "edgewise";
import { formatAction } from "../actions.ts";
import type { Rate } from "../presets.ts";
import type { FilterConfig, FilterId } from "./types.ts";

/** The filter's short name, such as "Blocked words". It is used as the reason of a case. */
export function formatFilter(t: Translate, filter: FilterId): string {
  return {
    words: t("Blocked words"),
    invites: t("Invites to other servers"),
    links: t("Blocked links"),
    rate: t("Sending messages too quickly"),
    duplicates: t("Duplicate messages"),
    mentions: t("Mass mentions"),
    caps: t("Too many capital letters"),
    emoji: t("Too many emoji"),
    names: t("Inappropriate name"),
  }[filter];
}

/** Says what a filter catches with these settings. */
export function describeFilter(t: Translate, config: FilterConfig, filter: FilterId): string {
  const spell = ({ count, period }: Rate): { count: number; period: string } => ({ count, period: t.duration(period) });
  switch (filter) {
    case "words":
      return t.plural(config.words.length, "{count} blocked word", "{count} blocked words");
    case "invites":
      return t("Invites to other servers");
    case "links":
      if (config.blockOtherLinks) return t("Links to any domain that isn't allowed");
      return t.plural(config.blockedDomains.length, "{count} blocked domain", "{count} blocked domains");
    case "rate":
      return t("More than {count} messages in {period}", spell(config.messageRate));
    case "duplicates":
      return t(
        "The same message more than {count} times in {period}, or from more than {accounts} accounts in {crowdPeriod}",
        {
          ...spell(config.repeatRate),
          accounts: config.crowdRate.count,
          crowdPeriod: t.duration(config.crowdRate.period),
        },
      );
    case "mentions":
      return t("More than {limit} mentions in a message, or more than {count} in {period}", {
        ...spell(config.mentionRate),
        limit: config.mentionLimit,
      });
    case "caps":
      return t("More than {percent}% capital letters", { percent: config.capsPercent });
    case "emoji":
      return t("More than {count} emoji in a message", { count: config.emojiLimit });
    case "names":
      return t("Names that contain a blocked word, an invite or a blocked link");
  }
}

/** The note below a section in `/config`, which shows what "Use the preset" currently means. */
export function describeFilters(t: Translate, config: FilterConfig | undefined, filters: readonly FilterId[]): string {
  if (!config) return t("These settings take effect when you choose a preset.");
  const lines = filters.map((filter) => {
    const action = config.actions[filter];
    return `${describeFilter(t, config, filter)} → ${action ? formatAction(t, action, filter) : t("Off")}`;
  });
  return lines.join(" · ");
}
