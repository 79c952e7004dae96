import type { APIEmbed } from "discord-api-types/v10";
import { colors, type GuildContext, type Message, mention, row, type Translate, timestamp } from "edgewise";
import { mentionWithName } from "edgewise/members";
import { formatCaseNumber, getCase } from "../../moderation/index.ts";
import { formatAction } from "../actions.ts";
import { listDeletionProblems } from "../deletion.ts";
import { formatFilter } from "../filters/index.ts";
import { falsePositiveButton } from "./false-positive.ts";
import { getCaseId, type Incident, type Quote, type Report } from "./store.ts";

const maxListedAccounts = 15;
const maxListedChannels = 8;
const maxProblems = 2;

export type ShownQuote = Quote | { readonly hiddenIn: string };

/** The part of a log post that is edited as its incidents progress. */
export function buildSummary(
  ctx: GuildContext,
  reportId: string,
  { dismissedBy }: Report,
  incidents: readonly Incident[],
): Required<Pick<Message, "content" | "components">> {
  const { t } = ctx;
  const isWatched = incidents.some((incident) => incident.isWatched);
  const filters = { list: unique(incidents.flatMap(({ filters }) => filters)).map((id) => formatFilter(t, id)) };
  const channelIds = unique(incidents.flatMap((incident) => incident.channelIds));
  const refusals = isWatched ? [] : listDeletionProblems(ctx, channelIds);
  const problems = [...refusals, ...unique(incidents.flatMap(({ problem }) => problem ?? []))];
  const lines = [
    `### ${isWatched ? t("Automod (watch mode): {filters}", { filters }) : t("Automod: {filters}", { filters })}`,
    `${formatAccounts(t, incidents)} · ${timestamp(incidents[0]?.startedAt ?? Date.now(), "f")}`,
    ...describeMessages(t, incidents, channelIds, isWatched ? "watched" : refusals.length > 0 ? "refused" : "deleted"),
    ...describePunishments(ctx, incidents),
    ...problems.slice(0, maxProblems).map((problem) => `⚠️ ${problem}`),
    isWatched && `-# ${t("Watch mode is on, so nothing was deleted and nobody was punished.")}`,
    dismissedBy && t("✅ {moderator} marked this as a false positive.", { moderator: mention.user(dismissedBy.id) }),
  ];
  const canDismiss =
    !isWatched && !dismissedBy && incidents.some(({ action, name }) => action.kind !== "delete" || name);
  return {
    content: lines.filter(Boolean).join("\n").slice(0, 2000),
    components: canDismiss ? [row(falsePositiveButton.view(ctx, { reportId }, { label: t("False positive") }))] : [],
  };
}

export function buildQuoteEmbed({ t }: GuildContext, quotes: readonly ShownQuote[]): APIEmbed[] {
  const parts = quotes.map((quote) => {
    if ("hiddenIn" in quote) {
      return t("I left out a message from {channel}, because not everyone who can read this log can see it there.", {
        channel: mention.channel(quote.hiddenIn),
      });
    }
    const match = quote.match && t("Matched: {match}", { match: `\`${disarm(quote.match).replace(/\s+/g, " ")}\`` });
    return [quote.text.trim() && `\`\`\`\n${disarm(quote.text)}\n\`\`\``, match].filter(Boolean).join("\n");
  });
  const description = unique(parts).filter(Boolean).join("\n");
  return description ? [{ title: t("What was said"), description, color: colors.caution }] : [];
}

/** Text in a code block has no links, mentions or formatting, as long as it can't close the block. */
function disarm(text: string): string {
  return text.replaceAll("`", "'");
}

function formatAccounts(t: Translate, incidents: readonly Incident[]): string {
  const userIds = unique(incidents.map(({ userId }) => userId));
  const [userId = ""] = userIds;
  const name = incidents.find(({ userName }) => userName)?.userName;
  if (userIds.length === 1) return name ? mentionWithName(userId, name) : mention.user(userId);
  const accounts = shorten(t, userIds.map(mention.user), maxListedAccounts);
  return t("**{count} accounts:** {accounts}", { count: userIds.length, accounts });
}

function describeMessages(
  t: Translate,
  incidents: readonly Incident[],
  channelIds: readonly string[],
  outcome: "watched" | "refused" | "deleted",
): string[] {
  const values = { channels: shorten(t, channelIds.map(mention.channel), maxListedChannels) };
  const count = unique(incidents.flatMap(({ messageIds }) => messageIds)).length;
  const blocked = incidents.reduce((total, { blockedCount }) => total + blockedCount, 0);
  const deleted = {
    watched: t.plural(
      count,
      "I would have deleted {count} message in {channels}.",
      "I would have deleted {count} messages in {channels}.",
      values,
    ),
    refused: t.plural(
      count,
      "I tried to delete {count} message in {channels}.",
      "I tried to delete {count} messages in {channels}.",
      values,
    ),
    deleted: t.plural(
      count,
      "I deleted {count} message in {channels}.",
      "I deleted {count} messages in {channels}.",
      values,
    ),
  }[outcome];
  const stopped = t.plural(
    blocked,
    "Discord blocked {count} message in {channels}.",
    "Discord blocked {count} messages in {channels}.",
    values,
  );
  const renamed = outcome === "watched" ? t("I would have changed their nickname.") : t("I changed their nickname.");
  const wasRenamed = incidents.some(
    ({ name, action, state, problem }) =>
      name && state === "done" && !problem && action.kind !== "kick" && action.kind !== "ban",
  );
  return [count > 0 && deleted, blocked > 0 && stopped, wasRenamed && renamed].filter((line) => line !== false);
}

/** One line for each kind of punishment. */
function describePunishments(ctx: GuildContext, incidents: readonly Incident[]): string[] {
  const { t } = ctx;
  const punishable = incidents.filter(({ action, state }) => action.kind !== "delete" && state !== "replaced");
  return [...Map.groupBy(punishable, ({ action }) => formatAction(t, action))].map(([action, group]) => {
    const count = group.length;
    if (group.some(({ isWatched }) => isWatched)) {
      return t.plural(
        count,
        "**{action}** would have applied to {count} account.",
        "**{action}** would have applied to {count} accounts.",
        { action },
      );
    }
    const waiting = group.filter(({ state }) => state === "pending").length;
    const cases = group.flatMap(({ id, state }) => (state === "pending" ? [] : (getCase(ctx, getCaseId(id)) ?? [])));
    const [first] = cases;
    if (first && count === 1) return t("**{action}:** case #{number}", { action, number: formatCaseNumber(first) });
    if (count === 1)
      return waiting > 0 ? t("**{action}:** in progress", { action }) : t("**{action}:** not applied", { action });
    const values = { action, done: cases.length, count, waiting };
    return waiting > 0
      ? t("**{action}:** applied to {done} of {count} accounts so far, with a case for each", values)
      : t("**{action}:** applied to {done} of {count} accounts, with a case for each", values);
  });
}

function shorten(t: Translate, items: readonly string[], max: number): { list: string[] } {
  const rest = items.length - max;
  return { list: rest > 0 ? [...items.slice(0, max), t("{count} more", { count: rest })] : [...items] };
}

function unique<Item>(items: readonly Item[]): Item[] {
  return [...new Set(items)];
}
